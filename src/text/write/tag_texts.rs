//! What one format prints for each set of tags. It is rendered once, and then copied.

use super::blocks::push_start;
use crate::text::words::{Row, Status, StoredReading, Tags, WordTable};

const BLOCK: usize = 96;

/// What the text for a reading depends on.
#[derive(Clone, Copy)]
pub struct Tagged<'a> {
    pub tags: &'a Tags,
    /// Whether it is a word that the model lacks, and no number or mark.
    pub is_unknown: bool,
}

impl<'a> Tagged<'a> {
    pub fn of(table: &'a WordTable, row: &Row, reading: &StoredReading) -> Tagged<'a> {
        let tags = table.tags(reading.tags);
        Tagged { tags, is_unknown: row.status == Status::Unknown && &*tags.pos == "X" }
    }

    /// The features, or the remark that the model lacks the word.
    pub fn features_or_remark(self) -> &'a str {
        if self.is_unknown { "Unknown=Yes" } else { &self.tags.features }
    }
}

#[derive(Default)]
pub struct TagTexts {
    /// The `serial` of the table whose tags these are.
    table: u64,
    /// By tags, status and variant: where a text begins in `bytes`, and its length, which is 0 until it is rendered.
    places: Vec<(u32, u32)>,
    /// Each text has room after it, so that it can be copied as a block.
    bytes: Vec<u8>,
}

impl TagTexts {
    /// Comes before the writes for each passage.
    pub fn begin(&mut self, table: &WordTable) {
        if self.table != table.map.serial {
            *self = TagTexts { table: table.map.serial, ..TagTexts::default() };
        }
    }

    /// A format may have two texts for one reading, which `variant` tells apart.
    #[inline(always)]
    pub fn write(
        &mut self,
        table: &WordTable,
        (row, reading): (&Row, &StoredReading),
        variant: bool,
        output: &mut Vec<u8>,
        render: impl FnOnce(Tagged, &mut Vec<u8>),
    ) {
        let index = 4 * reading.tags.0 as usize + 2 * usize::from(row.status == Status::Unknown) + usize::from(variant);
        let (start, length) = match self.places.get(index) {
            Some(&place) if place.1 > 0 => place,
            _ => self.add(index, |bytes| render(Tagged::of(table, row, reading), bytes)),
        };
        push_start::<BLOCK>(&self.bytes[start as usize..], length as usize, output);
    }

    #[cold]
    fn add(&mut self, index: usize, render: impl FnOnce(&mut Vec<u8>)) -> (u32, u32) {
        let start = self.bytes.len().saturating_sub(BLOCK);
        self.bytes.truncate(start);
        render(&mut self.bytes);
        self.places.resize(self.places.len().max(index + 1), (0, 0));
        self.places[index] = (start as u32, (self.bytes.len() - start) as u32);
        self.bytes.extend([0; BLOCK]);
        self.places[index]
    }
}
