//! Finds the atoms of a text, 64 bytes at a time. Nearly every token is one atom.
//!
//! An atom is a longest stretch of word bytes, or one ASCII mark, or one line end. Other blanks belong to no atom.

use std::ops::Range;

use wide::{CmpEq, CmpGt, CmpLt, i8x16};

const BLOCK: usize = 64;
/// Places are written so many at a time, since a loop over the true number would end where no predictor expects.
const PLACES_AT_ONCE: usize = 8;

/// Offsets in rising order, with room for a block of them after the last.
#[derive(Default)]
struct Places {
    slots: Vec<u32>,
    count: usize,
}

impl Places {
    /// Adds the place of each set bit.
    #[inline(always)]
    fn push_bits(&mut self, mut bits: u64, first: u32) {
        if self.slots.len() < self.count + BLOCK {
            self.slots.resize(2 * (self.count + BLOCK), 0);
        }
        let groups = self.slots[self.count..][..BLOCK].as_chunks_mut::<PLACES_AT_ONCE>().0;
        self.count += bits.count_ones() as usize;
        for (number, group) in groups.iter_mut().enumerate() {
            // Two groups are nearly always needed.
            if number >= 2 && bits == 0 {
                break;
            }
            for slot in group {
                *slot = first.wrapping_add(bits.trailing_zeros());
                bits &= bits.wrapping_sub(1);
            }
        }
    }
}

#[derive(Default)]
pub struct Atoms {
    starts: Places,
    ends: Places,
}

/// A bit for each word byte, and a bit for each byte that is an atom by itself.
#[inline]
fn classify(block: &[u8; BLOCK]) -> (u64, u64) {
    let mut words = 0;
    let mut singles = 0;
    let all = |byte: u8| i8x16::splat(byte as i8);
    for (number, &bytes) in block.as_chunks::<16>().0.iter().enumerate() {
        let bytes: i8x16 = bytemuck::cast(bytes);
        let within = |bytes: i8x16, first: u8, last: u8| bytes.cmp_gt(all(first - 1)) & bytes.cmp_lt(all(last + 1));
        let is_word = within(bytes | all(0x20), b'a', b'z') | within(bytes, b'0', b'9') | bytes.cmp_lt(all(0));
        let is_line_end = bytes.cmp_eq(all(b'\n')) | bytes.cmp_eq(all(b'\r')) | bytes.cmp_eq(all(0));
        words |= u64::from(is_word.move_mask() as u16) << (16 * number);
        singles |= u64::from((bytes.cmp_gt(all(b' ')) | is_line_end).move_mask() as u16) << (16 * number);
    }
    (words, singles & !words)
}

impl Atoms {
    /// `window` must not begin or end inside an atom.
    #[inline(never)]
    pub fn find(&mut self, text: &[u8], window: Range<usize>) {
        self.starts.count = 0;
        self.ends.count = 0;
        let (blocks, rest) = text[window.clone()].as_chunks::<BLOCK>();
        let mut last = [b' '; BLOCK];
        last[..rest.len()].copy_from_slice(rest);
        let mut earlier_words = 0;
        let mut earlier_singles = 0;
        let mut first = window.start as u32;
        for block in blocks.iter().chain([&last]) {
            let (words, singles) = classify(block);
            let after_word = words << 1 | earlier_words >> (BLOCK - 1);
            let after_single = singles << 1 | earlier_singles >> (BLOCK - 1);
            self.starts.push_bits(words & !after_word | singles, first);
            self.ends.push_bits(after_word & !words | after_single, first);
            (earlier_words, earlier_singles) = (words, singles);
            first = first.wrapping_add(BLOCK as u32);
        }
    }

    #[inline]
    pub fn starts(&self) -> &[u32] {
        &self.starts.slots[..self.starts.count]
    }

    #[inline]
    pub fn ends(&self) -> &[u32] {
        &self.ends.slots[..self.ends.count]
    }
}
