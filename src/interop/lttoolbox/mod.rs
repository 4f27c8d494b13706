//! The binaries of `lt-comp`: the letters, the tags, a list of pairs, and a transducer for each section.
//!
//! A number takes one to four bytes, of which the first two bits say how many. Files before lttoolbox 3.5 have no
//! header and no weights.
//!
//! `read` and `write` turn bytes into a `file` and back. `split` makes one of a single transducer, and `print` gives
//! its text.

mod file;
mod print;
mod read;
mod split;
mod write;

pub use file::File;
pub use read::{is_binary, read};
pub use write::numbered_arcs;
