//! Keys for a search index: one for each word, which depends on its spelling and on nothing else.
//!
//! Indexes store keys, so those of one model file must stay the same in every release. That is why this folder cuts text
//! by a small rule of its own, and not with a segmenter that may learn more. The `cutter` finds words, `normal` takes
//! away all that does not count, and `keys` asks the model for the lemma of what is left.

mod cutter;
mod keys;
mod normal;

pub use cutter::SearchCutter;
