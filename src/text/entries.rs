//! Asks a model for its entries that span word boundaries, such as `e.g.` and `ad hoc`.

use super::spelling::fold_into;
use super::tokens::Kind;
use super::vocabulary::Vocabulary;
use crate::binary::{Direction, Letters};
use crate::lookup::Prefixes;
use crate::{Error, Model};

/// No entry is taken to be longer, which bounds the work at each word boundary.
const LONGEST_ENTRY: usize = 200;

pub struct Entries<'m> {
    prefixes: Prefixes<'m>,
    letters: Letters<'m>,
    pub has_phrases: bool,
    spelling: String,
}

impl<'m> Entries<'m> {
    pub fn new(model: &'m Model) -> Self {
        let table = model.table(Direction::Analyze);
        let (prefixes, letters) = (Prefixes::new(table), table.letters);
        Entries { prefixes, letters, has_phrases: letters.reads(' '), spelling: String::new() }
    }

    pub fn kind(&mut self, form: &str) -> Result<Kind, Error> {
        let opens_phrase = self.has_phrases && (self.goes_on(form, ' ')? || self.goes_on_folded(form, ' ')?);
        Ok(Kind::of(form, opens_phrase))
    }

    /// False only if no entry begins with `form` and `next`, as written or in lower case.
    pub fn may_go_on(&mut self, form: &str, next: char) -> Result<bool, Error> {
        if !self.letters.may_read(next) || !form.starts_with(|first| self.letters.may_read(first)) {
            return Ok(false);
        }
        let has_lower = form.starts_with(char::is_uppercase);
        // What follows `next` could change how the text is cut into symbols.
        let begins_symbol = |letter: char| self.letters.begins_multichar(letter);
        Ok(form
            .chars()
            .chain([next])
            .any(|letter| begins_symbol(letter) || (has_lower && letter.to_lowercase().any(begins_symbol)))
            || self.goes_on(form, next)?
            || (has_lower && self.goes_on_in_lower_case(form, next)?))
    }

    fn goes_on(&mut self, form: &str, next: char) -> Result<bool, Error> {
        self.spelling.clear();
        self.spelling.push_str(form);
        self.reads_on(next)
    }

    fn goes_on_folded(&mut self, form: &str, next: char) -> Result<bool, Error> {
        fold_into(form, &mut self.spelling);
        Ok(self.spelling != form && self.reads_on(next)?)
    }

    fn goes_on_in_lower_case(&mut self, form: &str, next: char) -> Result<bool, Error> {
        if form.is_ascii() { self.goes_on_folded(form, next) } else { self.goes_on(&form.to_lowercase(), next) }
    }

    fn reads_on(&mut self, next: char) -> Result<bool, Error> {
        self.spelling.push(next);
        self.prefixes.reads_all(&self.spelling)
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
    let paradigm = vocabulary.look_up(word)?;
    Ok(vocabulary.paradigms.may_join(paradigm))
}
