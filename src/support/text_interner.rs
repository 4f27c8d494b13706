//! Numbers distinct strings in the order in which they first appear.
//!
//! A corpus has more distinct words than a processor's cache holds. So a short string is kept in the table itself,
//! where finding it reads one place in memory, and many strings can be asked for at once, so that their waits overlap.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;
use prefetch_index::prefetch_index;

use super::selection::Selection;

/// A key is a string of up to this many bytes, or the hash of a longer one, and then a byte that is never 0.
const SHORT: usize = 11;
const LONG: u128 = 255 << (8 * SHORT);
/// A slot is 0, or a key with its id above it.
const KEY_BITS: usize = 8 * (SHORT + 1);
const KEY_MASK: u128 = (1 << KEY_BITS) - 1;

/// For each length up to `SHORT`, and one more for the rest: the bytes of a block that count, and the key's last byte.
const SHORT_KEYS: [(u128, u128); SHORT + 2] = {
    let mut keys = [(0, LONG); SHORT + 2];
    let mut length = 0;
    while length <= SHORT {
        keys[length] = ((1 << (8 * length)) - 1, (length as u128 + 1) << (8 * SHORT));
        length += 1;
    }
    keys[SHORT + 1].1 = (SHORT as u128 + 2) << (8 * SHORT);
    keys
};

pub struct TextInterner {
    pool: String,
    /// Where each string begins, and last where they all end.
    bounds: Vec<u32>,
    /// Open addressing, with a power of two slots.
    slots: Vec<u128>,
    hasher: DefaultHashBuilder,
    seeds: [u64; 2],
    batch: Batch,
}

/// The buffers of `intern_all`.
#[derive(Default)]
struct Batch {
    keys: Vec<u128>,
    homes: Vec<usize>,
    missed: Selection,
}

impl Default for TextInterner {
    fn default() -> Self {
        let hasher = DefaultHashBuilder::default();
        let seeds = [hasher.hash_one(0), hasher.hash_one(1)];
        TextInterner {
            pool: String::new(),
            bounds: vec![0],
            slots: vec![0; 16],
            hasher,
            seeds,
            batch: Batch::default(),
        }
    }
}

/// The key of the string that begins `block`. If that is not short, it is the key of no string.
#[inline]
fn short_key(block: [u8; 16], length: usize) -> u128 {
    let (mask, last) = SHORT_KEYS[length.min(SHORT + 1)];
    u128::from_le_bytes(block) & mask | last
}

impl TextInterner {
    /// The id of `text`, which equals the earlier `len()` if it is new.
    pub fn intern(&mut self, text: &str) -> u32 {
        let key = self.key(text.as_bytes());
        let mut place = self.home(key);
        while self.slots[place] != 0 {
            let id = (self.slots[place] >> KEY_BITS) as u32;
            if self.slots[place] & KEY_MASK == key && (text.len() <= SHORT || self.get(id) == text) {
                return id;
            }
            place = (place + 1) & (self.slots.len() - 1);
        }
        let id = self.len();
        self.slots[place] = key | u128::from(id) << KEY_BITS;
        self.pool.push_str(text);
        self.bounds.push(self.pool.len() as u32);
        if 8 * self.bounds.len() > 5 * self.slots.len() {
            self.grow();
        }
        id
    }

    /// Fills `ids` with the id of each part of `text`.
    pub fn intern_all(&mut self, text: &str, starts: &[usize], ends: &[usize], ids: &mut Vec<u32>) {
        let Batch { mut keys, mut homes, mut missed } = std::mem::take(&mut self.batch);
        keys.resize(starts.len(), 0);
        homes.resize(starts.len(), 0);
        ids.resize(starts.len(), 0);
        for ((&start, &end), (key, home)) in starts.iter().zip(ends).zip(keys.iter_mut().zip(&mut homes)) {
            let block = text.as_bytes().get(start..start + 16).and_then(|block| block.first_chunk());
            *key = block.map_or(LONG, |&block| short_key(block, end - start));
            *home = self.home(*key);
            prefetch_index(&self.slots, *home);
        }

        // Most strings are in their first slot, but no branch predictor could tell which.
        let is_missed = |((&key, &home), id): ((&u128, &usize), &mut u32)| {
            *id = (self.slots[home] >> KEY_BITS) as u32;
            self.slots[home] & KEY_MASK != key
        };
        for &index in missed.of(keys.iter().zip(&homes).zip(ids.iter_mut()).map(is_missed)) {
            ids[index] = self.intern(&text[starts[index]..ends[index]]);
        }
        self.batch = Batch { keys, homes, missed };
    }

    #[inline]
    pub fn get(&self, id: u32) -> &str {
        &self.pool[self.bounds[id as usize] as usize..self.bounds[id as usize + 1] as usize]
    }

    pub fn len(&self) -> u32 {
        self.bounds.len() as u32 - 1
    }

    pub fn bytes(&self) -> usize {
        self.pool.len() + size_of_val(&self.bounds[..]) + size_of_val(&self.slots[..])
    }

    #[inline]
    fn key(&self, text: &[u8]) -> u128 {
        let four =
            |at: usize| text[at..].first_chunk().map_or(0, |&four| u128::from(u32::from_le_bytes(four))) << (8 * at);
        let one = |at: usize| u128::from(text[at]) << (8 * at);
        // Overlapping reads spare a loop whose length no branch predictor could guess.
        let bytes = match text.len() {
            0 => 0,
            length @ 1..4 => one(0) | one(length / 2) | one(length - 1),
            length @ 4..=SHORT => four(0) | four((length - 4) / 2) | four(length - 4),
            _ => return u128::from(self.hasher.hash_one(text) | 1) | LONG,
        };
        short_key(bytes.to_le_bytes(), text.len())
    }

    /// The top bits of the hash choose the slot, so growing keeps the slots in order.
    #[inline]
    fn home(&self, key: u128) -> usize {
        let product = u128::from(key as u64 ^ self.seeds[0]) * u128::from((key >> 64) as u64 ^ self.seeds[1]);
        let hash = (product as u64 ^ (product >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (hash >> (u64::BITS - self.slots.len().trailing_zeros())) as usize
    }

    /// The earlier string keeps a contested slot, as it is likely to be the commoner.
    #[cold]
    fn grow(&mut self) {
        let larger = vec![0; 2 * self.slots.len()];
        for mut slot in std::mem::replace(&mut self.slots, larger).into_iter().filter(|&slot| slot != 0) {
            let mut place = self.home(slot & KEY_MASK);
            while self.slots[place] != 0 {
                (self.slots[place], slot) = (slot.min(self.slots[place]), slot.max(self.slots[place]));
                place = (place + 1) & (self.slots.len() - 1);
            }
            self.slots[place] = slot;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_as_a_list_would() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut interner = TextInterner::default();
        let mut list = Vec::new();
        let mut ids = Vec::new();
        for _ in 0..60 {
            let text: String = (0..200).map(|_| ['a', 'a', 'a', 'a', 'a', 'b', '\0'][random.usize(..7)]).collect();
            let starts: Vec<usize> = (0..50).map(|_| random.usize(..=200)).collect();
            let ends: Vec<usize> = starts.iter().map(|start| (start + random.usize(..20)).min(200)).collect();
            interner.intern_all(&text, &starts, &ends, &mut ids);
            for ((&start, &end), &id) in starts.iter().zip(&ends).zip(&ids) {
                let part = text[start..end].to_owned();
                list.extend((!list.contains(&part)).then(|| part.clone()));
                assert_eq!(list.iter().position(|known| *known == part), Some(id as usize));
                assert_eq!((interner.get(id), id), (&*part, id));
                assert_eq!(interner.intern(&part), id);
            }
        }
    }
}
