//! Finds the lexical units of a text, and their analyses.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::recase::in_case_of;
use super::sections::{Sections, Spacing};
use crate::lookup::{AnyCase, Beginning};
use crate::support::spelling_tags::GUESS;
use crate::support::text_interner::TextInterner;
use crate::text::case::small;
use crate::{Direction, Error, Lookup, Model};

/// No entry is taken to be longer, which bounds the work at each place.
const LONGEST_ENTRY: usize = 1000;
const MAX_REMEMBERED_BYTES: usize = 8 << 20;

/// The length and the spacing of the longest entry at some place.
type Longest = Option<(usize, Spacing)>;

/// What is known of a text by its first words.
#[derive(Clone, Copy)]
enum Start {
    Settles(Longest),
    /// An entry may go on after them.
    IsOpen,
}

/// An entry of the model within a text, or a word that the model lacks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// Its bytes in the text.
    pub range: Range<usize>,
    /// Whether it is an entry.
    pub is_known: bool,
    /// Whether the model wants a space beside it.
    pub spacing: Spacing,
}

/// Cuts text into the lexical units of an Apertium stream: at each place, the longest entry that ends where a word
/// does. A capital in the text also matches a small letter.
///
/// ```
/// let model = lemmaton::Compiler::new().source("a.txt", "ad\nad hoc\nl'").compile(["a.txt"])?.model;
/// let mut cutter = model.unit_cutter()?;
/// assert_eq!(cutter.next_unit("(Ad hoc)", 0)?.map(|unit| unit.range), Some(1..7));
/// assert_eq!(cutter.analyses("Ad hoc")?, ["Ad hoc"]);
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct UnitCutter<'m> {
    entries: AnyCase<'m>,
    analyzer: Lookup<'m>,
    /// Only a model from lttoolbox has them.
    sections: Option<Sections>,
    keeps_case: bool,
    most_analyses: usize,
    most_weights: usize,
    /// The first words of the texts so far, each up to a space. `None` if a symbol could span that space.
    starts: Option<TextInterner>,
    known: Vec<Start>,
}

impl Model {
    /// Cuts text as `lt-proc` does. [`UnitCutter`] has an example.
    pub fn unit_cutter(&self) -> Result<UnitCutter<'_>, Error> {
        let sections = self.attachment("sections").map(|text| Sections::parse(text).ok_or(Error::Damaged));
        Ok(UnitCutter {
            entries: AnyCase::new(self.table(Direction::Analyze), small),
            analyzer: self.analyzer(),
            sections: sections.transpose()?,
            keeps_case: false,
            most_analyses: usize::MAX,
            most_weights: usize::MAX,
            starts: self.symbols().all(|symbol| symbol == " " || !symbol.contains(' ')).then(TextInterner::default),
            known: Vec::new(),
        })
    }

    /// Whether it has rules for tokens or a guesser, which a [`TextProcessor`](crate::TextProcessor) uses and a
    /// [`UnitCutter`] does not.
    pub fn has_text_rules(&self) -> bool {
        self.is_trained() || self.attachment("context").is_some() || self.symbols().any(|symbol| symbol == GUESS)
    }
}

impl UnitCutter<'_> {
    /// Leaves each lemma in the letter case that the model has, as `lt-proc -w` does.
    #[must_use]
    pub fn in_dictionary_case(self) -> Self {
        UnitCutter { keeps_case: true, ..self }
    }

    /// Gives only so many analyses of a unit, and only those of so many different weights, lightest first.
    #[must_use]
    pub fn keeping_best(self, most_analyses: usize, most_weights: usize) -> Self {
        UnitCutter { most_analyses, most_weights, ..self }
    }

    /// The first unit that begins at the byte `start` of `text`, or later.
    pub fn next_unit(&mut self, text: &str, mut start: usize) -> Result<Option<Unit>, Error> {
        while let Some(first) = text[start..].chars().next() {
            if !matches!(first, ' ' | '\n') {
                let rest = &text[start..];
                if let Some((length, spacing)) = self.longest_entry(rest)? {
                    return Ok(Some(Unit { range: start..start + length, is_known: true, spacing }));
                }
                let length = rest.find(|letter| !self.is_letter(letter)).unwrap_or(rest.len());
                if length > 0 {
                    return Ok(Some(Unit {
                        range: start..start + length,
                        is_known: false,
                        spacing: Spacing::AsWritten,
                    }));
                }
            }
            start += first.len_utf8();
        }
        Ok(None)
    }

    /// The analyses of a unit, each once, in the letter case of `form`.
    pub fn analyses(&mut self, form: &str) -> Result<Vec<String>, Error> {
        let mut analyses: Vec<(String, f32)> = Vec::new();
        if form.contains(char::is_uppercase) {
            self.entries.search(form)?;
            for entry in self.entries.found.iter().filter(|entry| entry.length == form.len()) {
                // lt-proc leaves an entry alone that has the capitals itself, and hfst-proc does not.
                let keeps_case = self.keeps_case || (self.sections.is_some() && !entry.is_folded());
                for answer in self.analyzer.lookup(&String::from_iter(entry.spelling(form, small)))?.iter() {
                    let analysis = if keeps_case { answer.output.to_owned() } else { in_case_of(form, answer.output) };
                    if analyses.iter().all(|(known, _)| *known != analysis) {
                        analyses.push((analysis, answer.weight));
                    }
                }
            }
            analyses.sort_by(|a, b| a.1.total_cmp(&b.1));
        } else {
            analyses.extend(self.analyzer.lookup(form)?.iter().map(|answer| (answer.output.to_owned(), answer.weight)));
        }
        let light_enough: usize = analyses.chunk_by(|a, b| a.1 == b.1).take(self.most_weights).map(<[_]>::len).sum();
        Ok(analyses.into_iter().take(light_enough.min(self.most_analyses)).map(|(analysis, _)| analysis).collect())
    }

    /// `analysis` with the capitals of `form`, as a stream has it.
    pub fn in_case_of(&self, form: &str, analysis: &str) -> String {
        if self.keeps_case { analysis.to_owned() } else { in_case_of(form, analysis) }
    }

    #[inline]
    fn is_letter(&self, letter: char) -> bool {
        match &self.sections {
            Some(sections) => sections.is_letter(letter),
            None => letter.is_alphanumeric() || is_combining_mark(letter),
        }
    }

    fn longest_entry(&mut self, text: &str) -> Result<Longest, Error> {
        let mut end = text.len().min(LONGEST_ENTRY);
        while !text.is_char_boundary(end) {
            end -= 1;
        }
        let mut searched = None;
        for space in memchr::memchr_iter(b' ', &text.as_bytes()[..end]) {
            let Some(starts) = &mut self.starts else { break };
            if starts.bytes() > MAX_REMEMBERED_BYTES {
                *starts = TextInterner::default();
                self.known.clear();
            }
            let number = starts.intern(&text[..=space]) as usize;
            if number == self.known.len() {
                self.known.push(Start::IsOpen);
                let longest = searched.map_or_else(|| self.search(text, end), Ok)?;
                searched = Some(longest);
                if self.entries.reach <= space {
                    self.known[number] = Start::Settles(longest);
                }
            }
            if let Start::Settles(longest) = self.known[number] {
                return Ok(longest);
            }
        }
        searched.map_or_else(|| self.search(text, end), Ok)
    }

    fn search(&mut self, text: &str, end: usize) -> Result<Longest, Error> {
        self.entries.search(&text[..end])?;
        let mut longest_first = self.entries.found.iter().rev().filter(|entry| entry.length > 0);
        Ok(longest_first.find_map(|entry| Some((entry.length, self.spacing_of(entry, text)?))))
    }

    /// `None` if the entry may not end there.
    fn spacing_of(&self, entry: &Beginning, text: &str) -> Option<Spacing> {
        let (form, rest) = text.split_at(entry.length);
        let ends_word = !rest.starts_with(|next| self.is_letter(next));
        match &self.sections {
            Some(sections) => {
                sections.spacing_of(|| entry.spelling(text, small)).or(ends_word.then_some(Spacing::AsWritten))
            }
            None => (ends_word || !form.ends_with(|last| self.is_letter(last))).then_some(Spacing::AsWritten),
        }
    }
}
