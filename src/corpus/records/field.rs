//! The text of a record, and what the record goes by.

use std::ops::Range;

#[derive(Default)]
pub struct Field {
    /// Without quotes and escapes; `None` if it is absent or null.
    pub text: Option<String>,
    /// Where it stands within the record, with its quotes.
    pub written: Range<usize>,
    /// If one was asked for by name.
    pub id: Option<Id>,
}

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
