//! The costs that a model's context rules give.
//!
//! A rule has a left and a right pattern. Readings that match the same left patterns are alike as the first of a pair,
//! and likewise on the right. So a pair costs what the rules in both sets do.

use super::viterbi::{Candidate, Costs};
use crate::support::shared_map::Lease;
use crate::syntax::context::{Capitals, ContextFile, Facts};
use crate::text::cohort::Cohort;
use crate::text::words::{WordTable, rule_sets};

pub struct ContextRules<'m> {
    rules: &'m ContextFile,
    edge: Candidate,
}

impl<'m> ContextRules<'m> {
    pub fn new(rules: &'m ContextFile, table: &WordTable) -> Self {
        let edge =
            Facts { class: "", features: "", form: "", lemma: "", capitals: Capitals::Edge, lemma_has_capital: false };
        let [as_left, as_right] = rule_sets(table, rules, &edge, &mut Lease::default());
        ContextRules { rules, edge: Candidate::edge(as_left, as_right) }
    }
}

impl Costs for ContextRules<'_> {
    fn edge(&self) -> Candidate {
        self.edge
    }

    fn beam(&self) -> Option<f32> {
        None
    }

    #[inline]
    fn add_candidates(&mut self, table: &WordTable, cohorts: &[Cohort], index: usize, candidates: &mut Vec<Candidate>) {
        let readings = table.row(cohorts[index].row).readings.iter().enumerate();
        candidates.extend(readings.map(|(place, reading)| Candidate::new(reading, place, reading.weight)));
    }

    #[cold]
    fn of_pair(&self, table: &WordTable, as_left: u32, as_right: u32) -> f32 {
        let (left, right) = (&table.rule_sets[0][as_left as usize], &table.rule_sets[1][as_right as usize]);
        let both = left.iter().filter(|rule| right.binary_search(rule).is_ok());
        both.map(|&rule| self.rules.pair_costs[rule as usize].cost).sum()
    }
}
