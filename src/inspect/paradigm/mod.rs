//! The forms of a word, laid out as a grammar book would.
//!
//! ```
//! let english = lemmaton::Model::load("en")?;
//! let tables = lemmaton::paradigm::Inflector::new(&english).paradigms("mice")?;
//! assert_eq!(tables[0].to_string(), "mouse (noun)\n  singular  mouse\n  plural    mice\n");
//! # Ok::<(), lemmaton::Error>(())
//! ```

// `analysis` cuts an analysis into text and tags, and `tags` says what each tag means. `search` walks the generation
// table for the forms of a stem. `entry` gives each form its values, `fold` leaves out what a table does not show,
// `layout` makes rows and columns of the rest, and `table` prints them. The `inflector` runs all that.

mod analysis;
mod entry;
mod fold;
mod inflector;
mod layout;
mod search;
mod table;
mod tags;

pub(super) use analysis::is_tag_symbol;
pub use inflector::Inflector;
pub use table::{Paradigm, Row, Section};
