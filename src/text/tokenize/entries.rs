//! What a model has to say about tokens: its entries that span word boundaries, such as `e.g.` and `ad hoc`, and the
//! clitics and prefixes of its context file.

use std::sync::Arc;

use hashbrown::HashMap;

use super::occurrence::Traits;
use crate::binary::{Direction, Letters};
use crate::lookup::Prefixes;
use crate::syntax::context::ContextFile;
use crate::text::case::{fold_into, folded};
use crate::{Error, Model};

/// No entry is taken to be longer, which bounds the work at each word boundary.
const LONGEST_ENTRY: usize = 200;

/// Says whether an entry that spans word boundaries may be one token. That depends on its readings.
pub type MayJoin<'a> = dyn FnMut(&str) -> Result<bool, Error> + 'a;

pub struct ModelEntries<'m> {
    prefixes: Prefixes<'m>,
    letters: Letters<'m>,
    rules: Arc<ContextFile>,
    /// Whether some entry has a space.
    pub has_phrases: bool,
    /// What `MayJoin` has answered so far.
    joins: HashMap<String, bool>,
    /// A buffer.
    spelling: String,
}

impl<'m> ModelEntries<'m> {
    pub fn new(model: &'m Model, rules: Arc<ContextFile>) -> Self {
        let table = model.table(Direction::Analyze);
        ModelEntries {
            prefixes: Prefixes::new(table),
            letters: table.letters,
            rules,
            has_phrases: table.letters.reads(' '),
            joins: HashMap::new(),
            spelling: String::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        const BYTES_AN_ANSWER: usize = 64;
        BYTES_AN_ANSWER * self.joins.len()
    }

    /// Whether this word keeps a hyphen and the word after it.
    pub fn is_prefix(&self, form: &str) -> bool {
        self.rules.prefixes.contains(&*folded(form))
    }

    /// The length of a word without its clitic.
    pub fn host_length(&self, form: &str) -> usize {
        let ContextFile { clitics, splits, .. } = &*self.rules;
        if clitics.is_empty() && splits.is_empty() {
            return form.len();
        }
        let lower = folded(form);
        let is_ending = |clitic: &&str| lower.len() > clitic.len() && lower.ends_with(clitic);
        let clitic = match splits.get(&*lower) {
            Some(&at) => lower.get(at..),
            None => clitics.iter().map(String::as_str).find(is_ending),
        };
        // Folding may change the number of bytes, so characters are counted.
        let start = clitic.and_then(|clitic| form.char_indices().nth_back(clitic.chars().count().checked_sub(1)?));
        start.map(|(at, _)| at).filter(|&at| at > 0).unwrap_or(form.len())
    }

    pub fn traits(&mut self, form: &str) -> Result<Traits, Error> {
        let opens_phrase = self.has_phrases && (self.goes_on(form, ' ')? || self.goes_on_folded(form, ' ')?);
        Ok(Traits { opens_phrase, ..Traits::of(form) })
    }

    /// False only if no entry begins with `form` and `next`, as written or in lower case.
    pub fn may_go_on(&mut self, form: &str, next: char) -> Result<bool, Error> {
        if next == '-' && self.is_prefix(form) {
            return Ok(true);
        }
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
        may_join: &mut MayJoin,
        run: &str,
        start: usize,
        ends: &[usize],
    ) -> Result<usize, Error> {
        let starts = [&start].into_iter().chain(ends).take(LONGEST_ENTRY + 1);
        let count = starts.take_while(|&&from| run[from..].starts_with(|first| self.letters.may_read(first))).count();
        self.longest(may_join, run, start, &ends[..count])
    }

    /// The index in `ends` at which the longest entry from `start` ends, or 0.
    pub fn longest(
        &mut self,
        may_join: &mut MayJoin,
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
                let entry = &text[start..ends[index]];
                if index > best && !self.joins.contains_key(entry) {
                    self.joins.insert(entry.to_owned(), may_join(entry)?);
                }
                if index > best && self.joins[entry] {
                    best = index;
                }
            }
        }
        Ok(best)
    }
}
