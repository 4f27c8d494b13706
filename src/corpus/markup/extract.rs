//! The running text of a source, with the way back to it.

use std::ops::Range;

use crate::support::lines::offset_in;
use crate::text::write::{Places, Stretch};

/// Where text stands, which decides how it must be written to stay text.
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    /// Between the tags of HTML or XML.
    Element,
    CharacterData,
    Markdown,
}

/// What a stretch of the text is in the source.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Literal(Syntax),
    /// One character.
    Entity(Syntax),
    /// It is read, but must not change: a line end, the label of a link, or the blank that stands for code or a block.
    Fixed,
}

/// What is wrong with a source, and at which of its bytes.
pub struct Malformed {
    pub offset: usize,
    pub message: String,
}

pub struct Extract<'s> {
    pub source: &'s str,
    pub text: String,
    pub(super) stretches: Vec<Stretch>,
    /// That of each stretch.
    pub(super) kinds: Vec<Kind>,
    keeps_lines: bool,
}

impl<'s> Extract<'s> {
    pub(super) fn new(source: &'s str, keeps_lines: bool) -> Self {
        Extract { source, text: String::new(), stretches: Vec::new(), kinds: Vec::new(), keeps_lines }
    }

    pub fn places(&self) -> Places<'_> {
        Places { source: self.source, stretches: &self.stretches }
    }

    /// The parts of the text that the source has in one piece, without their outer blanks.
    pub fn literals(&self) -> impl Iterator<Item = Range<usize>> {
        let literals = self.stretches.iter().zip(&self.kinds).filter(|(_, kind)| matches!(kind, Kind::Literal(_)));
        let trimmed =
            literals.map(|(stretch, _)| self.text[stretch.text.clone()].trim()).filter(|text| !text.is_empty());
        trimmed.map(|text| offset_in(&self.text, text)..offset_in(&self.text, text) + text.len())
    }

    pub(super) fn push(&mut self, text: &str, source: Range<usize>, kind: Kind) {
        if text.is_empty() {
            return;
        }
        self.text.push_str(text);
        match self.stretches.last_mut() {
            Some(last)
                if matches!(kind, Kind::Literal(_))
                    && self.kinds.last() == Some(&kind)
                    && last.source.end == source.start =>
            {
                (last.text.end, last.source.end) = (self.text.len(), source.end);
            }
            _ => {
                self.stretches.push(Stretch { text: self.text.len() - text.len()..self.text.len(), source });
                self.kinds.push(kind);
            }
        }
    }

    /// Text that stands in the source as it is.
    pub(super) fn add_literal(&mut self, range: Range<usize>, kind: Kind) {
        let source = self.source;
        let mut start = range.start;
        for line in source[range].split_inclusive(['\n', '\r']) {
            let end = start + line.trim_end_matches(['\n', '\r']).len();
            self.push(&source[start..end], start..end, kind);
            start += line.len();
            if end < start {
                self.add_line_end(end);
            }
        }
    }

    pub(super) fn add_line_end(&mut self, at: usize) {
        if self.keeps_lines { self.push("\n", at..at, Kind::Fixed) } else { self.add_gap(at) }
    }

    /// `meaning` is what it stands for, if that is known.
    pub(super) fn add_entity(&mut self, range: Range<usize>, meaning: Option<&str>, syntax: Syntax) {
        match meaning {
            Some(letter) if letter.chars().count() == 1 && !letter.starts_with(char::is_control) => {
                self.push(letter, range, Kind::Entity(syntax));
            }
            _ => self.add_gap(range.start),
        }
    }

    /// Something that parts words, but not sentences.
    pub(super) fn add_gap(&mut self, at: usize) {
        if !self.text.is_empty() && !self.text.ends_with([' ', '\n']) {
            self.push(" ", at..at, Kind::Fixed);
        }
    }

    pub(super) fn end_block(&mut self, at: usize) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.push("\n\n", at..at, Kind::Fixed);
        }
    }
}
