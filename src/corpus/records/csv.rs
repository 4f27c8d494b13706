//! CSV (RFC 4180) and its kin with semicolons or tabs. Cells are found in place, so that the others stay byte for byte.

use std::ops::Range;

use super::field::Field;
use crate::text::write::Id;

/// A longer record is taken for a quote that was never closed.
const MAX_RECORD_BYTES: usize = 256 << 20;

#[derive(Clone, Copy)]
pub struct Columns {
    pub(super) delimiter: u8,
    pub(super) text: usize,
    pub(super) id: Option<usize>,
    pub(super) language: Option<usize>,
    /// How many cells the header has.
    pub(super) count: usize,
}

pub struct Record {
    /// With its line end.
    pub range: Range<usize>,
    pub is_whole: bool,
}

/// The inside of a cell that is quoted as a whole. In `"a" and "b"`, the quotes are text.
fn quoted_part(cell: &str) -> Option<&str> {
    cell.strip_prefix('"')?.strip_suffix('"').filter(|inside| inside.split("\"\"").all(|part| !part.contains('"')))
}

pub fn unquote(cell: &str) -> String {
    quoted_part(cell).map_or_else(|| cell.to_owned(), |inside| inside.replace("\"\"", "\""))
}

/// Those of one line, without their quotes.
pub fn cells_of(line: &str, delimiter: u8) -> Vec<String> {
    Columns::parted_by(delimiter).cells(line).into_iter().map(|cell| unquote(line[cell].trim())).collect()
}

impl Columns {
    /// Enough to cut a header into cells.
    pub(super) fn parted_by(delimiter: u8) -> Columns {
        Columns { delimiter, text: 0, id: None, language: None, count: 0 }
    }

    /// Whether quotes may hold a tab in the record that `bytes` begin with: they must, if its line has too many.
    fn has_spare_tabs(&self, bytes: &[u8]) -> bool {
        let line = || &bytes[..memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())];
        self.delimiter == b'\t' && self.count > 0 && memchr::memchr_iter(b'\t', line()).count() >= self.count
    }

    /// The end of the cell that begins at `start`. A quote counts only at the start of a cell.
    fn cell_end(&self, bytes: &[u8], start: usize, has_spare_tabs: bool) -> usize {
        let mut at = start;
        while bytes.get(at) == Some(&b'"') {
            // Tab-separated files often do not quote at all, so there a quote that closes no cell is a character.
            let closing = memchr::memchr(b'"', &bytes[at + 1..]).map(|length| at + length + 2);
            let closes_cell = |end: &usize| {
                bytes.get(*end).is_none_or(|next| b"\t\r\n\"".contains(next))
                    && (has_spare_tabs || !bytes[at..*end].contains(&b'\t'))
            };
            match closing {
                _ if self.delimiter == b'\t' && closing.filter(closes_cell).is_none() => break,
                Some(end) => at = end,
                None => return bytes.len(),
            }
        }
        memchr::memchr3(self.delimiter, b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length)
    }

    pub(super) fn cells(&self, record: &str) -> Vec<Range<usize>> {
        let bytes = record.as_bytes();
        let mut cells = Vec::new();
        let has_spare_tabs = self.has_spare_tabs(bytes);
        let mut start = 0;
        loop {
            let end = self.cell_end(bytes, start, has_spare_tabs);
            cells.push(start..end);
            if bytes.get(end) != Some(&self.delimiter) {
                return cells;
            }
            start = end + 1;
        }
    }

    pub fn records<'a>(&'a self, bytes: &'a [u8]) -> impl Iterator<Item = Record> + 'a {
        let mut start = 0;
        std::iter::from_fn(move || {
            bytes.get(start)?;
            let has_spare_tabs = self.has_spare_tabs(&bytes[start..]);
            let mut end = self.cell_end(bytes, start, has_spare_tabs);
            while bytes.get(end) == Some(&self.delimiter) {
                end = self.cell_end(bytes, end + 1, has_spare_tabs);
            }
            let (line_end, is_whole) = match bytes[end..] {
                [] => (0, end - start > MAX_RECORD_BYTES),
                [b'\r'] => (1, false),
                [b'\r', b'\n', ..] => (2, true),
                _ => (1, true),
            };
            let range = start..end + line_end;
            start = range.end;
            Some(Record { range, is_whole })
        })
    }

    pub(super) fn field(&self, record: &str) -> Result<Field, String> {
        let mut cells = self.cells(record);
        // A lone column shows no delimiter, so a comma outside quotes is text.
        if self.count == 1 && !record.starts_with('"') {
            cells[0].end = cells[cells.len() - 1].end;
            cells.truncate(1);
        }
        let is_unclosed = |cell: &Range<usize>| {
            record[cell.clone()].starts_with('"') && record[cell.clone()].matches('"').count() % 2 == 1
        };
        if self.delimiter != b'\t' && cells.iter().any(is_unclosed) {
            return Err("a quote in this record is never closed".to_owned());
        }
        if cells.iter().skip(self.count).any(|cell| !record[cell.clone()].trim().is_empty()) {
            return Err(format!(
                "this record has {} cells, but the header only {}; are quotes missing?",
                cells.len(),
                self.count
            ));
        }
        let too_few =
            || format!("the text should be in cell {}, but this record ends with cell {}", self.text + 1, cells.len());
        let written = cells.get(self.text).ok_or_else(too_few)?.clone();
        let value = |index: usize| cells.get(index).map(|cell| unquote(&record[cell.clone()])).unwrap_or_default();
        let (id, language) = (self.id.map(value).map(Id::of_text), self.language.map(value));
        Ok(Field { text: Some(unquote(&record[written.clone()])), written, id, lacks_id: false, language })
    }

    /// Writes a row with `text` in a new cell after the header's last.
    pub(super) fn write_extended(&self, record: &str, text: &str, output: &mut Vec<u8>) {
        let cells = self.cells(record);
        let is_lone_text = self.count == 1 && cells.len() > 1 && !record.starts_with('"');
        let last = if is_lone_text { cells.len() } else { cells.len().min(self.count) };
        let (own, rest) = record.split_at(cells[last - 1].end);
        let wider = Columns { count: self.count + 1, ..*self };
        if self.count == 1 && quoted_part(own).is_none() && own.contains([char::from(self.delimiter), '"']) {
            // Beside another column, the delimiters within the text need quotes.
            output.extend(format!("\"{}\"", own.replace('"', "\"\"")).bytes());
        } else {
            output.extend(own.bytes());
        }
        output.extend(std::iter::repeat_n(self.delimiter, 1 + self.count.saturating_sub(cells.len())));
        wider.write_cell(text, "", "", output);
        output.extend(rest.bytes());
    }

    /// A spreadsheet would run a cell that begins like a formula, so one that our change makes so gets an apostrophe.
    pub(super) fn write_cell(&self, text: &str, old: &str, old_cell: &str, output: &mut Vec<u8>) {
        let is_formula = |text: &str| text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']);
        let guard = if is_formula(text) && !(is_formula(old) && old.starts_with(text)) { "'" } else { "" };
        let has_quote =
            if self.delimiter == b'\t' { text.starts_with('"') && !old.starts_with('"') } else { text.contains('"') };
        // A row of one empty cell would be a blank line, which readers skip.
        let is_enclosed = quoted_part(old_cell).is_some() || (self.count == 1 && text.trim().is_empty());
        let adds_delimiter = text.contains(char::from(self.delimiter)) && !old.contains(char::from(self.delimiter));
        if is_enclosed || has_quote || adds_delimiter || text.contains(['\n', '\r']) {
            output.extend(format!("\"{guard}{}\"", text.replace('"', "\"\"")).bytes());
        } else {
            output.extend(guard.bytes().chain(text.bytes()));
        }
    }
}
