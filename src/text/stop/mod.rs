//! Stop words: a `list` of them with its `phrases`, and the `finder` that marks them among cohorts.
//!
//! `languages` has the lists for models without one, and `nouns` helps to spare what only looks like a stop word.

mod finder;
mod languages;
mod list;
mod nouns;
mod phrases;

pub use finder::StopFinder;
pub use list::StopList;
pub use nouns::{IsNoun, NounRows};
