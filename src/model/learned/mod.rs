//! What a trained model has learnt: how it lies in the file, and the features that it weighs. `train/` and `text/` both
//! use this folder, so that a word is seen alike when it is learnt and when it is analysed.
//!
//! The `inventory` numbers the tags and the `edit`s that turn a word into its lemma. A `map` has the counts of a treebank,
//! from which `candidates` proposes the readings of a word. `features` describes those, by way of the word's `spelling`,
//! and `ranking` scores them with the `weights`. `cutting` has the features by which tokens are joined and split.
//! `tagger` opens all that in place.
//!
//! Every feature and key is a `hash`, so the functions here are part of the file format. A damaged file gives zeros
//! and empty strings, and so wrong answers, but no crash.

pub mod candidates;
pub mod cutting;
pub mod edit;
pub mod features;
pub mod hash;
pub mod inventory;
pub mod map;
pub mod ranking;
pub mod spelling;
pub mod tagger;
pub mod weights;
