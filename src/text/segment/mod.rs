//! The first stage: text to tokens and sentences, in time linear in the text. The `cutter` runs one of three segmenters.
//!
//! **Unicode's boundaries.** A *run* is text without blanks. `runs` defines the tokens: it cuts a run into `pieces` at
//! Unicode's word boundaries, joins what is one of the model's `entries`, and splits off the clitics that the `clitic_sieve` lets through. `phrases` joins over
//! spaces. That definition is too slow for every token, so `unicode` takes a short cut. It finds the `atoms`, which are
//! stretches of letters and single marks, and `boundaries` works out before which characters an atom is certain to be a
//! token. Only the rest goes through `runs`.
//!
//! **A treebank's cuts.** `treebank` joins and splits those tokens as a model has learnt to, from what `plain` showed it,
//! and `treebank_ends` corrects the ends of its sentences.
//!
//! **The longest match.** `longest` asks only the model's entries.
//!
//! The `finder` finds entries for all three, and `lines` and `sentences` mark where sentences end. Last, `own`
//! makes one token of each of the user's own words.

mod atoms;
mod boundaries;
mod clitic_sieve;
mod cutter;
mod entries;
mod finder;
mod lines;
mod longest;
mod own;
mod phrases;
mod pieces;
mod plain;
mod runs;
mod sentences;
mod treebank;
mod treebank_ends;
mod unicode;

pub use cutter::{Cutter, Segmenter};
pub use finder::{EntryFinder, Leniency};
pub use lines::{LineEnds, settled_length};
pub use longest::LongestMatch;
pub use own::OwnJoiner;
pub use plain::PlainCutter;
