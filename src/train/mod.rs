//! From a treebank to a model that chooses lemmas and tags in context. `learned/` has what it shares with the run time.
//!
//! `treebank` reads the files, and `corpus` numbers their forms, `tags` and rules. `counts` makes the tables from which
//! readings are proposed. `examples` proposes those of each sentence from the other nine tenths of the treebank, so that
//! the `chooser` meets unknown words as often as it will later. `tokens` learns how the treebank cuts its text, with
//! the rules of `splits`, its `sentences` and the usual `spacing`, as `decisions`. `lexicon` makes the transducer and the stop list. `export` gathers it all, with the words that are `ranked` and the
//! `guesses` that are scored ahead of time. The `trainer` runs all that, and `score` measures a model.

mod align;
mod chooser;
mod corpus;
mod counts;
mod decisions;
mod examples;
mod export;
mod folder;
mod guesses;
mod learner;
mod lexicon;
mod ranked;
mod score;
mod sentences;
mod spacing;
mod splits;
mod tags;
mod tokens;
mod trainer;
mod treebank;

pub use folder::{Part, files_of};
pub use score::{Accuracy, Mistake, Score};
pub use trainer::Trainer;
