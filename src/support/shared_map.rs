//! A map from strings to two numbers, which many threads read and fill at once without a lock.
//!
//! A corpus has more distinct words than a processor's cache holds. So a short string lies in its entry, beside its
//! numbers, and entries lie in the order of their first use, which keeps the common ones together. The index has only
//! their ids, and an earlier string keeps a contested slot.
//!
//! Nothing is ever moved or removed. All room is asked for at the start, as pages that take no memory until they are
//! touched. A full map gives `EntryId::NONE`, whose numbers stay 0, so it serves as a cache and nothing else.

use std::hash::BuildHasher;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64};

use hashbrown::DefaultHashBuilder;
use prefetch_index::prefetch_index;

/// Two cells for the key, and one for each number. The bytes of a long string fill the entries after its own.
type Entry = [AtomicU64; CELLS];
const CELLS: usize = 4;
const SLOTS_AN_ENTRY: usize = 2;
/// A thread takes so many entries at a time, so that two do not write to one line of the cache.
const LEASED_AT_ONCE: u32 = 64;

/// A key has a string of up to this many bytes, or the hash and the length of a longer one.
const SHORT: usize = 15;
/// The last byte of a key has its kind in the upper bits, and below them this, or one more than a short length.
const LONG: u8 = 31;

/// For each short length, the bytes of a block that count and the last byte of the key. The last is the key of no string.
const SHORT_KEYS: [(u128, u128); SHORT + 2] = {
    let mut keys = [(0, (LONG as u128 - 1) << (8 * SHORT)); SHORT + 2];
    let mut length = 0;
    while length <= SHORT {
        keys[length] = ((1 << (8 * length)) - 1, (length as u128 + 1) << (8 * SHORT));
        length += 1;
    }
    keys
};

static MAPS_MADE: AtomicU64 = AtomicU64::new(0);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct EntryId(pub u32);

impl EntryId {
    pub const NONE: EntryId = EntryId(0);
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Key(u128);

impl Key {
    /// That of the first `length` bytes of `onward`, of kind 0. It matches no entry if they are many or `onward` is short.
    #[inline(always)]
    pub fn guess(onward: &[u8], length: usize) -> Key {
        let (mask, last) = SHORT_KEYS[length.min(SHORT + 1)];
        Key(onward.first_chunk().map_or(SHORT_KEYS[SHORT + 1].1, |&block| u128::from_le_bytes(block) & mask | last))
    }
}

/// The entries that one thread may fill.
#[derive(Default)]
pub struct Lease {
    /// The `serial` of their map.
    map: u64,
    next: u32,
    end: u32,
}

pub struct SharedMap {
    /// Tells it from every other map.
    pub serial: u64,
    /// Open addressing, with a power of two slots. 0 is a free one.
    index: Box<[AtomicU32]>,
    cells: Box<[AtomicU64]>,
    /// So many cells come before the first that begins a line of the cache.
    unused_cells: usize,
    leased: AtomicU32,
    hasher: DefaultHashBuilder,
    seeds: [u64; 2],
}

/// What a hot loop needs of a map, in few enough words to stay in registers.
#[derive(Clone, Copy)]
pub struct View<'a> {
    index: &'a [AtomicU32],
    entries: &'a [Entry],
    seeds: [u64; 2],
}

impl View<'_> {
    /// The first slot of a key.
    #[inline(always)]
    pub fn home(self, key: Key) -> usize {
        let product = u128::from(key.0 as u64 ^ self.seeds[0]) * u128::from((key.0 >> 64) as u64 ^ self.seeds[1]);
        let hash = (product as u64 ^ (product >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (hash >> 32) as usize & self.index.len().wrapping_sub(1)
    }

    #[inline(always)]
    pub fn expect_slot(self, slot: usize) {
        prefetch_index(self.index, slot);
    }

    /// The entry in a slot, which is fetched from memory meanwhile.
    #[inline(always)]
    pub fn entry_in(self, slot: usize) -> EntryId {
        let id = self.index[slot].load(Acquire);
        prefetch_index(self.entries, id as usize);
        EntryId(id)
    }

    #[inline(always)]
    pub fn has_key(self, id: EntryId, key: Key) -> bool {
        let entry = &self.entries[id.0 as usize];
        (entry[0].load(Relaxed) == key.0 as u64) & (entry[1].load(Relaxed) == (key.0 >> 64) as u64)
    }

    /// The first or the second number of an entry, which is 0 until it is set.
    #[inline(always)]
    pub fn get(self, id: EntryId, which: usize) -> u64 {
        self.entries[id.0 as usize][2 + which].load(Acquire)
    }
}

/// The bytes as numbers, of which the last is filled with zeros.
#[inline]
fn cells_of(bytes: &[u8]) -> impl Iterator<Item = u64> {
    let (whole, rest) = bytes.as_chunks();
    let last = match bytes.last_chunk() {
        _ if rest.is_empty() => None,
        Some(&end) => Some(u64::from_le_bytes(end) >> (8 * (8 - rest.len()))),
        None => Some(rest.iter().rev().fold(0, |cell, &byte| cell << 8 | u64::from(byte))),
    };
    whole.iter().map(|&cell| u64::from_le_bytes(cell)).chain(last)
}

impl SharedMap {
    /// `capacity` is a power of two of entries, each of which takes 40 bytes.
    pub fn new(capacity: usize) -> SharedMap {
        let hasher = DefaultHashBuilder::default();
        let cells: Box<[AtomicU64]> = bytemuck::zeroed_slice_box(CELLS * (capacity + 1));
        SharedMap {
            serial: MAPS_MADE.fetch_add(1, Relaxed) + 1,
            index: bytemuck::zeroed_slice_box(SLOTS_AN_ENTRY * capacity),
            unused_cells: cells.as_ptr().align_offset(size_of::<Entry>()) % CELLS,
            cells,
            leased: AtomicU32::new(1),
            seeds: [hasher.hash_one(0), hasher.hash_one(1)],
            hasher,
        }
    }

    pub fn capacity(&self) -> usize {
        self.index.len() / SLOTS_AN_ENTRY
    }

    /// How many entries are yet to be handed out.
    pub fn room(&self) -> usize {
        self.capacity().saturating_sub(self.leased.load(Relaxed) as usize)
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        View { index: &self.index, entries: self.cells[self.unused_cells..].as_chunks().0, seeds: self.seeds }
    }

    /// Of two threads that set a number, either may win. What was written before is seen by whoever gets the number.
    #[inline]
    pub fn set(&self, id: EntryId, which: usize, number: u64) {
        if id != EntryId::NONE {
            self.view().entries[id.0 as usize][2 + which].store(number, Release);
        }
    }

    /// The entry of a string, which is added if it is new. Strings of different kinds, from 0 to 7, are kept apart.
    pub fn entry(&self, kind: u8, bytes: &[u8], lease: &mut Lease) -> EntryId {
        let view = self.view();
        let key = self.key_of(kind, bytes);
        let mut slot = view.home(key);
        let mut made = EntryId::NONE;
        loop {
            let mut id = EntryId(self.index[slot].load(Acquire));
            if id == EntryId::NONE {
                if made == EntryId::NONE {
                    let Some(new) = self.write_entry(key, bytes, lease) else { return EntryId::NONE };
                    made = new;
                }
                match self.index[slot].compare_exchange(0, made.0, AcqRel, Acquire) {
                    Ok(_) => return made,
                    Err(other) => id = EntryId(other),
                }
            }
            if view.has_key(id, key) && (bytes.len() <= SHORT || self.has_bytes(id, bytes)) {
                return id;
            }
            slot = (slot + 1) & (self.index.len() - 1);
        }
    }

    /// Keeps some numbers that no key leads to. `None` if there is no room.
    pub fn add_list(&self, numbers: &[u64], lease: &mut Lease) -> Option<EntryId> {
        self.add_cells(numbers.len() as u64, numbers.len(), numbers.iter().copied(), lease)
    }

    #[inline]
    pub fn list(&self, id: EntryId) -> impl ExactSizeIterator<Item = u64> {
        let cells = self.cells_from(id);
        cells[1..=cells[0].load(Relaxed) as usize].iter().map(|cell| cell.load(Relaxed))
    }

    /// As `add_list`, for bytes.
    pub fn add_bytes(&self, bytes: &[u8], lease: &mut Lease) -> Option<EntryId> {
        self.add_cells(bytes.len() as u64, bytes.len().div_ceil(8), cells_of(bytes), lease)
    }

    #[inline]
    pub fn copy_bytes(&self, id: EntryId, output: &mut Vec<u8>) {
        let cells = self.cells_from(id);
        let length = cells[0].load(Relaxed) as usize;
        let end = output.len() + length;
        for cell in &cells[1..=length.div_ceil(8)] {
            output.extend_from_slice(&cell.load(Relaxed).to_le_bytes());
        }
        output.truncate(end);
    }

    fn add_cells(
        &self,
        head: u64,
        count: usize,
        cells: impl Iterator<Item = u64>,
        lease: &mut Lease,
    ) -> Option<EntryId> {
        let id = self.reserve(1 + count, lease)?;
        for (cell, number) in self.cells_from(id).iter().zip([head].into_iter().chain(cells)) {
            cell.store(number, Relaxed);
        }
        Some(id)
    }

    #[inline]
    fn cells_from(&self, id: EntryId) -> &[AtomicU64] {
        &self.cells[self.unused_cells + CELLS * id.0 as usize..]
    }

    #[inline]
    fn key_of(&self, kind: u8, bytes: &[u8]) -> Key {
        let four =
            |at: usize| bytes[at..].first_chunk().map_or(0, |&four| u128::from(u32::from_le_bytes(four))) << (8 * at);
        let one = |at: usize| u128::from(bytes[at]) << (8 * at);
        // Overlapping reads spare a loop whose length no branch predictor could guess.
        let length = bytes.len();
        let (start, last) = match length {
            0 => (0, 1),
            1..4 => (one(0) | one(length / 2) | one(length - 1), length as u8 + 1),
            4..=SHORT => {
                let inner = length / 8 * 4;
                (four(0) | four(inner) | four(length - 4 - inner) | four(length - 4), length as u8 + 1)
            }
            _ => (u128::from(self.hasher.hash_one(bytes)) | (length as u128) << 64, LONG),
        };
        Key(start | u128::from(kind << 5 | last) << (8 * SHORT))
    }

    fn has_bytes(&self, id: EntryId, bytes: &[u8]) -> bool {
        self.cells_from(id)[CELLS..].iter().zip(cells_of(bytes)).all(|(cell, wanted)| cell.load(Relaxed) == wanted)
    }

    fn write_entry(&self, key: Key, bytes: &[u8], lease: &mut Lease) -> Option<EntryId> {
        let long_part = if bytes.len() > SHORT { bytes } else { &[] };
        let id = self.reserve(CELLS + long_part.len().div_ceil(8), lease)?;
        let cells = self.cells_from(id);
        cells[0].store(key.0 as u64, Relaxed);
        cells[1].store((key.0 >> 64) as u64, Relaxed);
        for (cell, number) in cells[CELLS..].iter().zip(cells_of(long_part)) {
            cell.store(number, Relaxed);
        }
        Some(id)
    }

    fn reserve(&self, cells: usize, lease: &mut Lease) -> Option<EntryId> {
        let count = u32::try_from(cells.div_ceil(CELLS)).ok()?;
        if lease.map != self.serial || lease.end - lease.next < count {
            let wanted = count.max(LEASED_AT_ONCE);
            let take = |leased: u32| leased.checked_add(wanted).filter(|&end| end as usize <= self.capacity());
            let next = self.leased.fetch_update(Relaxed, Relaxed, take).ok()?;
            *lease = Lease { map: self.serial, next, end: next + wanted };
        }
        lease.next += count;
        Some(EntryId(lease.next - count))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    /// They differ little, and a 0 in a string must not pass for the end of a shorter one.
    fn strings(seed: u64) -> impl Iterator<Item = (u8, Vec<u8>)> {
        let mut random = fastrand::Rng::with_seed(seed);
        std::iter::repeat_with(move || {
            let mut bytes = vec![b'a'; random.usize(..45)];
            if let Some(byte) = bytes.get_mut(random.usize(..45)) {
                *byte = [0, b'b'][random.usize(..2)];
            }
            (random.u8(..2), bytes)
        })
    }

    #[test]
    fn threads_number_strings_as_one_map_would() {
        let map = SharedMap::new(1 << 15);
        let fill = |seed| {
            let mut lease = Lease::default();
            Vec::from_iter(
                strings(seed).take(20_000).map(|(kind, bytes)| (map.entry(kind, &bytes, &mut lease), kind, bytes)),
            )
        };
        let found =
            std::thread::scope(|scope| [1, 1, 2].map(|seed| scope.spawn(move || fill(seed))).map(|one| one.join()));
        let (mut ids, mut owners) = (HashMap::new(), HashMap::new());
        for (id, kind, bytes) in found.into_iter().flat_map(Result::unwrap) {
            assert_ne!(id, EntryId::NONE);
            assert_eq!(*ids.entry((kind, bytes.clone())).or_insert(id), id);
            assert_eq!(*owners.entry(id).or_insert((kind, bytes.clone())), (kind, bytes.clone()));
            let guess = Key::guess(&[&bytes[..], &[b'x'; 16]].concat(), bytes.len());
            assert_eq!(map.view().has_key(id, guess), kind == 0 && bytes.len() <= SHORT);
        }
    }

    #[test]
    fn a_full_map_keeps_what_it_has() {
        let (map, mut lease) = (SharedMap::new(256), Lease::default());
        let mut kept = Vec::new();
        for (_, bytes) in strings(3).take(500) {
            kept.extend(map.add_bytes(&bytes, &mut lease).map(|id| (id, bytes)));
        }
        assert!((100..500).contains(&kept.len()));
        for (id, bytes) in kept {
            let mut copy = Vec::new();
            map.copy_bytes(id, &mut copy);
            assert_eq!(copy, bytes);
        }
        let id = map.entry(0, &[b'x'; 200], &mut lease);
        map.set(id, 0, 7);
        assert_eq!((id, map.view().get(id, 0)), (EntryId::NONE, 0));
    }
}
