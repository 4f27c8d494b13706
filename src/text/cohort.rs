//! Tokens with their readings, as the stages pass them on.

use std::borrow::Cow;
use std::ops::Range;

use super::words::{Row, RowId, StoredReading, Tags, Traits, WordId, WordTable};

/// A word at a place in a text, with the readings that are left to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Cohort {
    pub start: u32,
    pub end: u32,
    pub word: WordId,
    /// `RowId::NONE` until it is read. A chooser that takes readings away puts a shorter row here.
    pub row: RowId,
    /// 0, unless it is one word of a multiword token, such as French `du`. All of those have the token's start and end,
    /// and this numbers their forms in `Cohorts`. All but the first are clitics.
    pub part: u32,
    pub traits: Traits,
    /// The place in the row of the reading that suits the context.
    pub choice: u16,
}

impl Cohort {
    #[inline(always)]
    pub fn new(range: Range<usize>, word: WordId, row: RowId, traits: Traits) -> Cohort {
        Cohort { start: range.start as u32, end: range.end as u32, word, row, part: 0, traits, choice: 0 }
    }

    #[inline(always)]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub fn is(&self, any: Traits) -> bool {
        self.traits.intersects(any)
    }

    #[inline(always)]
    pub fn ends_sentence(&self) -> bool {
        self.is(Traits::ENDS_SENTENCE)
    }

    /// Whether it is a word of a multiword token, and not the first.
    #[inline(always)]
    pub fn is_later_part(&self) -> bool {
        self.part != 0 && self.is(Traits::CLITIC)
    }

    /// The places in the row: that of the chosen reading, and then the others, lightest first.
    pub fn chosen_first(&self, row: &Row) -> impl Iterator<Item = usize> + use<> {
        let chosen = usize::from(self.choice);
        [chosen].into_iter().chain((0..row.readings.len()).filter(move |&other| other != chosen))
    }
}

/// Those of one text.
#[derive(Default)]
pub struct Cohorts {
    pub list: Vec<Cohort>,
    /// The cohorts of each stop word or phrase, if those have been looked for.
    pub stop_phrases: Vec<Range<usize>>,
    /// The words of multiword tokens, which are not in the text, and where each ends.
    part_forms: String,
    part_ends: Vec<usize>,
}

impl Cohorts {
    pub fn clear(&mut self) {
        self.list.clear();
        self.stop_phrases.clear();
        self.part_forms.clear();
        self.part_ends.clear();
    }

    /// Returns the `Cohort::part` for this form.
    pub fn add_part(&mut self, form: &str) -> u32 {
        self.part_forms.push_str(form);
        self.part_ends.push(self.part_forms.len());
        self.part_ends.len() as u32
    }

    /// The word of a cohort of `text`.
    #[inline]
    pub fn form<'a>(&'a self, cohort: &Cohort, text: &'a str) -> &'a str {
        match cohort.part as usize {
            0 => &text[cohort.range()],
            1 => &self.part_forms[..self.part_ends[0]],
            part => &self.part_forms[self.part_ends[part - 2]..self.part_ends[part - 1]],
        }
    }
}

/// A text with its cohorts, and all that those refer to.
#[derive(Clone, Copy)]
pub struct Passage<'a> {
    pub text: &'a str,
    pub cohorts: &'a Cohorts,
    pub table: &'a WordTable,
}

impl<'a> Passage<'a> {
    #[inline]
    pub fn form(&self, cohort: &Cohort) -> &'a str {
        self.cohorts.form(cohort, self.text)
    }

    /// The bytes from the start of its word on, and the length of the word. What follows lets it be copied as a block.
    #[inline(always)]
    pub fn onward(&self, cohort: &Cohort) -> (&'a [u8], usize) {
        if cohort.part == 0 {
            return (&self.text.as_bytes()[cohort.start as usize..], (cohort.end - cohort.start) as usize);
        }
        let form = self.form(cohort).as_bytes();
        (form, form.len())
    }

    /// This and the rest need a cohort that has been read.
    #[inline(always)]
    pub fn row(&self, cohort: &Cohort) -> &'a Row {
        self.table.row(cohort.row)
    }

    /// Fetches the rows of some cohorts together, so that their waits for memory overlap.
    #[inline(always)]
    pub fn expect_rows(&self, cohorts: impl Iterator<Item = &'a Cohort>) {
        cohorts.for_each(|cohort| self.row(cohort).expect());
    }

    #[inline(always)]
    pub fn chosen(&self, cohort: &Cohort) -> &'a StoredReading {
        &self.row(cohort).readings[usize::from(cohort.choice)]
    }

    #[inline]
    pub fn tags(&self, cohort: &Cohort) -> &'a Tags {
        self.table.tags(self.chosen(cohort).tags)
    }

    #[inline]
    pub fn lemma(&self, cohort: &Cohort) -> Cow<'a, str> {
        self.row(cohort).lemma(cohort.choice.into(), self.form(cohort))
    }

    #[inline(always)]
    pub fn write_lemma(&self, cohort: &Cohort, row: &Row, reading: &StoredReading, output: &mut Vec<u8>) {
        let (onward, length) = self.onward(cohort);
        row.endings.write(reading.lemma, onward, length, output);
    }

    /// The string that the model gave for the reading at this place in the row.
    pub fn analysis(&self, cohort: &Cohort, reading: usize) -> String {
        let row = self.row(cohort);
        row.analysis(reading, self.table.tags(row.readings[reading].tags), self.form(cohort))
    }

    pub fn sentences(&self) -> impl Iterator<Item = &'a [Cohort]> + use<'a> {
        self.cohorts.list.split_inclusive(Cohort::ends_sentence)
    }
}
