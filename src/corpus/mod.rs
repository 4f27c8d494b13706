//! Whole jobs on files: records in, threads, printed formats out. It is what the text commands run.
//!
//! A [`Job`] says what to do and print, and a [`Corpus`] where the text is.

// `stream` gives the `chunks` of an input to threads, whose results an `ordered` writer takes. There are two kinds of
// job for it. `word_job` looks up a word on each line. `text_job` finds the text in a file's `records/`, and has a
// `runner` do a `task` with it, such as stemming. A `pass` runs a text job over many `documents`.
// `markup/` takes the text out of tags, `languages` has the models that records name, and `word_files` the user's words.

mod chunks;
mod coverage;
mod documents;
mod files;
mod generation;
mod job;
mod languages;
mod markup;
mod memo;
mod ordered;
mod packing;
mod pass;
mod problem;
mod ready_tokens;
mod records;
mod runner;
mod stream;
mod superblanks;
mod task;
mod text_job;
mod word_files;
mod word_job;

pub use files::Corpus;
pub use job::Job;
pub use markup::Markup;
pub use problem::Remark;

pub use crate::text::write::TokenFormat;
pub(crate) use crate::text::write::{AnswerFormat, AnswerStyle, CohortStyle, TermCounts, TokenStyle};
pub(crate) use {
    coverage::Coverage,
    documents::read_text,
    files::Destination,
    generation::Formless,
    problem::{BatchError, Problem, Severity},
    records::TextSource,
    task::{FindOptions, Task, TermOptions},
    text_job::IdSource,
    word_files::{is_word_list, read_word_list},
    word_job::WordJob,
};
