//! The two kinds of file with records.

use std::io::{self, BufRead};
use std::sync::OnceLock;

use super::csv::Columns;
use super::field::Field;
use super::{header, json};
use crate::support::lines::whole_lines;
use crate::text::write;

/// Where the user says that the text is.
#[derive(Clone, Default)]
pub enum TextSource {
    #[default]
    WholeFile,
    JsonField(String),
    Column(String),
    /// By its number, in a table that has no header.
    ColumnWithoutHeader(String),
}

/// The fields or columns that the user has named besides those of the text and of the id.
#[derive(Clone, Default)]
pub struct OtherFields {
    /// It names each record's model.
    pub language: Option<String>,
    /// It is added, and takes the result.
    pub added: Option<String>,
}

/// What has been read to find the layout.
#[derive(Default)]
pub struct Head {
    /// What stands before the first record.
    pub titles: Vec<u8>,
    pub first_record: Vec<u8>,
}

/// A field that the user has named. Some records may lack it; if all do, its name is wrong.
pub struct NamedField {
    name: String,
    complaint: OnceLock<String>,
    is_found: OnceLock<()>,
}

impl NamedField {
    fn new(name: &str) -> NamedField {
        NamedField { name: name.to_owned(), complaint: OnceLock::new(), is_found: OnceLock::new() }
    }

    fn note(&self, record: &str, has_it: bool) {
        if has_it {
            self.is_found.get_or_init(|| ());
        } else {
            self.complaint.get_or_init(|| json::lacking(record, &self.name));
        }
    }

    fn complaint(&self) -> Option<&str> {
        self.complaint.get().filter(|_| self.is_found.get().is_none()).map(String::as_str)
    }
}

pub struct JsonFields {
    text: NamedField,
    id: Option<NamedField>,
    language: Option<NamedField>,
    added: Option<String>,
}

pub enum RecordLayout {
    JsonLines(JsonFields),
    Table(Columns),
}

impl RecordLayout {
    /// `None` for plain text. `id` names the field or column that each record goes by.
    pub fn of(
        source: &TextSource,
        id: Option<&str>,
        others: &OtherFields,
        input: &mut impl BufRead,
    ) -> io::Result<(Option<RecordLayout>, Head)> {
        let (language, added) = (others.language.as_deref(), others.added.as_deref());
        match source {
            TextSource::WholeFile => Ok((None, Head::default())),
            TextSource::JsonField(name) => {
                let fields = JsonFields {
                    text: NamedField::new(name),
                    id: id.map(NamedField::new),
                    language: language.map(NamedField::new),
                    added: others.added.clone(),
                };
                Ok((Some(RecordLayout::JsonLines(fields)), Head::default()))
            }
            TextSource::Column(name) | TextSource::ColumnWithoutHeader(name) => {
                let lacks_header = matches!(source, TextSource::ColumnWithoutHeader(_));
                let header = header::read(input, &header::Wanted { text: name, id, language, added, lacks_header })?;
                Ok((
                    Some(RecordLayout::Table(header.columns)),
                    Head { titles: header.written, first_record: header.first_row },
                ))
            }
        }
    }

    /// What is wrong with the file as a whole, once all its records have been read.
    pub fn complaint(&self) -> Option<&str> {
        let RecordLayout::JsonLines(fields) = self else { return None };
        [&fields.text].into_iter().chain(&fields.id).chain(&fields.language).find_map(NamedField::complaint)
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

    /// `None` for a blank line. The error says what is wrong with the record.
    pub fn field(&self, record: &str) -> Result<Option<Field>, String> {
        match self {
            _ if record.trim().is_empty() => Ok(None),
            RecordLayout::Table(columns) => columns.field(record).map(Some),
            RecordLayout::JsonLines(fields) => {
                let [id, language] = [&fields.id, &fields.language].map(|field| Some(&*field.as_ref()?.name));
                let others = json::OtherNames { id, language, added: fields.added.as_deref() };
                let field = json::field(record, &fields.text.name, others)?;
                fields.text.note(record, !field.written.is_empty());
                fields.id.iter().for_each(|id| id.note(record, !field.lacks_id));
                fields.language.iter().for_each(|language| language.note(record, field.language.is_some()));
                Ok(Some(field))
            }
        }
    }

    /// Writes a record with `text` in the field or column that is added.
    pub fn write_extended(&self, record: &str, field: &Field, text: &str, output: &mut Vec<u8>) {
        match self {
            RecordLayout::JsonLines(fields) => {
                let name = fields.added.as_deref().unwrap_or_default();
                json::write_extended(record, name, field.text.as_ref().map(|_| text), output);
            }
            RecordLayout::Table(columns) => columns.write_extended(record, text, output),
        }
    }

    /// Writes a record with `text` in the place of its field.
    pub fn write_changed(&self, record: &str, field: &Field, text: &str, output: &mut Vec<u8>) {
        output.extend(record[..field.written.start].bytes());
        match self {
            RecordLayout::JsonLines(_) => write::json::string(text, output),
            RecordLayout::Table(columns) => columns.write_cell(
                text,
                field.text.as_deref().unwrap_or_default(),
                &record[field.written.clone()],
                output,
            ),
        }
        output.extend(record[field.written.end..].bytes());
    }
}
