//! What every printed format has in common.

use std::borrow::Cow;
use std::ops::Range;

use super::places::Places;
use super::stem::StemWriter;
use super::stop_words::write_without_stop_phrases;
use crate::support::lines::line_count;
use crate::text::cohort::{Cohort, Passage};

/// What a record goes by.
#[derive(Clone)]
pub struct Id {
    /// With no tab and no line end, so that it fits a column.
    pub text: String,
    /// As a JSON value, in which a number stays a number.
    pub json: String,
}

impl Id {
    pub fn of_text(text: String) -> Id {
        Id { json: serde_json::Value::from(text.as_str()).to_string(), text: text.replace(['\t', '\n', '\r'], " ") }
    }
}

/// What each result is printed with, so that it can be joined back to its input.
#[derive(Clone, Copy)]
pub enum Label<'a> {
    Nothing,
    Record(&'a Id),
    /// The file, and the line on which its sentence begins.
    Line,
}

/// Where a passage stands in its input.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub file: &'a str,
    /// Of its first byte, counted from 1 and from 0.
    pub line: usize,
    pub offset: usize,
    /// Whether it begins within a line, because that was too long to be held whole.
    pub continues_line: bool,
    /// Whether it is one field of a record, and not a stretch of plain text.
    pub is_record: bool,
    /// Whether it is one sentence whose tokens are already cut, each on a line.
    pub is_tokenized: bool,
    pub label: Label<'a>,
    /// For a stream of lexical units: each space of the passage that stands for formatting, and that formatting.
    pub superblanks: &'a [(usize, &'a str)],
    /// If the passage was taken out of markup. Lines and offsets are those of the source.
    pub places: Option<Places<'a>>,
}

impl<'a> Origin<'a> {
    /// The input that `text` is, or was taken from.
    pub fn source<'t>(&self, text: &'t str) -> &'t str
    where
        'a: 't,
    {
        self.places.map_or(text, |places| places.source)
    }

    /// Where a part of the passage stands in its `source`.
    #[inline]
    pub fn place_of(&self, range: Range<usize>) -> Range<usize> {
        match self.places {
            Some(places) => places.start(range.start)..places.end(range.end),
            None => range,
        }
    }

    /// What the given line goes by.
    pub fn id_at(&self, line: usize) -> Option<Cow<'a, Id>> {
        match self.label {
            Label::Nothing => None,
            Label::Record(id) => Some(Cow::Borrowed(id)),
            Label::Line => Some(Cow::Owned(Id::of_text(format!("{}:{line}", self.file)))),
        }
    }

    /// Calls `write` with each sentence and what it goes by.
    #[inline]
    pub fn by_sentence<'p>(&self, passage: Passage<'p>, mut write: impl FnMut(&'p [Cohort], Option<&Id>)) {
        let mut counted = 0;
        let mut line = self.line;
        for sentence in passage.sentences() {
            if let Label::Line = self.label {
                let start = self.place_of(sentence[0].range()).start;
                line += line_count(&self.source(passage.text).as_bytes()[counted..start]);
                counted = start;
            }
            write(sentence, self.id_at(line).as_deref());
        }
    }
}

/// The output for a chunk of input, with what can only be settled once all before it is known.
#[derive(Default)]
pub struct Printed {
    pub bytes: Vec<u8>,
    /// The places in `bytes` that get a running number.
    pub serials: Vec<usize>,
    /// Whether its last line of terms is not ended. If the next chunk goes on with it, that begins with a space.
    pub ends_within_line: bool,
}

/// Prints cohorts in one format. Each thread has its own.
pub trait Writer: Send {
    fn write(&mut self, passage: Passage, origin: &Origin, output: &mut Printed);
}

impl Writer for StemWriter {
    fn write(&mut self, passage: Passage, _: &Origin, output: &mut Printed) {
        self.write_stems(passage, &mut output.bytes);
    }
}

pub struct StopWordWriter {
    pub replacement: Option<String>,
}

impl Writer for StopWordWriter {
    fn write(&mut self, passage: Passage, _: &Origin, output: &mut Printed) {
        write_without_stop_phrases(passage, self.replacement.as_deref(), &mut output.bytes);
    }
}
