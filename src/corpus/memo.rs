//! Remembers what was printed for recent words. Running text repeats a few thousand words most of the time.
//!
//! No branch predictor can guess the length of a word. So a word is hashed and compared as one block of fixed size,
//! which is read from the text round it and then masked.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;
use prefetch_index::prefetch_index;

use crate::support::lines::offset_in;

/// At either bound all is forgotten, which keeps memory flat and costs less than choosing what to keep.
const MAX_BYTES: usize = 32 << 20;
const MAX_WORDS: usize = 100_000;
const MAX_ENTRY_BYTES: usize = 1 << 16;
/// With this many, a word is nearly always in the first slot that is tried.
const SLOTS_A_WORD: usize = 4;
const FIRST_SLOTS: usize = 256;

const BLOCK: usize = 32;
/// The lengths of the word and of its value, as two `u32`.
const HEAD: usize = 8;

/// From the place `BLOCK - n` on, this is the mask for a word of `n` bytes.
const MASKS: [[u8; BLOCK]; 2] = [[u8::MAX; BLOCK], [0; BLOCK]];

/// The first bytes of a word, and then zeros.
type Block = [u64; BLOCK / 8];

#[derive(Clone, Copy, Default)]
struct Slot {
    hash: u32,
    /// Of the word in `Memo::entries`. It follows its head, so 0 means that the slot is free.
    start: u32,
}

/// A word that is ready to be found. It stays valid when others are added.
pub struct Key<'w> {
    pub word: &'w str,
    block: Block,
    hash: u32,
}

pub struct Memo {
    /// Open addressing, with a power of two slots.
    slots: Vec<Slot>,
    /// For each word: a head, the word, and its value.
    entries: Vec<u8>,
    count: usize,
    hasher: DefaultHashBuilder,
}

impl Default for Memo {
    fn default() -> Self {
        let slots = vec![Slot::default(); FIRST_SLOTS];
        Memo { slots, entries: Vec::new(), count: 0, hasher: DefaultHashBuilder::default() }
    }
}

/// The block of the word that has the first `length` bytes of `onward`.
#[inline(always)]
fn block_of(onward: &[u8], length: usize) -> Block {
    let bytes = onward.first_chunk().copied().unwrap_or_else(|| padded(onward));
    let mask = &MASKS.as_flattened()[BLOCK - length.min(BLOCK)..][..BLOCK];
    let (bytes, mask) = (bytes.as_chunks().0, mask.as_chunks().0);
    std::array::from_fn(|index| u64::from_le_bytes(bytes[index]) & u64::from_le_bytes(mask[index]))
}

#[cold]
fn padded(bytes: &[u8]) -> [u8; BLOCK] {
    let mut block = [0; BLOCK];
    block[..bytes.len()].copy_from_slice(bytes);
    block
}

impl Memo {
    pub fn get(&self, word: &str) -> Option<&[u8]> {
        self.find(&self.key_in(word, word))
    }

    /// For a word that is a slice of `text`. Its slot is fetched from memory meanwhile, so `find` should come later.
    #[inline(always)]
    pub fn key_in<'w>(&self, text: &str, word: &'w str) -> Key<'w> {
        let block = block_of(&text.as_bytes()[offset_in(text, word)..], word.len());
        let hash = self.hash(block, word);
        prefetch_index(&self.slots, hash as usize & (self.slots.len() - 1));
        Key { word, block, hash }
    }

    #[inline(always)]
    pub fn find(&self, key: &Key) -> Option<&[u8]> {
        let &Key { word, block, hash } = key;
        let mut place = hash as usize;
        loop {
            let slot = self.slots[place & (self.slots.len() - 1)];
            if slot.start == 0 {
                return None;
            }
            if slot.hash == hash
                && let Some(value) = self.value_if_same(slot, block, word.as_bytes())
            {
                return Some(value);
            }
            place = place.wrapping_add(1);
        }
    }

    /// Adds a word that `get` lacks.
    pub fn insert(&mut self, word: &str, value: &[u8]) {
        if word.len() + value.len() > MAX_ENTRY_BYTES {
            return;
        }
        if self.entries.len() > MAX_BYTES || self.count >= MAX_WORDS {
            self.slots.fill(Slot::default());
            self.entries.clear();
            self.count = 0;
        }
        self.count += 1;
        if self.count * SLOTS_A_WORD > self.slots.len() {
            let larger = vec![Slot::default(); 2 * self.slots.len()];
            for slot in std::mem::replace(&mut self.slots, larger).into_iter().filter(|slot| slot.start != 0) {
                self.place(slot);
            }
        }
        self.entries.extend([word.len(), value.len()].map(|length| (length as u32).to_le_bytes()).as_flattened());
        let hash = self.hash(block_of(word.as_bytes(), word.len()), word);
        self.place(Slot { hash, start: self.entries.len() as u32 });
        self.entries.extend_from_slice(word.as_bytes());
        self.entries.extend_from_slice(value);
    }

    #[inline(always)]
    fn hash(&self, [a, b, c, d]: Block, word: &str) -> u32 {
        let hash = self.hasher.hash_one((a, b, c, d));
        (if word.len() > BLOCK { self.hasher.hash_one((hash, &word.as_bytes()[BLOCK..])) } else { hash }) as u32
    }

    #[inline(always)]
    fn value_if_same(&self, slot: Slot, block: Block, word: &[u8]) -> Option<&[u8]> {
        let (head, onward) = self.entries[slot.start as usize - HEAD..].split_first_chunk::<HEAD>()?;
        let lengths = u64::from_le_bytes(*head);
        let (word_length, value_length) = (lengths as u32 as usize, (lengths >> 32) as usize);
        let is_same = word_length == word.len()
            && block_of(onward, word_length) == block
            && (word_length <= BLOCK || onward[BLOCK..word_length] == word[BLOCK..]);
        is_same.then(|| &onward[word_length..][..value_length])
    }

    fn place(&mut self, slot: Slot) {
        let last = self.slots.len() - 1;
        let mut place = slot.hash as usize & last;
        while self.slots[place].start != 0 {
            place = (place + 1) & last;
        }
        self.slots[place] = slot;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn remembers_as_a_map_would() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut memo, mut map) = (Memo::default(), HashMap::new());
        // The words differ little, and a 0 in a word must not pass for the end of a shorter one.
        let letter = |_| match random.u8(..30) {
            0 => 'b',
            1 => '\0',
            _ => 'a',
        };
        let text: String = (0..500).map(letter).collect();
        for round in 0..20_000 {
            let start = random.usize(..=text.len());
            let word = &text[start..text.len().min(start + random.usize(..2 * BLOCK))];
            let known = map.get(word).map(String::as_bytes);
            assert_eq!((memo.find(&memo.key_in(&text, word)), memo.get(word)), (known, known));
            if known.is_none() {
                let value = round.to_string().repeat(round % 3);
                memo.insert(word, value.as_bytes());
                map.insert(word, value);
            }
        }
    }

    #[test]
    fn forgets_all_when_it_is_full() {
        let mut memo = Memo::default();
        (0..=MAX_WORDS).for_each(|number| memo.insert(&number.to_string(), b"x"));
        assert_eq!((memo.get("0"), memo.get(&MAX_WORDS.to_string())), (None, Some(&b"x"[..])));
    }
}
