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
    #[inline]
    pub fn get(self, feature: Hash) -> i32 {
        self.0.get(place_of(feature, self.0.len())).map_or(0, |&bytes| i16::from_le_bytes(bytes).into())
    }
}

/// Each weight of a row is an `i8`.
#[derive(Clone, Copy)]
pub struct Weights<'a> {
    /// What the trainer's margin for a wrong tag has become.
    pub unit: i32,
    pub hashed: Hashed<'a>,
    /// For each component of a tag, a row for those of the next.
    pub pair_rows: &'a [[u8; COMPONENTS]],
    pub own_rows: &'a [[u8; COMPONENTS]],
    pub context_rows: &'a [[u8; CONTEXT_ROW]],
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
