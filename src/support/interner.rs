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
