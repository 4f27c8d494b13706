//! The readings of a word. They hold edits of the word instead of strings, so words that are analysed alike share one
//! row. That keeps the readings of a large corpus within the processor's cache.

use std::borrow::Cow;

use prefetch_index::prefetch_index;

use super::edit::{Edit, Endings};
use super::universal::universal_pos;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Known,
    Guessed,
    /// Its only reading has the word for a lemma.
    Unknown,
}

/// A part of speech with its features, by its number in the word table.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct TagsId(pub u32);

pub struct Tags {
    pub pos: Box<str>,
    /// With `|` between them.
    pub features: Box<str>,
    pub universal_pos: &'static str,
}

impl Tags {
    pub fn new(pos: &str, features: &str) -> Tags {
        Tags { pos: pos.into(), features: features.into(), universal_pos: universal_pos(pos, features) }
    }
}

#[derive(Clone, Copy, Default)]
pub struct StoredReading {
    pub lemma: Edit,
    pub tags: TagsId,
    pub weight: f32,
    /// What a chooser knows it by as the first of two readings, and as the second: the sets of context rules that it
    /// matches, or a trained model's tag.
    pub as_left: u32,
    pub as_right: u32,
    /// For a trained model, its weight in that model's units, and whether its lemma keeps a capital.
    pub cost: u16,
    pub case_component: u8,
    /// Whether the model has it under another letter case.
    pub is_folded: bool,
}

pub struct Row {
    pub status: Status,
    /// Whether its words may be one token although they span word boundaries.
    pub may_join: bool,
    /// Lightest first. There is at least one.
    pub readings: Box<[StoredReading]>,
    /// What the model gave for each reading. A trained model has none: its analyses are lemma and tags.
    pub analyses: Box<[Edit]>,
    pub endings: Endings,
    /// What a trained model weighs of the word as a neighbour of others.
    pub context: Box<[[u8; 4]]>,
}

impl Row {
    /// Here and below, `form` is a word that has this row.
    #[inline]
    pub fn lemma<'w>(&self, reading: usize, form: &'w str) -> Cow<'w, str> {
        self.endings.apply(self.readings[reading].lemma, form)
    }

    /// As the model gave it; empty for an unknown word.
    pub fn analysis(&self, reading: usize, tags: &Tags, form: &str) -> String {
        if let Some(&analysis) = self.analyses.get(reading) {
            return self.endings.apply(analysis, form).into_owned();
        }
        let names = [&*tags.pos].into_iter().chain(tags.features.split('|')).filter(|name| !name.is_empty());
        names.fold(self.lemma(reading, form).into_owned(), |analysis, name| analysis + "+" + name)
    }

    /// Lets a later use wait less for memory.
    #[inline(always)]
    pub fn expect(&self) {
        prefetch_index(&self.readings, 0);
        prefetch_index(&self.readings, 2);
        prefetch_index(&self.context, 0);
        self.endings.expect();
    }

    /// With what the allocator adds to each of its parts.
    pub fn bytes(&self) -> usize {
        const OVERHEAD: usize = 64;
        let lists = size_of_val(&*self.readings) + size_of_val(&*self.analyses) + size_of_val(&*self.context);
        size_of::<Row>() + lists + self.endings.bytes() + OVERHEAD
    }
}

/// A row's number in the word table. Its lowest bits say what most tokens need to know, so that they need not fetch it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RowId(pub u32);

impl RowId {
    /// That of a word which has not been looked up.
    pub const NONE: RowId = RowId(0);
    const SEVERAL_READINGS: u32 = 1;
    const SEVERAL_LEMMAS: u32 = 2;
    const OTHER_LEMMA: u32 = 4;
    const FLAG_BITS: u32 = 3;

    /// What is known of a row before it has a place.
    pub(super) fn flags_of(row: &Row) -> u32 {
        let lemmas = || row.readings.iter().map(|reading| reading.lemma);
        let flag = |flag: u32, is_set: bool| if is_set { flag } else { 0 };
        flag(RowId::SEVERAL_READINGS, row.readings.len() > 1)
            | flag(RowId::SEVERAL_LEMMAS, lemmas().any(|lemma| lemma != row.readings[0].lemma))
            | flag(RowId::OTHER_LEMMA, lemmas().any(|lemma| lemma != Edit::default()))
    }

    pub(super) fn new(index: usize, flags: u32) -> RowId {
        RowId((index as u32 + 1) << RowId::FLAG_BITS | flags)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        ((self.0 >> RowId::FLAG_BITS) as usize).wrapping_sub(1)
    }

    #[inline(always)]
    pub fn has_several_readings(self) -> bool {
        self.0 & RowId::SEVERAL_READINGS != 0
    }

    /// Whether context can change its lemma.
    #[inline(always)]
    pub fn has_several_lemmas(self) -> bool {
        self.0 & RowId::SEVERAL_LEMMAS != 0
    }

    /// Whether some lemma is not the word itself.
    #[inline(always)]
    pub fn has_other_lemma(self) -> bool {
        self.0 & RowId::OTHER_LEMMA != 0
    }
}
