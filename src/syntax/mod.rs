//! The parsers, one module to a language. Each turns text into a tree whose parts remember their spans.
//!
//! They know nothing of automata or files: `compile/languages/` gives the trees their meaning. `regex/` is shared by
//! scripts, lexc and `.gram`, and `scan` has the small pieces that all of them need, such as blanks and escapes.
//! A parser goes on after an error where it can, so that one run finds several.

pub mod context;
#[cfg(feature = "compiler")]
pub mod dix;
#[cfg(feature = "compiler")]
pub mod fsa;
#[cfg(feature = "compiler")]
pub mod gram;
#[cfg(feature = "compiler")]
pub mod hunspell;
#[cfg(feature = "compiler")]
pub mod lexc;
#[cfg(feature = "compiler")]
pub mod lexd;
#[cfg(feature = "compiler")]
pub mod pair_strings;
#[cfg(feature = "compiler")]
pub mod regex;
#[cfg(feature = "compiler")]
mod scan;
#[cfg(feature = "compiler")]
pub mod script;
pub mod stop_list;
#[cfg(feature = "compiler")]
pub mod table;
#[cfg(feature = "compiler")]
pub mod textbook;
#[cfg(feature = "compiler")]
pub mod twolc;

#[cfg(feature = "compiler")]
pub use scan::unescape;

/// The help of each report on a script that foma or HFST may well run. The toolbox hands such a script over to them.
pub const LEFT_TO_THE_PEERS: &str = "if foma or HFST has this, only they can carry it out";

#[cfg(feature = "cli")]
pub mod yaml;
