//! Apertium's dictionaries (`.dix`), and the lists of equivalent letters beside them (`.acx`).
//!
//! Both are XML. `xml` hands out its elements and text with their spans, and `reader` makes the `tree` of them.

mod reader;
mod tree;
mod xml;

pub use reader::{equivalent_letters, read};
pub use tree::{Atom, Dictionary, Entry, Item, Restriction, Section, Selection};
pub use xml::declared_encoding;
