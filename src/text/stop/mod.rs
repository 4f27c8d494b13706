//! Stop words: a `list` of them, and the `finder` that marks them among cohorts.

mod finder;
mod list;

pub use finder::StopFinder;
pub use list::StopList;
