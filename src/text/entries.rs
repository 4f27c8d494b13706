//! Asks a model for its entries that span word boundaries, such as `e.g.` and `ad hoc`.

use super::spelling::fold_into;
use super::tokens::Kind;
use super::vocabulary::{Status, Vocabulary};
use crate::binary::{Direction, Letters};
use crate::lookup::Prefixes;
use crate::{Error, Model};

/// No entry is taken to be longer, which bounds the work at each word boundary.
const LONGEST_ENTRY: usize = 200;

pub struct Entries<'m> {
    prefixes: Prefixes<'m>,
    letters: Letters<'m>,
    pub has_phrases: bool,
    /// The ASCII marks that an entry could have.
    marks: Vec<char>,
    spelling: String,
}

/// What the entries that begin with some form may have next.
pub struct Onward<'e> {
    entries: &'e Entries<'e>,
    /// What follows could change how the form is cut into symbols.
    may_be_recut: bool,
}

impl Onward<'_> {
    pub fn opens_phrase(&self) -> bool {
        self.entries.has_phrases && self.entries.prefixes.may_go_on(self.entries.letters.code(' '))
    }

    /// False only if no entry goes on with `next`.
    pub fn may_read(&self, next: char) -> bool {
        let Entries { letters, prefixes, .. } = self.entries;
        letters.may_read(next)
            && (self.may_be_recut || letters.begins_multichar(next) || prefixes.may_go_on(letters.code(next)))
    }

    /// The ASCII marks for which `may_read` holds.
    pub fn marks(&self) -> impl Iterator<Item = char> {
        self.entries.marks.iter().copied().filter(|&mark| self.may_read(mark))
    }
}

impl<'m> Entries<'m> {
    pub fn new(model: &'m Model) -> Self {
        let table = model.table(Direction::Analyze);
        let (prefixes, letters) = (Prefixes::new(table), table.letters);
        let marks = ('!'..='~').filter(|&mark| mark.is_ascii_punctuation() && letters.may_read(mark)).collect();
        Entries { prefixes, letters, has_phrases: letters.reads(' '), marks, spelling: String::new() }
    }

    pub fn kind(&mut self, form: &str) -> Result<Kind, Error> {
        let opens_phrase = self.has_phrases && self.after(form)?.opens_phrase();
        Ok(Kind::of(form, opens_phrase))
    }

    /// Follows `form` as written, folded, and in lower case.
    pub fn after(&mut self, form: &str) -> Result<Onward<'_>, Error> {
        self.prefixes.forget();
        if form.len() > LONGEST_ENTRY {
            return Ok(Onward { entries: self, may_be_recut: false });
        }
        fold_into(form, &mut self.spelling);
        let folded = Some(&*self.spelling).filter(|&folded| folded != form);
        let lower = (!form.is_ascii()).then(|| form.to_lowercase());
        let lower = lower.as_deref().filter(|&lower| lower != form && lower != self.spelling);
        let mut may_be_recut = false;
        for spelling in [Some(form), folded, lower].into_iter().flatten() {
            self.prefixes.approach(spelling)?;
            may_be_recut |= spelling.chars().any(|letter| self.letters.begins_multichar(letter));
        }
        Ok(Onward { entries: self, may_be_recut })
    }

    /// As `longest`, for segments, of which an entry takes only those that the model may read.
    pub fn longest_in_run(
        &mut self,
        vocabulary: &mut Vocabulary,
        run: &str,
        start: usize,
        ends: &[usize],
    ) -> Result<usize, Error> {
        let starts = [&start].into_iter().chain(ends).take(LONGEST_ENTRY + 1);
        let count = starts.take_while(|&&from| run[from..].starts_with(|first| self.letters.may_read(first))).count();
        self.longest(vocabulary, run, start, &ends[..count])
    }

    /// The index in `ends` at which the longest entry from `start` ends, or 0.
    pub fn longest(
        &mut self,
        vocabulary: &mut Vocabulary,
        text: &str,
        start: usize,
        ends: &[usize],
    ) -> Result<usize, Error> {
        let ends = &ends[..ends.partition_point(|&end| end <= start + LONGEST_ENTRY)];
        let Some(&last) = ends.last().filter(|_| ends.len() > 1) else { return Ok(0) };
        let written = &text[start..last];
        let lower = written.starts_with(char::is_uppercase).then(|| written.to_lowercase());
        let mut best = 0;
        for spelling in [written].into_iter().chain(lower.as_deref().filter(|lower| lower.len() == written.len())) {
            self.prefixes.search(spelling)?;
            for index in self.prefixes.lengths.iter().filter_map(|length| ends.binary_search(&(start + length)).ok()) {
                if index > best && may_join(vocabulary, &text[start..ends[index]])? {
                    best = index;
                }
            }
        }
        Ok(best)
    }
}

fn may_join(vocabulary: &mut Vocabulary, form: &str) -> Result<bool, Error> {
    let word = vocabulary.word(form);
    let is_known = vocabulary.look_up(word)?.status == Status::Known;
    let mut categories = vocabulary.readings_of(word).map(|reading| vocabulary.readings[reading].category);
    Ok(is_known && categories.any(|category| vocabulary.categories.may_join(category)))
}
