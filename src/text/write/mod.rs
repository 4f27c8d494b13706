//! The last stage: cohorts to bytes.
//!
//! Each job and `format` has a `writer`. Those that `stem`, take out `stop_words` and list `terms` serve the processor
//! too. All copy `blocks` of fixed size, and keep what they print for a set of tags in `tag_texts`.
//! `answers` prints the result of exact lookup, in the notations of the same `apertium` and `cg`.
//! `places` leads from a text back to its marked-up source.

#[cfg(feature = "corpus")]
mod answers;
#[cfg(feature = "corpus")]
pub mod apertium;
mod blocks;
#[cfg(feature = "corpus")]
mod cg;
#[cfg(feature = "corpus")]
mod columns;
#[cfg(feature = "corpus")]
mod conllu;
#[cfg(feature = "corpus")]
mod format;
#[cfg(feature = "corpus")]
pub mod json;
#[cfg(feature = "corpus")]
mod lines;
#[cfg(feature = "corpus")]
mod places;
mod stem;
mod stop_words;
#[cfg(feature = "corpus")]
mod tag_texts;
mod terms;
#[cfg(feature = "corpus")]
mod writer;

pub use stem::StemWriter;
pub use stop_words::{leads_to_next, leans_on_next, write_without_stop_phrases};
pub use terms::TermFilter;
#[cfg(feature = "corpus")]
pub use {
    answers::{AnswerFormat, AnswerPrinter, AnswerStyle},
    cg::CohortStyle,
    format::{TokenFormat, TokenStyle},
    lines::{TermCounter, TermCounts, TermLines, TokenLines},
    places::{Places, Stretch},
    writer::{Id, Label, Origin, Printed, StopWordWriter, Writer},
};
