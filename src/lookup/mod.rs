//! One word to its answers.
//!
//! `word` has the public `Lookup`. It cuts the word into symbols (`input`) and gives it to `search`, which backtracks,
//! and is fastest on real words. If that meets a loop or too much ambiguity, `lattice` takes over, whose time is
//! polynomial in the length of the word, plus its answers. Both write into one buffer of `answers`.
//! `prefixes` finds the words that a text begins with, and `any_case` does so whatever their letter case.

mod answers;
mod any_case;
mod input;
mod lattice;
mod prefixes;
mod search;
mod word;

pub use answers::{Answer, Answers};
pub(crate) use any_case::{AnyCase, Beginning};
pub(crate) use prefixes::Prefixes;
pub use word::Lookup;
