//! Numbers distinct slices in the order in which they first appear.

use std::hash::{BuildHasher, Hash};

use hashbrown::{DefaultHashBuilder, HashTable};

/// All slices share one pool, so interning allocates nothing for each.
pub struct SliceInterner<T> {
    pool: Vec<T>,
    bounds: Vec<usize>,
    /// The id of a slice and half of its hash, so that growing never reads the pool.
    table: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl<T> Default for SliceInterner<T> {
    fn default() -> Self {
        Self { pool: Vec::new(), bounds: vec![0], table: HashTable::new(), hasher: DefaultHashBuilder::default() }
    }
}

fn spread(short_hash: u32) -> u64 {
    u64::from(short_hash) << 32 | u64::from(short_hash)
}

impl<T: Copy + Eq + Hash> SliceInterner<T> {
    /// The id of `slice`, which equals the earlier `len()` if it is new.
    pub fn intern(&mut self, slice: &[T]) -> u32 {
        let hash = self.hasher.hash_one(slice) as u32;
        let is_same = |&(id, stored): &(u32, u32)| stored == hash && self.get(id) == slice;
        if let Some(&(id, _)) = self.table.find(spread(hash), is_same) {
            return id;
        }
        let id = self.push_unique(slice);
        self.table.insert_unique(spread(hash), (id, hash), |&(_, stored)| spread(stored));
        id
    }

    /// Numbers a slice that the caller keeps track of itself; `intern` will not find it.
    pub fn push_unique(&mut self, slice: &[T]) -> u32 {
        self.pool.extend_from_slice(slice);
        self.bounds.push(self.pool.len());
        self.len() - 1
    }

    pub fn get(&self, id: u32) -> &[T] {
        &self.pool[self.bounds[id as usize]..self.bounds[id as usize + 1]]
    }

    pub fn len(&self) -> u32 {
        self.bounds.len() as u32 - 1
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.pool[..]) + size_of_val(&self.bounds[..]) + self.table.capacity() * 9
    }
}

/// The same for strings. A short one is kept in the table itself, so that finding it reads one place in memory.
#[derive(Default)]
pub struct TextInterner {
    pool: String,
    ends: Vec<u32>,
    /// The first bytes of a string and its length, and its id.
    table: HashTable<([u8; 12], u32)>,
    hasher: DefaultHashBuilder,
}

/// Up to 11 bytes, padded with zeros, and then the length.
#[inline]
fn head(text: &[u8]) -> [u8; 12] {
    let word =
        |at: usize| u128::from(u32::from_le_bytes([text[at], text[at + 1], text[at + 2], text[at + 3]])) << (8 * at);
    let byte = |at: usize| u128::from(text[at]) << (8 * at);
    // Overlapping reads spare a loop whose length no branch predictor could guess.
    let length = text.len().min(11);
    let bytes = match length {
        0 => 0,
        1..4 => byte(0) | byte(length / 2) | byte(length - 1),
        _ => word(0) | word((length - 4) / 2) | word(length - 4),
    };
    let all = (bytes | (text.len().min(255) as u128) << 88).to_le_bytes();
    std::array::from_fn(|index| all[index])
}

impl TextInterner {
    #[inline]
    pub fn intern(&mut self, text: &str) -> u32 {
        let head = head(text.as_bytes());
        let hash_of = |head: &[u8; 12], long: Option<&str>| {
            long.map_or_else(|| self.hasher.hash_one(head), |text| self.hasher.hash_one(text))
        };
        let is_long = |head: &[u8; 12]| head[11] > 11;
        let hash = hash_of(&head, is_long(&head).then_some(text));
        if let Some(&(_, id)) =
            self.table.find(hash, |(known, id)| *known == head && (!is_long(&head) || self.get(*id) == text))
        {
            return id;
        }
        self.pool.push_str(text);
        self.ends.push(self.pool.len() as u32);
        let (id, pool, ends) = (self.ends.len() as u32 - 1, &self.pool, &self.ends);
        self.table
            .insert_unique(hash, (head, id), |(head, id)| hash_of(head, is_long(head).then(|| slice(pool, ends, *id))));
        id
    }

    pub fn get(&self, id: u32) -> &str {
        slice(&self.pool, &self.ends, id)
    }

    pub fn len(&self) -> u32 {
        self.ends.len() as u32
    }

    pub fn bytes(&self) -> usize {
        self.pool.len() + 4 * self.ends.len() + 17 * self.table.capacity()
    }
}

fn slice<'a>(pool: &'a str, ends: &[u32], id: u32) -> &'a str {
    let start = id.checked_sub(1).map_or(0, |before| ends[before as usize]);
    &pool[start as usize..ends[id as usize] as usize]
}
