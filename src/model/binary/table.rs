//! The transducer as one direction reads it.
//!
//! ```text
//! node      a head, the silent records, the keyed records. The head is one of:
//!   listed  keyed u8 (up to 16), silent u8, keyed × code u8
//!   indexed keyed u8, silent u8, codes u8, (codes + 2) × u8: the first keyed record of each code
//!   wide    255, 0, keyed u32, silent u32, keyed × code u32
//! record    a few bytes, lowest bits first: offset of the target node | action | guard
//! guard     2 × u64: the codes, modulo 64, that can come first and second after the record
//! action    text offset u32, text length u32 (top bit: copy the input symbol first), weight f32, first flag u32
//! flag      op u8, is-last u8, 0 u16, feature u32, operand i32
//! ```
//! A keyed record reads the symbol with its code; a silent one reads nothing. Codes are sorted.

use std::ops::Range;

use wide::u8x16;

use super::Letters;
use super::fields::{field, u32_at, u64_at};
use super::header::{Direction, Header, Part};
use crate::support::flag::FlagOp;

/// The target of a record that reads the end of the word.
pub const ACCEPT: u32 = 0;
/// The most codes that a node lists, which one instruction can compare.
pub(super) const LISTED: usize = 16;
pub(super) const WIDE: u8 = 255;
pub(super) const COPIES_INPUT: u32 = 1 << 31;
/// Nodes and texts are followed by this many bytes, so that they can be read a block at a time.
pub(super) const PADDING: usize = 16;

#[derive(Clone, Copy, Default)]
pub struct Record(u64);

#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub letters: Letters<'a>,
    pub root: u32,
    pub feature_count: usize,
    nodes: &'a [u8],
    guards: &'a [[u8; 16]],
    actions: &'a [[u8; 16]],
    texts: &'a [u8],
    flags: &'a [[u8; 12]],
    width: usize,
    target_mask: u64,
    action_shift: u32,
    action_mask: u64,
    guard_shift: u32,
    guard_mask: u64,
    /// Actions from this one on have flags, so the search need not look at the others.
    first_flagged: u32,
}

pub struct Action<'a> {
    pub weight: f32,
    pub copies_input: bool,
    length: usize,
    /// The text and whatever follows it.
    onward: &'a [u8],
}

impl<'a> Action<'a> {
    pub fn text(&self) -> &'a [u8] {
        &self.onward[..self.length]
    }

    /// A copy of fixed size is a single instruction, where one of the true size is a call.
    #[inline]
    pub fn write(&self, output: &mut Vec<u8>) {
        match self.onward.first_chunk::<PADDING>() {
            Some(block) if self.length <= PADDING => {
                let end = output.len() + self.length;
                output.extend_from_slice(block);
                output.truncate(end);
            }
            _ => output.extend_from_slice(self.text()),
        }
    }
}

#[derive(Clone, Copy)]
enum NodeKind {
    Listed,
    Indexed,
    Wide,
}

/// Where a node's records are.
#[derive(Clone, Copy)]
pub struct Node {
    keys_at: usize,
    keyed: usize,
    kind: NodeKind,
    records_at: usize,
    pub silent: usize,
}

#[cold]
fn equal_codes(codes: &[[u8; 4]], code: u32) -> Range<usize> {
    let first = codes.partition_point(|key| u32::from_le_bytes(*key) < code);
    first..first + codes[first..].partition_point(|key| u32::from_le_bytes(*key) == code)
}

/// A bit for each of the first `count` codes that equals `code`.
#[inline(always)]
fn matching(codes: [u8; LISTED], count: usize, code: u32) -> u32 {
    let equal = u8x16::new(codes).cmp_eq(u8x16::splat(code.min(WIDE.into()) as u8)).move_mask() as u32;
    equal & ((1 << count) - 1)
}

fn mask(bits: u32) -> u64 {
    (1 << bits) - 1
}

impl<'a> Table<'a> {
    pub fn new(header: &Header, file: &'a [u8], direction: Direction) -> Option<Table<'a>> {
        let part = |part| header.part(file, direction, part);
        let parameter = |number: usize| u32_at(part(Part::Parameters), 4 * number);
        let bits = |number| parameter(number).filter(|&bits| bits <= 32);
        let target_bits = bits(1)?;
        let action_bits = bits(2)?;
        let guard_bits = bits(3)?;
        let flags: &[[u8; 12]] = part(Part::Flags).as_chunks().0;
        let record_bits = Some(target_bits + action_bits + guard_bits).filter(|bits| (1..=64).contains(bits))?;
        Some(Table {
            letters: Letters::new(header, file, direction),
            root: parameter(0)?,
            first_flagged: parameter(4)?,
            feature_count: parameter(5).map(|count| count as usize).filter(|&count| count <= file.len())?,
            nodes: part(Part::Nodes),
            guards: part(Part::Guards).as_chunks().0,
            actions: part(Part::Actions).as_chunks().0,
            texts: part(Part::Texts),
            flags,
            width: record_bits.div_ceil(8) as usize,
            target_mask: mask(target_bits),
            action_shift: target_bits,
            action_mask: mask(action_bits),
            guard_shift: (target_bits + action_bits) % 64,
            guard_mask: mask(guard_bits),
        })
    }

    #[inline(always)]
    pub fn node(&self, offset: u32) -> Option<Node> {
        let at = offset as usize;
        let &[keyed, silent, codes] = self.nodes.get(at..at + 3)? else { return None };
        let keyed = usize::from(keyed);
        let silent = usize::from(silent);
        let codes = usize::from(codes);
        if keyed <= LISTED {
            Some(Node { kind: NodeKind::Listed, keys_at: at + 2, keyed, records_at: at + 2 + keyed, silent })
        } else if keyed < WIDE.into() {
            Some(Node { kind: NodeKind::Indexed, keys_at: at + 3, keyed, records_at: at + 5 + codes, silent })
        } else {
            self.wide_node(at)
        }
    }

    // Inlined although rare: a call would force every node through memory.
    #[inline(always)]
    fn wide_node(&self, at: usize) -> Option<Node> {
        let count = |at| u32_at(self.nodes, at).map(|count| count as usize).filter(|&count| count < self.nodes.len());
        let (keyed, silent) = (count(at + 2)?, count(at + 6)?);
        Some(Node { keys_at: at + 10, keyed, kind: NodeKind::Wide, records_at: at + 10 + 4 * keyed, silent })
    }

    /// The silent records are numbered first.
    #[inline]
    pub fn record(&self, node: &Node, number: usize) -> Option<Record> {
        u64_at(self.nodes, node.records_at + number * self.width).map(Record)
    }

    /// The numbers of the records that read `code`.
    #[inline(always)]
    pub fn reading(&self, node: &Node, code: u32) -> Option<Range<usize>> {
        let keyed = match node.kind {
            NodeKind::Listed => {
                let codes: [u8; LISTED] = self.nodes.get(node.keys_at..node.keys_at + LISTED)?.try_into().ok()?;
                let matches = matching(codes, node.keyed, code);
                // Codes are sorted, so the matches are neighbours, and adding the lowest carries to just past them.
                let past = matches + (matches & matches.wrapping_neg());
                (matches | 1 << LISTED).trailing_zeros() as usize..(past | 1 << LISTED).trailing_zeros() as usize
            }
            NodeKind::Indexed => {
                let at = node.keys_at + (code as usize).min(node.records_at - node.keys_at - 2);
                let &[start, end] = self.nodes.get(at..at + 2)? else { return None };
                usize::from(start)..usize::from(end)
            }
            NodeKind::Wide => equal_codes(self.nodes.get(node.keys_at..node.records_at)?.as_chunks().0, code),
        };
        Some(node.silent + keyed.start..node.silent + keyed.end)
    }

    /// Calls `visit` with each code that a record reads, perhaps several times in a row.
    #[inline]
    pub fn for_each_code(&self, node: &Node, mut visit: impl FnMut(u32)) -> Option<()> {
        let keys = self.nodes.get(node.keys_at..node.records_at)?;
        match node.kind {
            NodeKind::Listed => keys.iter().for_each(|&code| visit(code.into())),
            NodeKind::Indexed => {
                let is_read = |(bounds, _): &(&[u8], u32)| bounds[0] < bounds[1];
                keys.windows(2).zip(0..).filter(is_read).for_each(|(_, code)| visit(code));
            }
            NodeKind::Wide => {
                let mut rest: &[[u8; 4]] = keys.as_chunks().0;
                while let Some((first, later)) = rest.split_first() {
                    visit(u32::from_le_bytes(*first));
                    rest = &later[later.partition_point(|key| key == first)..];
                }
            }
        }
        Some(())
    }

    /// The code of each keyed record.
    #[cfg(feature = "compiler")]
    pub(super) fn codes(&self, node: &Node) -> Option<Vec<u32>> {
        let keys = self.nodes.get(node.keys_at..node.records_at)?;
        Some(match node.kind {
            NodeKind::Listed => keys.iter().map(|&key| key.into()).collect(),
            NodeKind::Indexed => (0..node.keyed)
                .map(|number| keys[1..].partition_point(|&end| usize::from(end) <= number) as u32)
                .collect(),
            NodeKind::Wide => keys.as_chunks().0.iter().map(|key| u32::from_le_bytes(*key)).collect(),
        })
    }

    #[inline]
    pub fn target(&self, record: Record) -> u32 {
        (record.0 & self.target_mask) as u32
    }

    /// Lets a later visit to the target wait less for memory.
    #[inline(always)]
    pub fn expect_target(&self, record: Record) {
        prefetch_index::prefetch_index(self.nodes, self.target(record) as usize);
    }

    #[inline]
    pub fn action_number(&self, record: Record) -> u32 {
        (record.0 >> self.action_shift & self.action_mask) as u32
    }

    /// Whether the two codes that come after `record` may lead anywhere.
    #[inline]
    pub fn admits(&self, record: Record, first: u32, second: u32) -> Option<bool> {
        let guard = self.guard(record)?;
        Some((guard as u64).wrapping_shr(first) & ((guard >> 64) as u64).wrapping_shr(second) & 1 == 1)
    }

    /// A bit for each of up to 64 records that admits the two codes, with the last record's lowest.
    #[inline(never)]
    pub fn admitting(&self, node: &Node, numbers: Range<usize>, [first, second]: [u32; 2]) -> Option<u64> {
        let mut bytes = self.nodes.get(node.records_at + numbers.start * self.width..)?;
        let mut bits = 0;
        for _ in numbers {
            let record = Record(u64::from_le_bytes(*bytes.first_chunk()?));
            bits = bits << 1 | u64::from(self.admits(record, first, second)?);
            bytes = bytes.get(self.width..)?;
        }
        Some(bits)
    }

    /// As `admits`, for sets of codes, each of which has the bit of its number modulo 64.
    #[inline]
    pub fn admits_some(&self, record: Record, firsts: u64, seconds: u64) -> Option<bool> {
        let guard = self.guard(record)?;
        Some((guard as u64 & firsts != 0) & ((guard >> 64) as u64 & seconds != 0))
    }

    #[inline]
    fn guard(&self, record: Record) -> Option<u128> {
        self.guards
            .get((record.0 >> self.guard_shift & self.guard_mask) as usize)
            .map(|guard| u128::from_le_bytes(*guard))
    }

    #[inline]
    pub fn action(&self, number: u32) -> Option<Action<'a>> {
        let entry = self.actions.get(number as usize)?;
        let length = (field(entry, 4) & !COPIES_INPUT) as usize;
        let onward = self.texts.get(field(entry, 0) as usize..).filter(|onward| onward.len() >= length)?;
        Some(Action {
            weight: f32::from_bits(field(entry, 8)),
            copies_input: field(entry, 4) & COPIES_INPUT != 0,
            length,
            onward,
        })
    }

    /// An action's weight, the length of its text, and a block that begins with the text if that is no longer.
    /// One that copies the input has a length greater than any block.
    #[inline(always)]
    pub fn short_action(&self, number: u32) -> Option<(f32, usize, &[u8; PADDING])> {
        let entry = self.actions.get(number as usize)?;
        let start = field(entry, 0) as usize;
        Some((
            f32::from_bits(field(entry, 8)),
            field(entry, 4) as usize,
            self.texts.get(start..start + PADDING)?.first_chunk()?,
        ))
    }

    /// The only record that goes on from a small node, if it reads `code` and has no flags.
    #[inline(always)]
    pub fn only_way_on(&self, offset: u32, code: u32) -> Option<Record> {
        let at = offset as usize;
        let [keyed @ 0..=16, 0, codes @ ..] = *self.nodes.get(at..at + 2 + LISTED)?.first_chunk::<{ 2 + LISTED }>()?
        else {
            return None;
        };
        let matches = matching(codes, keyed.into(), code);
        if !matches.is_power_of_two() {
            return None;
        }
        let record =
            Record(u64_at(self.nodes, at + 2 + usize::from(keyed) + matches.trailing_zeros() as usize * self.width)?);
        (!self.has_flags(self.action_number(record))).then_some(record)
    }

    /// Whether a word may end at a small node. Keys are sorted, so the end of the word is the first.
    #[inline(always)]
    pub fn may_end(&self, offset: u32) -> bool {
        self.nodes.get(offset as usize + 2).is_some_and(|&code| u32::from(code) == super::END)
    }

    #[inline]
    pub fn has_flags(&self, action: u32) -> bool {
        action >= self.first_flagged
    }

    /// Whether the action's flags pass. `changed` is told each feature that they set, and its old value.
    #[inline]
    pub fn run_flags(&self, action: u32, values: &mut [i32], mut changed: impl FnMut(usize, i32)) -> Option<bool> {
        for flag in self.flags.get(field(self.actions.get(action as usize)?, 12) as usize..)? {
            let op = *FlagOp::ALL.get(usize::from(flag[0]))?;
            let feature = field(flag, 4) as usize;
            let operand = field(flag, 8);
            let operand = if op == FlagOp::Equal { *values.get(operand as usize)? } else { operand as i32 };
            let value = values.get_mut(feature)?;
            let Some(next) = op.apply(*value, operand) else { return Some(false) };
            if next != *value {
                changed(feature, std::mem::replace(value, next));
            }
            if flag[1] != 0 {
                return Some(true);
            }
        }
        None
    }
}
