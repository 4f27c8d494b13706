//! Of each token's readings, the one that suits its neighbours.
//!
//! A `chooser` narrows or orders cohorts. `viterbi` is one, and takes its costs from a model's context `rules` or from
//! its `trained` weights. A model without either keeps the lightest reading of each word.

mod chooser;
mod rules;
mod trained;
mod viterbi;

pub use chooser::{Chooser, Goal};
use rules::ContextRules;
use trained::TrainedWeights;
use viterbi::Viterbi;

use super::words::WordTable;
use crate::{Error, Model};

/// The choosers that a model calls for, in the order in which they run.
pub fn choosers_of<'m>(model: &'m Model, table: &WordTable) -> Result<Vec<Box<dyn Chooser + 'm>>, Error> {
    let rules = &model.conventions()?.context;
    let mut choosers: Vec<Box<dyn Chooser>> = Vec::new();
    if let Some((tagger, _)) = model.tagger()? {
        choosers.push(Box::new(Viterbi::new(TrainedWeights::new(tagger))));
    } else if !rules.pair_costs.is_empty() {
        choosers.push(Box::new(Viterbi::new(ContextRules::new(rules, table))));
    }
    Ok(choosers)
}
