//! The third stage: of each token's readings, the one that suits its neighbours.
//!
//! A `Disambiguator` has its own costs, and all it does is set each token's choice. `rules` is the one that a model's
//! context file gives, and `pair_costs` has its tables. `learned` is that of a trained model.
//! A model without any keeps the lightest reading of each word.

mod disambiguator;
mod learned;
mod pair_costs;
mod rules;

use std::sync::Arc;

pub use disambiguator::{Disambiguator, Goal};
use learned::LearnedChooser;
use rules::ContextRules;

use crate::model::learned::tagger::Tagger;
use crate::syntax::context::ContextFile;

/// The disambiguator that a model calls for.
pub fn of<'m>(rules: Arc<ContextFile>, tagger: Option<Tagger<'m>>) -> Option<Box<dyn Disambiguator + 'm>> {
    match tagger {
        Some(tagger) => Some(Box::new(LearnedChooser::new(tagger))),
        None if rules.pair_costs.is_empty() => None,
        None => Some(Box::new(ContextRules::new(rules))),
    }
}
