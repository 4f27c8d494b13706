//! The workbench: tools that look at a grammar or a transducer, and give typed results.
//!
//! `why/`, `check/` and `explain/` read the plan of a `Grammar`, since they speak of its entries and rules. The others
//! need only a `Transducer`: `diff` compares two, `words` lists its pairs, `arden` turns it
//! into an expression, and `draw/` into a picture. `expectations` holds a model to a file of expected forms.
//!
//! `paradigm/` lays out the forms of a word, straight from a model, and `corpus_diff` compares two on a text.
//!
//! The compiler knows nothing of this folder, and nothing here prints.

pub mod arden;
mod check;
#[cfg(feature = "cli")]
pub mod corpus_diff;
pub mod diff;
pub mod draw;
#[cfg(feature = "cli")]
pub mod expectations;
pub mod explain;
mod lemma;
pub mod listing;
pub mod paradigm;
pub mod samples;
mod select;
mod why;
mod words;

pub use diff::{Comparison, Difference, Operand};
pub use select::{near_start, paths_of};
pub use why::{Claim, Finding, Step};
pub use words::{Pair, Words};
