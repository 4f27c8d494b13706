//! Finds the header of a table, below any titles, and the delimiter that it is written with.

use std::io::{self, BufRead};

use super::csv::{Columns, cells_of};

/// How many lines of titles may stand above the header.
const MAX_TITLE_LINES: usize = 20;
const MAX_HEADER_BYTES: usize = 1 << 20;
/// A comma is the likeliest within a cell, so it comes last.
const DELIMITERS: [u8; 4] = [b'\t', b';', b'|', b','];

/// The columns that the user has named, each by its heading or its number.
pub struct Wanted<'a> {
    pub text: &'a str,
    pub id: Option<&'a str>,
    pub language: Option<&'a str>,
    /// The heading of a column to add.
    pub added: Option<&'a str>,
    pub lacks_header: bool,
}

pub struct Header {
    pub columns: Columns,
    /// With any titles above it, and with the heading that is added.
    pub written: Vec<u8>,
    /// A row that was read, and turned out to be data.
    pub first_row: Vec<u8>,
}

/// One line as it is cut by some delimiter.
struct Row {
    delimiter: u8,
    cells: Vec<String>,
}

impl Row {
    /// By each delimiter, with the most cells first.
    fn readings(line: &str) -> Vec<Row> {
        let cut = |delimiter: u8| Row {
            delimiter,
            cells: cells_of(line, delimiter).iter().map(|cell| cell.trim().to_owned()).collect(),
        };
        let mut rows: Vec<Row> = DELIMITERS.into_iter().map(cut).filter(|row| row.cells.len() > 1).collect();
        rows.sort_by_key(|row| std::cmp::Reverse(row.cells.len()));
        rows.push(cut(b','));
        rows
    }

    fn named(&self, name: &str) -> Option<usize> {
        let in_any_case = || self.cells.iter().position(|heading| heading.to_lowercase() == name.trim().to_lowercase());
        self.cells.iter().position(|heading| heading == name).or_else(in_any_case)
    }

    fn numbered(&self, name: &str) -> Option<usize> {
        name.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < self.cells.len())
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn has_number(&self) -> bool {
        self.cells
            .iter()
            .any(|cell| cell.starts_with(|first: char| first.is_ascii_digit()) && cell.parse::<f64>().is_ok())
    }

    /// pandas numbers the columns of a table that has no names.
    fn is_numbering(&self) -> bool {
        self.cells.iter().rev().zip((0..self.cells.len()).rev()).all(|(cell, index)| *cell == index.to_string())
    }
}

/// Reads a row, whichever way its line ends, and over any line end within quotes.
fn read_row(input: &mut impl BufRead, bytes: &mut Vec<u8>) -> io::Result<()> {
    let mut is_quoted = false;
    let mut previous = b'\n';
    while let Some(&byte) = input.fill_buf()?.first().filter(|_| bytes.len() < MAX_HEADER_BYTES) {
        input.consume(1);
        bytes.push(byte);
        if byte == b'"' {
            is_quoted = !is_quoted && (DELIMITERS.contains(&previous) || b"\n\"".contains(&previous));
        }
        if !is_quoted && (byte == b'\n' || (byte == b'\r' && input.fill_buf()?.first() != Some(&b'\n'))) {
            break;
        }
        previous = byte;
    }
    Ok(())
}

pub fn read(input: &mut impl BufRead, wanted: &Wanted) -> io::Result<Header> {
    let mut written = Vec::new();
    // The fullest line since the start or since a blank one. A title has fewer cells than the header below it.
    let mut above: Option<Row> = None;
    let mut fullest: Vec<String> = Vec::new();
    for _ in 0..=MAX_TITLE_LINES {
        let start = written.len();
        read_row(input, &mut written)?;
        let mut rows = Row::readings(&String::from_utf8_lossy(&written[start..]));
        let is_number = wanted.text.parse::<usize>().is_ok();
        let may_be_header = |row: &&Row| above.as_ref().is_none_or(|title| title.filled() < row.filled());
        let by_name = rows.iter().filter(may_be_header).find_map(|row| Some((row, row.named(wanted.text)?)));
        let by_name = by_name.filter(|(row, _)| {
            !wanted.lacks_header && (!is_number || row.numbered(wanted.text).is_none() || row.is_numbering())
        });
        let by_number = || Some((&rows[0], rows[0].numbered(wanted.text).filter(|_| rows[0].filled() > 0)?));
        if let Some((row, text)) = by_name.or_else(by_number) {
            let column = |name| row.named(name).or(row.numbered(name)).ok_or_else(|| missing(name, &row.cells));
            let (id, language) = (wanted.id.map(column).transpose()?, wanted.language.map(column).transpose()?);
            let columns = Columns { delimiter: row.delimiter, text, id, language, count: row.cells.len() };
            let is_data = by_name.is_none() && (wanted.lacks_header || row.has_number());
            let first_row = if is_data { written.split_off(start) } else { Vec::new() };
            if let Some(heading) = wanted.added.filter(|_| !is_data) {
                if row.cells.iter().any(|own| own == heading) {
                    return Err(io::Error::other(format!("it has a column `{heading}` already")));
                }
                let header = String::from_utf8(written.split_off(start)).map_err(io::Error::other)?;
                columns.write_extended(&header, heading, &mut written);
            }
            return Ok(Header { columns, written, first_row });
        }
        let row = rows.swap_remove(0);
        if row.cells.len() > fullest.len() && row.filled() > 0 {
            fullest.clone_from(&row.cells);
        }
        if row.filled() == 0 {
            above = None;
        } else if above.as_ref().is_none_or(|title| title.filled() < row.filled()) {
            above = Some(row);
        }
    }
    Err(missing(wanted.text, &fullest))
}

fn missing(name: &str, header: &[String]) -> io::Error {
    let cause = if header.is_empty() {
        "it is empty".to_owned()
    } else {
        format!("its header seems to be: {}", header.join(", "))
    };
    io::Error::other(format!("it has no column `{name}`; {cause}"))
}
