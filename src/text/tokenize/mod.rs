//! The first stage: text to tokens and sentences, in time linear in the text.
//!
//! A *word* is a distinct string, numbered in the `vocabulary`, and a token is an `Occurrence` of one. A *run* is text
//! without blanks. `runs` defines the tokens: it cuts a run at Unicode's word boundaries (`segment`), joins what is one
//! of the model's `entries`, and splits clitics off. `sentences` and `lines` mark where sentences end. With a trained model, `recut` then
//! joins and splits tokens as its treebank does.
//!
//! That definition is too slow for every token, so the `tokenizer` takes a short cut. It finds the `atoms`, which are
//! stretches of letters and single marks, and `boundaries` learns before which characters an atom is certain to be a
//! token. Only the rest goes through `runs`.
//!
//! Each word has room for a note, which the tokenizer copies to its occurrences and never reads. The next stage keeps
//! the word's readings there, so that a known word takes one read of memory.

mod atoms;
mod boundaries;
mod entries;
mod lines;
mod occurrence;
mod recut;
mod runs;
mod segment;
mod sentences;
mod tokenizer;
mod vocabulary;

pub use lines::{LineEnds, settled_length};
pub use occurrence::{Occurrence, Part};
pub use recut::{Looks, Recutter};
pub use segment::{is_wordlike, segment};
pub use tokenizer::Tokenizer;
pub use vocabulary::Vocabulary;
