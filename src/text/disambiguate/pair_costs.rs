//! What two readings in a row cost by the context rules.
//!
//! A rule has a left and a right pattern. Readings that match the same left patterns are alike as the first of a pair,
//! and likewise on the right. There are few such sets of patterns, so the costs of all pairs of sets fit a small table.

use std::sync::Arc;

use crate::support::interner::SliceInterner;
use crate::syntax::context::{ContextFile, Facts};

/// The numbers of the sets of rules that a reading matches as their left pattern, and as their right one.
#[derive(Clone, Copy)]
pub struct Matches {
    pub as_left: u32,
    pub as_right: u32,
}

pub struct PairCosts {
    rules: Arc<ContextFile>,
    left_sets: SliceInterner<u32>,
    right_sets: SliceInterner<u32>,
    /// By the right set and then the left one. A row is filled when it is needed.
    rows: Vec<Vec<f32>>,
    cells: usize,
}

impl PairCosts {
    pub fn new(rules: Arc<ContextFile>) -> PairCosts {
        let (left_sets, right_sets) = (SliceInterner::default(), SliceInterner::default());
        PairCosts { rules, left_sets, right_sets, rows: Vec::new(), cells: 0 }
    }

    pub fn bytes(&self) -> usize {
        size_of::<f32>() * self.cells + self.left_sets.bytes() + self.right_sets.bytes()
    }

    pub fn matches(&mut self, facts: &Facts) -> Matches {
        let mut as_left = Vec::new();
        let mut as_right = Vec::new();
        for (rule, number) in self.rules.pair_costs.iter().zip(0..) {
            if rule.left.matches(facts) {
                as_left.push(number);
            }
            if rule.right.matches(facts) {
                as_right.push(number);
            }
        }
        let matches = Matches { as_left: self.left_sets.intern(&as_left), as_right: self.right_sets.intern(&as_right) };
        self.rows.resize(self.right_sets.len() as usize, Vec::new());
        matches
    }

    /// What each left set costs before a reading.
    #[inline]
    pub fn before(&mut self, reading: Matches) -> &[f32] {
        if self.rows[reading.as_right as usize].len() < self.left_sets.len() as usize {
            self.fill_row(reading.as_right);
        }
        &self.rows[reading.as_right as usize]
    }

    #[cold]
    fn fill_row(&mut self, right: u32) {
        let row = &mut self.rows[right as usize];
        let as_right = self.right_sets.get(right);
        for left in row.len() as u32..self.left_sets.len() {
            let both = self.left_sets.get(left).iter().filter(|rule| as_right.binary_search(rule).is_ok());
            row.push(both.map(|&rule| self.rules.pair_costs[rule as usize].cost).sum());
            self.cells += 1;
        }
    }
}
