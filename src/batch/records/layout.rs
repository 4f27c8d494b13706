//! The two kinds of file with records.

use std::io::{self, BufRead};

use super::csv::Columns;
use super::field::Field;
use super::json;
use crate::batch::format;
use crate::batch::lines::whole_lines;

/// Where the user says that the text is.
#[derive(Clone)]
pub enum TextSource {
    WholeFile,
    JsonField(String),
    Column(String),
}

pub enum RecordLayout {
    /// The text is in this field of each line's object.
    JsonLines(String),
    Table(Columns),
}

impl RecordLayout {
    /// `None` for plain text. What stands before the first record is read into `head`.
    pub fn of(source: &TextSource, input: &mut impl BufRead, head: &mut Vec<u8>) -> io::Result<Option<RecordLayout>> {
        Ok(match source {
            TextSource::WholeFile => None,
            TextSource::JsonField(name) => Some(RecordLayout::JsonLines(name.clone())),
            TextSource::Column(name) => Some(RecordLayout::Table(Columns::read_header(input, name, head)?)),
        })
    }

    /// The length of the records that are known to have ended.
    pub fn whole_part(&self, bytes: &[u8]) -> usize {
        match self {
            RecordLayout::JsonLines(_) => whole_lines(bytes),
            RecordLayout::Table(columns) => {
                columns.records(bytes).take_while(|record| record.is_whole).last().map_or(0, |record| record.range.end)
            }
        }
    }

    /// Each with its line end.
    pub fn records<'b>(&self, bytes: &'b [u8]) -> Vec<&'b [u8]> {
        match self {
            RecordLayout::JsonLines(_) => bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r').collect(),
            RecordLayout::Table(columns) => columns.records(bytes).map(|record| &bytes[record.range]).collect(),
        }
    }

    /// `None` for a record without text. The error says what is wrong with the record.
    pub fn field(&self, record: &str) -> Result<Option<Field>, String> {
        match self {
            _ if record.trim().is_empty() => Ok(None),
            RecordLayout::JsonLines(name) => json::field(record, name),
            RecordLayout::Table(columns) => columns.field(record).map(Some),
        }
    }

    /// Writes a record with `text` in the place of its field.
    pub fn write_changed(&self, record: &str, field: &Field, text: &str, output: &mut Vec<u8>) {
        output.extend(record[..field.written.start].bytes());
        match self {
            RecordLayout::JsonLines(_) => format::json::string(text, output),
            RecordLayout::Table(columns) => {
                columns.write_cell(text, &field.text, &record[field.written.clone()], output)
            }
        }
        output.extend(record[field.written.end..].bytes());
    }
}
