//! One word to its answers.
//!
//! `word` has the public `Lookup`. It cuts the word into symbols (`input`) and gives it to `search`, which backtracks,
//! and is fastest on real words. If that meets a loop or too much ambiguity, `lattice` takes over, whose time is
//! polynomial in the length of the word, plus its answers. Both write their `output` into one buffer of `answers`.
//!
//! All walks but `search` move a `cursor`. Those that read more than one string are a `matcher`: `prefixes` finds the
//! words that a text begins with, and `spellings` a word in its other letter cases, which it tells apart by `folds`.

mod answers;
mod cursor;
mod folds;
mod input;
mod lattice;
mod matcher;
mod output;
mod prefixes;
mod search;
mod spellings;
mod stack;
#[cfg(all(test, feature = "compiler"))]
mod tests;
mod word;

pub use answers::{Answer, Answers};
pub(crate) use cursor::{Ahead, Cursor, Walker};
pub(crate) use folds::Folds;
pub(crate) use prefixes::Prefixes;
pub(crate) use spellings::{Marks, Spelling, Spellings};
pub use word::Lookup;
