//! The matches of a model's surface language in a text: leftmost, longest, and not overlapping.

use std::ops::Range;

use super::forms::{Respelt, is_word_letter};
use super::segment::{EntryFinder, Leniency};
use crate::{Error, Model};

pub struct Finder<'m>(EntryFinder<'m>);

fn is_name_letter(letter: char) -> bool {
    is_word_letter(letter) || letter == '_'
}

impl<'m> Finder<'m> {
    pub fn new(model: &'m Model) -> Result<Self, Error> {
        Ok(Finder(EntryFinder::new(model, Leniency::Nothing)?))
    }

    /// As in grep, no match is empty or crosses a line end.
    pub fn matches(&mut self, text: &str, whole_words: bool) -> Result<Vec<Range<usize>>, Error> {
        let Some(composed) = Respelt::composed(text) else { return self.matches_as_written(text, whole_words) };
        let original = |offset| composed.original(offset).unwrap_or_else(|end| end);
        let found = self.matches_as_written(&composed.text, whole_words)?.into_iter();
        Ok(found.map(|range| original(range.start)..original(range.end)).filter(|range| !range.is_empty()).collect())
    }

    fn matches_as_written(&mut self, text: &str, whole_words: bool) -> Result<Vec<Range<usize>>, Error> {
        let mut found = Vec::new();
        let mut at = 0;
        let mut line_end = 0;
        while let Some(letter) = text[at..].chars().next() {
            if line_end <= at {
                let rest = &text.as_bytes()[at..];
                line_end = at + memchr::memchr3(b'\n', b'\r', 0, rest).unwrap_or(rest.len());
            }
            let mut length = 0;
            if !(whole_words && text[..at].ends_with(is_name_letter)) {
                self.0.search(&text[at..line_end])?;
                let ends_word = |length: &usize| !(whole_words && text[at + length..].starts_with(is_name_letter));
                length = self.0.found.iter().map(|entry| entry.length).rfind(ends_word).unwrap_or(0);
            }
            found.extend((length > 0).then_some(at..at + length));
            at += length.max(letter.len_utf8());
        }
        Ok(found)
    }
}
