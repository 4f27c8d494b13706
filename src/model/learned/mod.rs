//! What a trained model has learnt: how it lies in the file, and the features that it weighs. `train/` and `text/` both
//! use this folder, so that a word is seen alike when it is learnt and when it is analysed.
//!
//! The `inventory` numbers the tags and the `edit`s that turn a word into its lemma. A `map` has the counts of a treebank,
//! from which `candidates` makes a `proposal` of a word's readings, with guesses by `backoff` over its endings. `features`
//! describes those, by way of the word's `spelling`, and `ranking` scores them with the `weights`. `precedence` and
//! `pruning` drop some, and `compounds` marks the parts of their lemmas. That is the long way: most new words take their
//! guesses ready scored from the `guesser`.
//!
//! `cutting`, `syllables`, `splitting` and `sentence_ends` have the features by which text is cut. `tagger` opens all that in place.
//!
//! Every feature and key is a `hash`, so the functions here are part of the file format. A damaged file gives zeros
//! and empty strings, and so wrong answers, but no crash.

pub mod backoff;
pub mod candidates;
pub mod compounds;
pub mod cutting;
pub mod edit;
pub mod features;
pub mod guesser;
pub mod hash;
pub mod inventory;
pub mod map;
pub mod precedence;
pub mod proposal;
pub mod pruning;
pub mod ranking;
pub mod sentence_ends;
pub mod spelling;
pub mod splitting;
pub mod syllables;
pub mod tagger;
pub mod weights;
