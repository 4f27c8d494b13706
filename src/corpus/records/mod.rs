//! Finds the text within a record of JSON Lines or CSV, and puts a changed text in its place.
//!
//! A record is never parsed and written again: its other bytes are copied, so that nothing else in it can change.

mod csv;
mod field;
mod header;
mod json;
mod layout;

pub use csv::cells_of;
pub use field::Field;
pub use layout::{OtherFields, RecordLayout, TextSource};
