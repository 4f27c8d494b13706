//! The text of a record.

use std::ops::Range;

pub struct Field {
    /// Without quotes and escapes.
    pub text: String,
    /// Where it stands within the record, with its quotes.
    pub written: Range<usize>,
}
