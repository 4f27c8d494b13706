//! Running text: from characters to tokens with a lemma and tags, and on to what a job prints.
//!
//! ```text
//! text ─▶ segment ─▶ cohorts ─▶ choose ─▶ stop ─▶ write ─▶ bytes
//!            └─ words ─┘
//! ```
//!
//! `words/` knows each distinct word, and nothing of texts. `segment/` cuts a text into a `cohort` for each token,
//! `choose/` finds the reading that suits its neighbours, `stop/` marks stop words, and `write/` prints. No stage knows a
//! later one. `forms` says which spellings are the same word.
//!
//! A `pipeline` is shared by threads, and holds their `setup`. Each thread has a `processor`, which is the public face of
//! its `scratch`, which owns its `stages`. `token` has what the processor hands out. `find` and `units/` search text by
//! the model's entries alone, and `search/` gives the keys of a search index.

mod choose;
mod cohort;
mod find;
mod forms;
mod pipeline;
mod processor;
mod scratch;
mod search;
mod segment;
mod setup;
mod stages;
mod stop;
mod token;
mod units;
mod words;
pub(crate) mod write;

pub use pipeline::Pipeline;
pub use processor::TextProcessor;
pub use segment::Segmenter;
pub use stages::Detail;
pub use stop::StopList;
pub use token::{Reading, ReadingRef, Token, TokenRef};
pub use units::{Unit, UnitCutter, UnitGenerator};
pub use words::OwnWords;
pub(crate) use {segment::PlainCutter, setup::Options, units::UnitStyle, words::OutsideLexicons};
