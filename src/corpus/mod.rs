//! Batch jobs: records in, threads, printed formats out.
//!
//! `stream` cuts an input into chunks, gives them to threads, and writes the results in order. There are two kinds of
//! job for it. `word_job` looks up a word on each line. `text_job` finds the text in a file's `records/`, and does a
//! `task` with it, such as stemming. Both print through `format/`. `corpus` runs a text job over many `documents`.
//!
//! This folder uses the models and the text processor only through the crate's public API. So whatever a command does,
//! a user of the library could do too, and as fast.

mod apertium;
mod corpus;
mod coverage;
mod documents;
mod format;
mod generation;
mod lines;
mod memo;
mod packing;
mod problem;
mod ready_tokens;
mod records;
mod stream;
mod task;
mod terms;
mod text_job;
mod word_job;

pub use corpus::{Corpus, Destination};
pub use coverage::Coverage;
pub use documents::{Document, documents, read_text};
pub use format::{AnswerFormat, AnswerStyle, CohortStyle, TokenFormat, TokenStyle};
pub use generation::Formless;
pub use problem::{BatchError, Problem, Severity};
pub use records::TextSource;
pub use task::{FindOptions, Task};
pub use word_job::WordJob;

pub use apertium::StreamOptions;
pub use terms::{TermCounts, TermOptions};
pub use text_job::IdSource;
