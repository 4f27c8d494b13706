//! A hash table that is read where it lies: the number of slots, the slots, and the values.
//!
//! A slot has half of a key and the place of its value, or 0 if it is free. A value has its length before it.

use super::hash::Hash;
use crate::binary::{u32_at, u64_at};

/// No run of full slots is as long, unless the file is damaged.
const MAX_PROBES: usize = 1000;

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
    /// The number of a row of weights.
    OwnRow,
    ContextRow,
    /// The ranked readings of a form of the treebank.
    Ranked,
    /// How a token is split, by all of it, by its end and by its start.
    SplitWhole,
    SplitEnd,
    SplitStart,
}

impl Key {
    #[inline]
    pub fn of(self, hash: Hash) -> Hash {
        Hash::of_kind(self as u8).with(hash)
    }
}

impl<'a> Map<'a> {
    #[inline]
    pub fn get(self, key: Hash) -> Option<Value<'a>> {
        let mask = (u32_at(self.0, 0)? as usize).checked_sub(1)?;
        for probe in 0..MAX_PROBES {
            let slot =
                u64_at(self.0, 4 + 8 * ((key.0 as usize).wrapping_add(probe) & mask)).filter(|&slot| slot != 0)?;
            if slot >> 32 == key.0 >> 32 {
                let mut rest = Value(self.0.get(slot as u32 as usize..)?);
                return rest.bytes().map(Value);
            }
        }
        None
    }
}

/// What is left to read of a value.
#[derive(Clone, Copy)]
pub struct Value<'a>(pub &'a [u8]);

impl<'a> Value<'a> {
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

    #[inline]
    pub fn share(&mut self) -> Option<f32> {
        self.array().map(f32::from_le_bytes).filter(|share| (0.0..=1.0).contains(share))
    }

    #[inline]
    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.number()? as usize;
        self.0.split_off(..length)
    }

    #[inline]
    pub fn text(&mut self) -> Option<&'a str> {
        str::from_utf8(self.bytes()?).ok()
    }
}

/// A value that is being written.
#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    pub fn number(&mut self, number: u32) -> &mut Writer {
        self.0.extend(number.to_le_bytes());
        self
    }

    pub fn share(&mut self, share: f32) -> &mut Writer {
        self.number(share.to_bits())
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> &mut Writer {
        self.number(bytes.len() as u32).0.extend_from_slice(bytes);
        self
    }
}

#[derive(Clone, Default)]
pub struct MapWriter {
    /// Each with the place of its value in `values`.
    keys: Vec<(Hash, usize)>,
    values: Vec<u8>,
}

impl MapWriter {
    /// The order of the calls decides the bytes.
    pub fn insert(&mut self, key: Hash, write: impl FnOnce(&mut Writer)) {
        let start = self.values.len();
        let mut writer = Writer(std::mem::take(&mut self.values));
        write(writer.number(0));
        self.values = writer.0;
        let length = (self.values.len() - start - 4) as u32;
        self.values[start..start + 4].copy_from_slice(&length.to_le_bytes());
        self.keys.push((key, start));
    }

    pub fn finish(&self) -> Vec<u8> {
        let mut slots = vec![0u64; (self.keys.len() * 3 / 2 + 1).next_power_of_two()];
        let mask = slots.len() - 1;
        let values_at = 4 + 8 * slots.len();
        for &(key, start) in &self.keys {
            let mut index = key.0 as usize & mask;
            while slots[index] != 0 {
                index = (index + 1) & mask;
            }
            slots[index] = key.0 >> 32 << 32 | (values_at + start) as u64;
        }
        let mut bytes = Vec::with_capacity(values_at + self.values.len());
        bytes.extend((slots.len() as u32).to_le_bytes());
        bytes.extend(slots.into_iter().flat_map(u64::to_le_bytes));
        bytes.extend_from_slice(&self.values);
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
