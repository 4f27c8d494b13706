//! The operators of the Xerox calculus and the rule formalisms, built on the algorithms of `automaton/`.
//!
//! Each file adds methods to `Algebra`, for one operator or a family of them. The two kinds of rule have a folder each:
//! `replace/` builds a transducer for a rule, and `two_level/` applies a whole set of rules to a lexicon. `flags`
//! eliminates flag diacritics. Nothing here knows how a grammar is written: `plan/op.rs` says which operator calls what.

mod contain;
mod equal_parts;
mod extract;
mod flags;
mod functional;
mod interleave;
mod merge;
mod priority;
mod quotient;
mod realign;
pub mod replace;
mod reshape;
mod restrict;
mod reweight;
mod substitute;
pub mod two_level;

pub use flags::flags_set_apart;
pub use reshape::LoopsAt;
pub use reweight::Reweighting;
pub use substitute::Relabelling;
