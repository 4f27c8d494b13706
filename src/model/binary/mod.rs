//! The `.lmt` file: its layout, its writer and its readers. `docs/format.md` shows the bytes.
//!
//! A file is made to be searched where it lies, without being unpacked. It has a `header` and two tables, one for each
//! direction. `letters` cuts a word into a table's symbols, and `table` reads its nodes; `lookup/` does the searching.
//! `write/` makes a file of a `Transducer`, and `recover` gets the transducer back.
//!
//! Opening checks the header alone. Every later read is bounds-checked, and gives `None` where a file is damaged.

mod fields;
mod header;
mod letters;
mod mapping;
#[cfg(feature = "compiler")]
mod recover;
mod table;
#[cfg(feature = "compiler")]
mod write;

pub use fields::{u32_at, u64_at};
pub use header::{CONVENTIONS, Direction, Header, MAGIC, TAGGER, TAGGER_OF_VERSION_3, is_foma_model};
pub use letters::{END, Letters, NEVER, OTHER};
pub use mapping::Bytes;
#[cfg(feature = "compiler")]
pub use recover::recover;
pub use table::{ACCEPT, Node, Record, Table};
#[cfg(feature = "compiler")]
pub use write::write;
