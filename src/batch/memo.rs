//! Remembers what was printed for recent words. Running text repeats a few thousand words most of the time.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

/// At either bound all is forgotten, which keeps memory flat and costs less than choosing what to keep.
const MAX_BYTES: usize = 8 << 20;
const MAX_WORDS: usize = 100_000;
const MAX_ENTRY_BYTES: usize = 1 << 16;

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    start: u32,
    word_end: u32,
    end: u32,
}

#[derive(Default)]
pub struct Memo {
    entries: HashTable<Entry>,
    /// Each word, followed by its value.
    bytes: Vec<u8>,
    hasher: DefaultHashBuilder,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Memo {
    #[inline]
    pub fn get(&self, word: &str) -> Option<&[u8]> {
        let hash = self.hasher.hash_one(word) as u32;
        let is_word = |entry: &Entry| {
            entry.hash == hash && self.bytes[entry.start as usize..entry.word_end as usize] == *word.as_bytes()
        };
        self.entries.find(spread(hash), is_word).map(|entry| &self.bytes[entry.word_end as usize..entry.end as usize])
    }

    /// Adds a word that `get` lacks.
    pub fn insert(&mut self, word: &str, value: &[u8]) {
        if word.len() + value.len() > MAX_ENTRY_BYTES {
            return;
        }
        if self.bytes.len() > MAX_BYTES || self.entries.len() > MAX_WORDS {
            self.entries.clear();
            self.bytes.clear();
        }
        let (hash, start) = (self.hasher.hash_one(word) as u32, self.bytes.len() as u32);
        self.bytes.extend_from_slice(word.as_bytes());
        self.bytes.extend_from_slice(value);
        let entry = Entry { hash, start, word_end: start + word.len() as u32, end: self.bytes.len() as u32 };
        self.entries.insert_unique(spread(hash), entry, |entry| spread(entry.hash));
    }
}
