//! CSV (RFC 4180) and its kin with semicolons or tabs. Cells are found in place, so that the others stay byte for byte.

use std::io::{self, BufRead};
use std::ops::Range;

use super::field::Field;

/// How many lines of titles may stand above the header.
const MAX_TITLE_LINES: usize = 20;
const MAX_HEADER_BYTES: usize = 1 << 20;
/// A longer record is taken for a quote that was never closed.
const MAX_RECORD_BYTES: usize = 256 << 20;

#[derive(Clone, Copy)]
pub struct Columns {
    delimiter: u8,
    wanted: usize,
    /// How many cells the header has.
    count: usize,
}

pub struct Record {
    /// With its line end.
    pub range: Range<usize>,
    pub is_whole: bool,
}

fn unquote(cell: &str) -> String {
    cell.strip_prefix('"')
        .and_then(|inside| inside.strip_suffix('"'))
        .map_or_else(|| cell.to_owned(), |inside| inside.replace("\"\"", "\""))
}

/// Reads a line, whichever way it ends.
fn read_line(input: &mut impl BufRead, bytes: &mut Vec<u8>) -> io::Result<()> {
    while let Some(&byte) = input.fill_buf()?.first().filter(|_| bytes.len() < MAX_HEADER_BYTES) {
        input.consume(1);
        bytes.push(byte);
        if byte == b'\n' || (byte == b'\r' && input.fill_buf()?.first() != Some(&b'\n')) {
            break;
        }
    }
    Ok(())
}

impl Columns {
    /// Reads up to the end of the header, into `head`. `name` may also be a number, counted from 1.
    pub fn read_header(input: &mut impl BufRead, name: &str, head: &mut Vec<u8>) -> io::Result<Columns> {
        let mut widest = Vec::new();
        for _ in 0..=MAX_TITLE_LINES {
            let start = head.len();
            read_line(input, head)?;
            let line = String::from_utf8_lossy(&head[start..]);
            let headings = |delimiter: u8| -> (u8, Vec<String>) {
                let cells = Columns { delimiter, wanted: 0, count: 0 }.cells(&line).into_iter();
                (delimiter, cells.map(|cell| unquote(line[cell].trim()).trim().to_owned()).collect())
            };
            let (delimiter, headings) =
                [b'\t', b';', b','].map(headings).into_iter().max_by_key(|(_, cells)| cells.len()).unwrap_or_default();
            let exact = headings.iter().position(|heading| heading == name);
            let named = exact
                .or_else(|| headings.iter().position(|heading| heading.to_lowercase() == name.trim().to_lowercase()));
            let numbered = name
                .parse::<usize>()
                .ok()
                .filter(|number| (1..=headings.len()).contains(number))
                .map(|number| number - 1);
            if let Some(wanted) = named.or(numbered) {
                return Ok(Columns { delimiter, wanted, count: headings.len() });
            }
            widest = if headings.len() > widest.len() { headings } else { widest };
        }
        let cause = match widest.join(", ") {
            header if header.is_empty() => "it is empty".to_owned(),
            header => format!("its header seems to be: {header}"),
        };
        Err(io::Error::other(format!("it has no column `{name}`; {cause}")))
    }

    /// The end of the cell that begins at `start`. A quote counts only at the start of a cell.
    fn cell_end(&self, bytes: &[u8], start: usize) -> usize {
        let mut at = start;
        while bytes.get(at) == Some(&b'"') {
            // Tab-separated files often do not quote at all, so there a quote that closes no cell is a character.
            let closing = memchr::memchr(b'"', &bytes[at + 1..]).map(|length| at + length + 2);
            let closes_cell = |end: &usize| {
                bytes.get(*end).is_none_or(|next| b"\t\r\n\"".contains(next)) && !bytes[at..*end].contains(&b'\t')
            };
            match closing {
                _ if self.delimiter == b'\t' && closing.filter(closes_cell).is_none() => break,
                Some(end) => at = end,
                None => return bytes.len(),
            }
        }
        memchr::memchr3(self.delimiter, b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length)
    }

    fn cells(&self, record: &str) -> Vec<Range<usize>> {
        let bytes = record.as_bytes();
        let mut cells = Vec::new();
        let mut start = 0;
        loop {
            let end = self.cell_end(bytes, start);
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
            let mut end = self.cell_end(bytes, start);
            while bytes.get(end) == Some(&self.delimiter) {
                end = self.cell_end(bytes, end + 1);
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
        let too_few = || {
            format!("the text should be in cell {}, but this record ends with cell {}", self.wanted + 1, cells.len())
        };
        let written = cells.get(self.wanted).ok_or_else(too_few)?.clone();
        Ok(Field { text: unquote(&record[written.clone()]), written })
    }

    /// A spreadsheet would run a cell that begins like a formula, so one that our change makes so gets an apostrophe.
    pub(super) fn write_cell(&self, text: &str, old: &str, old_cell: &str, output: &mut Vec<u8>) {
        let is_formula = |text: &str| text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']);
        let guard = if is_formula(text) && !(is_formula(old) && old.starts_with(text)) { "'" } else { "" };
        let has_quote =
            if self.delimiter == b'\t' { text.starts_with('"') && !old.starts_with('"') } else { text.contains('"') };
        let is_enclosed = old_cell.starts_with('"') && (self.delimiter != b'\t' || !old.starts_with('"'));
        let adds_delimiter = text.contains(char::from(self.delimiter)) && !old.contains(char::from(self.delimiter));
        if is_enclosed || has_quote || adds_delimiter || text.contains(['\n', '\r']) {
            output.extend(format!("\"{guard}{}\"", text.replace('"', "\"\"")).bytes());
        } else {
            output.extend(guard.bytes().chain(text.bytes()));
        }
    }
}
