//! Finds the entries that a text begins with, also where the model spells them by its own conventions.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_canonical;

use crate::lookup::{Folds, Prefixes};
use crate::model::binary::Letters;
use crate::support::casing::Casing;
use crate::support::conversions::Conversions;
use crate::text::forms::{Respelt, is_word_letter, plain_letter};
use crate::{Direction, Error, Model};

/// No more than this many bytes are spelt in another way, which bounds the work at each place.
const LONGEST_RESPELT: usize = 400;
/// A walk stops up to so many characters before one that it cannot read, since guards look ahead.
const LOOKED_AHEAD: usize = 3;

/// What may differ between a text and an entry, besides the model's conversions and the normal form.
#[derive(Clone, Copy, PartialEq)]
pub enum Leniency {
    Nothing,
    Capitals,
    CapitalsAndTypography,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// In bytes of the text.
    pub length: usize,
    pub folds: Folds,
}

pub struct EntryFinder<'m> {
    prefixes: Prefixes<'m>,
    letters: Letters<'m>,
    conversions: Option<&'m Conversions>,
    /// `None` if letters match only themselves.
    casing: Option<Casing>,
    ignores_typography: bool,
    /// Whether the model may have entries in NFD.
    has_combining_marks: bool,
    /// Those of the last text, shortest first.
    pub found: Vec<Entry>,
    /// How many bytes of the last text some path read. Nothing after the first space from there on counted.
    pub reach: usize,
}

impl<'m> EntryFinder<'m> {
    pub fn new(model: &'m Model, leniency: Leniency) -> Result<Self, Error> {
        let table = model.table(Direction::Analyze);
        let mut marks = ('\u{300}'..='\u{345}').chain(['\u{653}', '\u{654}', '\u{655}', '\u{1161}', '\u{3099}']);
        Ok(EntryFinder {
            prefixes: Prefixes::new(table),
            letters: table.letters,
            conversions: model.conversions(),
            casing: (leniency != Leniency::Nothing).then_some(model.conventions()?.casing),
            ignores_typography: leniency == Leniency::CapitalsAndTypography,
            has_combining_marks: marks.any(|mark| table.letters.reads(mark)),
            found: Vec::new(),
            reach: 0,
        })
    }

    /// Fills `found` and `reach`.
    pub fn search(&mut self, text: &str) -> Result<(), Error> {
        self.found.clear();
        self.reach = 0;
        self.search_in_each_casing(text, None)?;
        let looked_at = text[self.reach..].chars().take(LOOKED_AHEAD).map(char::len_utf8).sum::<usize>() + self.reach;
        if self.has_respellings_before(text, looked_at) {
            for decomposes in [false, true].into_iter().take(1 + usize::from(self.has_combining_marks)) {
                let respelt = self.respelt(text, decomposes);
                if respelt.is_changed() {
                    self.search_in_each_casing(&respelt.text, Some(&respelt))?;
                }
            }
        }
        if !self.found.is_sorted() {
            self.found.sort_unstable();
        }
        Ok(())
    }

    /// Whether an entry could have `form` with other letters than its own and their small forms.
    pub fn has_respellings(&self, form: &str) -> bool {
        self.has_respellings_before(form, form.len())
    }

    fn has_respellings_before(&self, text: &str, end: usize) -> bool {
        let start = &text[..end];
        let has_other_form = |letter| self.plain_letter(letter).is_some() || self.decomposes(letter);
        let is_converted = |(at, letter)| self.conversion_at(text, at, letter).is_some();
        (self.conversions.is_some() && start.char_indices().any(is_converted))
            || (!start.is_ascii() && start.contains(has_other_form))
    }

    /// A mark that is only ignored, such as a bracket, is no reason to take it into a token.
    fn conversion_at(&self, text: &str, at: usize, letter: char) -> Option<(usize, &'m str)> {
        self.conversions?.match_at(text, at, letter).filter(|(_, to)| !to.is_empty() || is_word_letter(letter))
    }

    fn plain_letter(&self, letter: char) -> Option<&'static str> {
        if self.ignores_typography { plain_letter(letter) } else { None }
    }

    /// Whether the model reads the last part of this letter as a character of its own.
    fn decomposes(&self, letter: char) -> bool {
        let mut last = letter;
        if self.has_combining_marks {
            decompose_canonical(letter, |part| last = part);
        }
        last != letter && self.letters.reads(last)
    }

    fn respelt(&self, text: &str, decomposes: bool) -> Respelt {
        let mut respelt = Respelt::default();
        let mut at = 0;
        while let Some(letter) = text[at..].chars().next().filter(|_| at < LONGEST_RESPELT) {
            let converted = self.conversion_at(text, at, letter);
            let plain = || self.plain_letter(letter).map(|plain| (letter.len_utf8(), plain));
            let (length, replacement) = converted.or_else(plain).filter(|(_, to)| at > 0 || !to.is_empty()).unzip();
            let end = at + length.unwrap_or(letter.len_utf8());
            match replacement {
                Some(replacement) => respelt.push_changed(replacement.chars(), end),
                None if decomposes && self.decomposes(letter) => respelt.push_changed(letter.nfd(), end),
                None => respelt.text.push(letter),
            }
            at = end;
        }
        respelt
    }

    fn search_in_each_casing(&mut self, text: &str, respelt: Option<&Respelt>) -> Result<(), Error> {
        self.search_by(self.casing, text, respelt)?;
        let read = &text.as_bytes()[..text.len().min(self.prefixes.reach + LOOKED_AHEAD)];
        match self.casing {
            Some(casing) if self.letters.reads('ı') && read.contains(&b'I') => {
                self.search_by(Some(casing.other()), text, respelt)
            }
            _ => Ok(()),
        }
    }

    fn search_by(&mut self, casing: Option<Casing>, text: &str, respelt: Option<&Respelt>) -> Result<(), Error> {
        self.prefixes.search(text, casing)?;
        let original = |offset: usize| respelt.map_or(Ok(offset), |respelt| respelt.original(offset));
        self.reach = self.reach.max(original(self.prefixes.reach).unwrap_or_else(|end| end));
        for entry in &self.prefixes.found {
            self.found.extend(original(entry.length()).map(|length| Entry { length, folds: entry.folds }));
        }
        Ok(())
    }
}
