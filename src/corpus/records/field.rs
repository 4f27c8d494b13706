//! The text of a record, and what the record goes by.

use std::ops::Range;

use crate::text::write::Id;

#[derive(Default)]
pub struct Field {
    /// Without quotes and escapes; `None` if it is absent or null.
    pub text: Option<String>,
    /// Where it stands within the record, with its quotes.
    pub written: Range<usize>,
    /// If one was asked for by name.
    pub id: Option<Id>,
    /// Whether the record has no such field at all.
    pub lacks_id: bool,
    /// What the record has in the field that names its model, if there is such a field.
    pub language: Option<String>,
}
