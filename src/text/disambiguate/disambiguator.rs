//! What every way of choosing among readings has in common.

use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::text::readings::{ReadingStore, Readings};
use crate::text::tokenize::Occurrence;

/// What the choice is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// A choice that changes no lemma may be spared.
    Lemmas,
    Tags,
}

/// The bounds are those that the public `TextProcessor`, which holds one, is released with.
pub trait Disambiguator: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Sets the choice of each token. The store is the same from call to call, and only grows.
    fn choose(&mut self, store: &ReadingStore, tokens: &mut [Occurrence<Readings>], goal: Goal);

    /// What it remembers of earlier texts.
    fn bytes(&self) -> usize;
}
