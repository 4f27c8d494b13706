//! A file's text, with its lines and its marks. The protocol counts columns in units of UTF-16.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use lsp_types::Position;

use super::marking::{Mark, marks};
use super::words::Language;
use crate::compile::language_name;
use crate::syntax::unescape;

const BLOCK: usize = 128;

pub struct Document {
    pub text: Arc<str>,
    pub language: Option<Language>,
    line_starts: Vec<usize>,
    /// How many units of UTF-16 come before each block of `BLOCK` bytes, so that a column takes no longer in a long line.
    block_units: Vec<usize>,
    marks: OnceLock<Vec<Mark>>,
}

/// Each character counts at its first byte, and one of four bytes takes two units.
fn utf16_units(bytes: &[u8]) -> usize {
    bytes.iter().map(|&byte| usize::from(!(0x80..0xC0).contains(&byte)) + usize::from(byte >= 0xF0)).sum()
}

impl Document {
    pub fn new(path: &Path, text: Arc<str>) -> Document {
        let language = Language::named(language_name(path, &text));
        let line_starts = [0].into_iter().chain(memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1)).collect();
        let mut block_units = vec![0];
        for block in text.as_bytes().chunks(BLOCK) {
            block_units.push(block_units[block_units.len() - 1] + utf16_units(block));
        }
        Document { text, language, line_starts, block_units, marks: OnceLock::new() }
    }

    pub fn marks(&self) -> &[Mark] {
        self.marks.get_or_init(|| self.language.map(|language| marks(language, &self.text)).unwrap_or_default())
    }

    /// What a mark is called in any language: without quotes and escapes.
    pub fn name_at(&self, range: &Range<usize>) -> Cow<'_, str> {
        let written = self.text[range.clone()].trim_matches('"');
        let escape = self.language.map_or('%', Language::escape);
        if written.contains(escape) { unescape(written, escape).to_string().into() } else { written.into() }
    }

    /// Where a line begins, and its text. Lines count from 0.
    fn line(&self, number: usize) -> (usize, &str) {
        let start = self.line_starts.get(number).copied().unwrap_or(self.text.len());
        (start, self.text[start..].lines().next().unwrap_or_default())
    }

    pub fn position(&self, offset: usize) -> Position {
        let units_before =
            |at: usize| self.block_units[at / BLOCK] + utf16_units(&self.text.as_bytes()[at - at % BLOCK..at]);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        Position::new(line as u32, (units_before(offset) - units_before(self.line_starts[line])) as u32)
    }

    pub fn start_of_line_at(&self, offset: usize) -> usize {
        self.line_starts[self.line_starts.partition_point(|&start| start <= offset) - 1]
    }

    pub fn range(&self, range: &Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(range.start), self.position(range.end))
    }

    pub fn offset(&self, position: Position) -> usize {
        let (start, line) = self.line(position.line as usize);
        let mut units = 0;
        let is_before = |letter: &char| {
            units += letter.len_utf16();
            units <= position.character as usize
        };
        start + line.chars().take_while(is_before).map(char::len_utf8).sum::<usize>()
    }

    /// For a line and a column of the compiler's, which count characters from 1.
    pub fn offset_of_column(&self, line: usize, column: usize) -> usize {
        let (start, text) = self.line(line.saturating_sub(1));
        start + text.chars().take(column.saturating_sub(1)).map(char::len_utf8).sum::<usize>()
    }
}
