//! The weights of the chooser, as small integers in the file.

use super::features::{self, NEIGHBOURS};
use super::hash::Hash;
use super::inventory::{COMPONENTS, Inventory};

pub const CONTEXT_ROW: usize = NEIGHBOURS.len() * COMPONENTS;

/// Features share a weight if their hashes end alike. The number of weights is a power of two, and each is an `i16`.
#[derive(Clone, Copy)]
pub struct Hashed<'a>(pub &'a [[u8; 2]]);

#[inline]
pub fn place_of(feature: Hash, count: usize) -> usize {
    feature.0 as usize & count.wrapping_sub(1)
}

impl Hashed<'_> {
    /// Lets a later `get` of this feature, or of one beside it, wait less for memory.
    #[inline]
    pub fn expect(self, feature: Hash) {
        prefetch_index::prefetch_index(self.0, place_of(feature, self.0.len()));
    }

    #[inline]
    pub fn get(self, feature: Hash) -> i32 {
        self.0.get(place_of(feature, self.0.len())).map_or(0, |&bytes| i16::from_le_bytes(bytes).into())
    }
}

/// The rows of some features. Each weight is an `i8`.
#[derive(Clone, Copy)]
pub struct Rows<'a, const WIDTH: usize> {
    /// A power of two of slots, each with the top 16 bits of a feature, and one more than the number of its row.
    pub slots: &'a [[u8; 4]],
    pub rows: &'a [[u8; WIDTH]],
}

/// A feature is in one of so many slots from its own on.
const PROBES: usize = 16;

impl<const WIDTH: usize> Rows<'_, WIDTH> {
    #[inline]
    pub fn number_of(self, feature: Hash) -> Option<u32> {
        for probe in 0..PROBES as u64 {
            let place = place_of(Hash(feature.0.wrapping_add(probe)), self.slots.len());
            let slot = u32::from_le_bytes(*self.slots.get(place)?);
            if slot == 0 || u64::from(slot >> 16) == feature.0 >> 48 {
                return (slot & 0xFFFF).checked_sub(1);
            }
        }
        None
    }

    /// A feature without a row adds nothing.
    #[inline]
    pub fn add_feature(self, sum: &mut [i16; WIDTH], feature: Hash) {
        if let Some(number) = self.number_of(feature) {
            self.add_to(sum, number);
        }
    }

    #[inline]
    pub fn add_to(self, sum: &mut [i16; WIDTH], number: u32) {
        if let Some(row) = self.rows.get(number as usize) {
            add_row(sum, row);
        }
    }
}

/// For fewer than 65,535 features, commonest first.
pub fn slots_of(features: &[Hash]) -> Vec<u8> {
    let mut slots = vec![0u32; (2 * features.len()).next_power_of_two()];
    for (feature, number) in features.iter().zip(1..) {
        let mut places = (0..PROBES as u64).map(|probe| place_of(Hash(feature.0.wrapping_add(probe)), slots.len()));
        if let Some(free) = places.find(|&place| slots[place] == 0) {
            slots[free] = ((feature.0 >> 48) as u32) << 16 | number;
        }
    }
    slots.into_iter().flat_map(u32::to_le_bytes).collect()
}
#[derive(Clone, Copy)]
pub struct Weights<'a> {
    /// What the trainer's margin for a wrong tag has become.
    pub unit: i32,
    pub hashed: Hashed<'a>,
    /// For each component of a tag, a row for those of the next.
    pub pair_rows: &'a [[u8; COMPONENTS]],
    pub own: Rows<'a, COMPONENTS>,
    pub context: Rows<'a, CONTEXT_ROW>,
}

impl Weights<'_> {
    /// For two tags in a row.
    pub fn of_tags(&self, first: u32, second: u32, inventory: &Inventory) -> i32 {
        let mut score = 0;
        features::of_tags(first, second, inventory, |feature| score += self.hashed.get(feature));
        for row in inventory.tag(first).components().filter_map(|component| self.pair_rows.get(component)) {
            score += inventory.tag(second).components().map(|component| i32::from(row[component] as i8)).sum::<i32>();
        }
        score
    }
}

#[inline]
pub fn add_row<const N: usize>(sum: &mut [i16; N], row: &[u8; N]) {
    for (total, &weight) in sum.iter_mut().zip(row) {
        *total = total.wrapping_add((weight as i8).into());
    }
}
