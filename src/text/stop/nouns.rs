//! Tells the few stop words that may be nouns, such as `can` and `will`, from the many that need no closer look.

use crate::text::words::{Row, RowId, StoredReading, WordTable};

/// A reading that is so much heavier than the lightest is a rarity, such as `in` for an inch, and is not looked into.
const HOPELESS_WEIGHT: f32 = 8.5;

#[derive(Clone, Copy, PartialEq)]
pub enum IsNoun {
    Never,
    InSomeContexts,
    Always,
}

/// The answer for each row of one word table that has been asked about.
#[derive(Default)]
pub struct NounRows(Vec<Option<IsNoun>>);

impl NounRows {
    #[inline]
    pub fn is_noun(&mut self, table: &WordTable, row: RowId) -> IsNoun {
        if self.0.len() <= row.index() {
            self.0.resize(row.index() + 1, None);
        }
        *self.0[row.index()].get_or_insert_with(|| is_noun(table, table.row(row)))
    }
}

#[cold]
fn is_noun(table: &WordTable, row: &Row) -> IsNoun {
    let is_noun = |reading: &StoredReading| table.tags(reading.tags).universal_pos == "NOUN";
    let has_chance = |reading: &&StoredReading| reading.weight < row.readings[0].weight + HOPELESS_WEIGHT;
    if row.readings.iter().all(is_noun) {
        IsNoun::Always
    } else if row.readings.iter().filter(has_chance).any(is_noun) {
        IsNoun::InSomeContexts
    } else {
        IsNoun::Never
    }
}
