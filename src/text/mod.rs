//! Running text and batches of words: tokens, readings, stop words, corpora and output formats.

mod atoms;
mod boundaries;
mod categories;
mod choice;
mod edit;
mod entries;
mod find;
mod paradigms;
mod processor;
pub mod reading;
pub mod rules;
mod runs;
mod segment;
mod sentences;
mod spelling;
mod stop_words;
mod tokens;
mod vocabulary;

pub use processor::{Reading, TextProcessor, Token};
pub use stop_words::StopList;

#[cfg(feature = "cli")]
pub mod answer_format;
#[cfg(feature = "cli")]
pub mod batch;
#[cfg(feature = "cli")]
pub mod corpus;
#[cfg(feature = "cli")]
pub mod coverage;
#[cfg(feature = "cli")]
pub mod escape;
#[cfg(feature = "cli")]
pub mod memo;
#[cfg(feature = "cli")]
pub mod task;
#[cfg(feature = "cli")]
pub mod token_format;
#[cfg(feature = "cli")]
pub mod word_job;
