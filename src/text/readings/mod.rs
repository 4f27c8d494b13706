//! The second stage: a word to its readings.
//!
//! An *analysis* is a string that the model gives, such as `cat+N+Pl`. A *reading* is that taken apart into a lemma, a
//! part of speech and features. The `reader` does this once for each distinct word: `spelling` finds the analyses under
//! the word's letter cases, `analysis` splits them at their `tags`, and the `store` keeps the result. A reading holds its lemma as an
//! `edit` of the word, so that words which inflect alike share their readings. `categories` applies those lines of the
//! context file that look at one reading alone. A trained model's readings are `learned` instead, with the help of its
//! `outside` lexicons.

mod analysis;
mod categories;
mod edit;
mod learned;
mod outside;
mod reader;
mod spelling;
mod store;
mod tags;

pub use analysis::SplitAnalysis;
pub use outside::OutsideLexicons;
pub use reader::Reader;
pub use spelling::{Cases, Status};
pub use store::{Lemmas, ReadingId, ReadingStore, Readings};
