//! A hash table that is read where it lies: the number of slots, the slots, and the values.
//!
//! A slot has half of a key and the place of its value, or 0 if it is free. A value has its length before it, in
//! one byte, or as 255 and four more.

use super::hash::Hash;
use crate::model::binary::{u32_at, u64_at};

/// No run of full slots is as long, unless the file is damaged.
const MAX_PROBES: usize = 1000;
/// For the square root of a share. The rest of four bytes is for what it is the share of.
const SHARE_BITS: u32 = 10;
const WHOLE_SHARE: u32 = (1 << SHARE_BITS) - 1;
pub const MOST_CHOICES: usize = 1 << (32 - SHARE_BITS);

#[derive(Clone, Copy)]
pub struct Map<'a>(pub &'a [u8]);

/// What a key stands for.
#[derive(Clone, Copy)]
pub enum Key {
    /// How often a form occurs, and its rules with their counts.
    Form = 1,
    /// How often a lemma occurs.
    Lemma,
    /// For a lemma and a word class, the same and the components of its tags.
    LemmaInClass,
    /// For the shape and the ending of rare words, how far to trust it, and the rules with their shares.
    Ending,
    /// The same for an analysis of an outside lexicon, and for its tags alone. The second has tags in place of rules.
    OutsideAnalysis,
    OutsideTags,

    /// How a token is split, by all of it, by its end and by its start.
    SplitWhole,
    SplitEnd,
    SplitStart,

    /// That an outside lexicon has hardly ever been wrong.
    TrustedLexicon,
    /// For a word class of such a lexicon that the treebank has too, the commonest tag in it.
    TrustedClass,
    /// A compound's lemma with its marks, and that a text has stood before such a mark or after the last.
    Compound,
    EarlyPart,
    LastPart,

    /// These are among the rules for cutting. The functions that make the keys say what they stand for.
    Habits,
    NeverJoined,
    SplitEdge,
    Syllables,
    DoubtfulEnd,
}

impl Key {
    #[inline]
    pub fn of(self, hash: Hash) -> Hash {
        Hash::of_kind(self as u8).with(hash)
    }
}

impl<'a> Map<'a> {
    /// Lets a later `get` of this key wait less for memory.
    #[inline]
    pub fn expect(self, key: Hash) {
        prefetch_index::prefetch_index(
            self.0,
            home_of(key, u32_at(self.0, 0).unwrap_or(0)).wrapping_mul(8).wrapping_add(4),
        );
    }
    #[inline]
    pub fn get(self, key: Hash) -> Option<Value<'a>> {
        for index in (home_of(key, u32_at(self.0, 0)?)..).take(MAX_PROBES) {
            let slot = u64_at(self.0, index.checked_mul(8)?.checked_add(4)?).filter(|&slot| slot != 0)?;
            if slot >> 32 == key.0 >> 32 {
                let mut rest = Value(self.0.get(slot as u32 as usize..)?);
                return rest.bytes().map(Value);
            }
        }
        None
    }

    /// The number with which the value begins, or 0.
    #[inline]
    pub fn count(self, key: Hash) -> u32 {
        self.get(key).and_then(|mut value| value.number()).unwrap_or(0)
    }
}

/// A bit for each of some keys, which tells of most other keys that a map lacks them. It is small enough to stay in
/// the nearest cache, which the map is not.
#[derive(Clone, Copy)]
pub struct Filter<'a>(pub &'a [u8]);

impl Filter<'_> {
    /// The byte and the two bits of a key.
    #[inline]
    fn place_of(key: Hash, length: usize) -> (usize, u8) {
        (home_of(key, length as u32), 1 << (key.0 >> 32 & 7) | 1 << (key.0 >> 35 & 7))
    }

    #[inline]
    pub fn may_have(self, key: Hash) -> bool {
        let (at, bits) = Filter::place_of(key, self.0.len());
        self.0.get(at).is_some_and(|byte| byte & bits == bits)
    }

    pub fn write(keys: &[Hash]) -> Vec<u8> {
        let mut bytes = vec![0; 3 * keys.len()];
        for &key in keys {
            let (at, bits) = Filter::place_of(key, bytes.len());
            bytes[at] |= bits;
        }
        bytes
    }
}

/// The slot at which the search for a key begins. It goes on past `count` if need be, and the last slot is free.
#[inline]
fn home_of(key: Hash, count: u32) -> usize {
    ((u64::from(key.0 as u32) * u64::from(count)) >> 32) as usize
}

/// What is left to read of a value.
#[derive(Clone, Copy)]
pub struct Value<'a>(pub &'a [u8]);

impl<'a> Value<'a> {
    /// Lets later reads wait less for memory.
    #[inline]
    pub fn expect(self) {
        const CACHE_LINE: usize = 64;
        (1..4).for_each(|line| prefetch_index::prefetch_index(self.0, line * CACHE_LINE));
    }

    #[inline]
    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (first, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*first)
    }

    #[inline]
    pub fn number(&mut self) -> Option<u32> {
        self.array().map(u32::from_le_bytes)
    }

    /// A number with its share.
    #[inline]
    pub fn choice(&mut self) -> Option<(u32, f32)> {
        let both = self.number()?;
        let root = (both & WHOLE_SHARE) as f32 * (1.0 / WHOLE_SHARE as f32);
        Some((both >> SHARE_BITS, root * root))
    }

    #[inline]
    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = match self.array()? {
            [u8::MAX] => self.number()? as usize,
            [length] => usize::from(length),
        };
        self.0.split_off(..length)
    }

    #[inline]
    pub fn text(&mut self) -> Option<&'a str> {
        str::from_utf8(self.bytes()?).ok()
    }
}

/// A value that is being written.
#[derive(Clone, Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    pub fn number(&mut self, number: u32) -> &mut Writer {
        self.0.extend(number.to_le_bytes());
        self
    }

    pub fn choice(&mut self, number: u32, share: f32) -> &mut Writer {
        let root = (share.sqrt() * WHOLE_SHARE as f32).round() as u32;
        self.number(number << SHARE_BITS | root.clamp(1, WHOLE_SHARE))
    }

    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Writer {
        self.0.push(bytes.len().min(u8::MAX.into()) as u8);
        if bytes.len() >= u8::MAX.into() {
            self.number(bytes.len() as u32);
        }
        self.0.extend_from_slice(bytes);
        self
    }
}

#[derive(Clone, Default)]
pub struct MapWriter {
    /// Each with the place of its value in `values`.
    keys: Vec<(Hash, usize)>,
    values: Writer,
    /// A buffer.
    value: Writer,
}

impl MapWriter {
    /// The order of the calls decides the bytes.
    pub fn insert(&mut self, key: Hash, write: impl FnOnce(&mut Writer)) {
        self.value.0.clear();
        write(&mut self.value);
        self.keys.push((key, self.values.0.len()));
        self.values.bytes(&self.value.0);
    }

    pub fn finish(&self) -> Vec<u8> {
        let count = self.keys.len() * 7 / 4;
        let mut slots = vec![None; count + 1];
        for &(key, start) in &self.keys {
            let home = home_of(key, count as u32);
            let free = home + slots[home..].iter().take_while(|slot| slot.is_some()).count();
            slots[free] = Some((key, start));
            if free + 1 == slots.len() {
                slots.push(None);
            }
        }
        let values_at = 4 + 8 * slots.len();
        let packed =
            |slot: Option<(Hash, usize)>| slot.map_or(0, |(key, start)| key.0 >> 32 << 32 | (values_at + start) as u64);
        let mut bytes = (count as u32).to_le_bytes().to_vec();
        bytes.extend(slots.into_iter().map(packed).flat_map(u64::to_le_bytes));
        bytes.extend_from_slice(&self.values.0);
        bytes
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn gives_back_what_was_put_in() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [0, 1, 5, 3000] {
            let naive: BTreeMap<u64, u32> = (0..count).map(|_| (random.u64(..5000), random.u32(..))).collect();
            let mut writer = MapWriter::default();
            for (&key, &number) in &naive {
                writer.insert(Hash::of_kind(1).and(key), |value| _ = value.number(number));
            }
            let bytes = writer.finish();
            for key in 0..5000 {
                let found = Map(&bytes).get(Hash::of_kind(1).and(key)).and_then(|mut value| value.number());
                assert_eq!(found, naive.get(&key).copied());
            }
        }
    }
}
