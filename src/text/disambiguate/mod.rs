//! The third stage: of each token's readings, the one that suits its neighbours.
//!
//! A `Disambiguator` has its own costs, and all it does is set each token's choice. `rules` is the one that a model's
//! context file gives, and `pair_costs` has its tables. A model without any keeps the lightest reading of each word.

mod disambiguator;
mod pair_costs;
mod rules;

use std::sync::Arc;

pub use disambiguator::{Disambiguator, Goal};
use rules::ContextRules;

use crate::syntax::context::ContextFile;

/// The disambiguator that a model calls for.
pub fn of(rules: Arc<ContextFile>) -> Option<Box<dyn Disambiguator>> {
    if rules.pair_costs.is_empty() { None } else { Some(Box::new(ContextRules::new(rules))) }
}
