//! Chooses the sequence of readings with the least sum of weights and context costs (Viterbi 1967).
//!
//! Nothing reaches past a token with one reading, so the stretches between such tokens are settled one by one.

use std::sync::Arc;

use super::disambiguator::{Disambiguator, Goal};
use super::pair_costs::{Matches, PairCosts};
use crate::support::selection::Selection;
use crate::syntax::context::{Capitals, ContextFile, Facts};
use crate::text::readings::{Lemmas, ReadingStore, Readings};
use crate::text::tokenize::Occurrence;

pub struct ContextRules {
    pair_costs: PairCosts,
    /// Of the start or the end of a sentence.
    edge: Matches,
    by_category: Vec<Matches>,
    /// With its weight, this is all that the choice needs of a reading.
    by_reading: Vec<(Matches, f32)>,
    /// A cell for each reading of each token in the current stretch.
    trellis: Vec<Cell>,
    open: Selection,
}

#[derive(Clone, Copy)]
struct Cell {
    /// The least up to here, and the cell of the previous token that gives it.
    cost: f32,
    previous: u32,
    as_left: u32,
    choice: u8,
}

impl Disambiguator for ContextRules {
    fn choose(&mut self, store: &ReadingStore, tokens: &mut [Occurrence<Readings>], goal: Goal) {
        self.learn_new_readings(store);
        let is_open = |token: &Occurrence<Readings>| match goal {
            Goal::Lemmas => token.note.lemmas == Lemmas::Several,
            Goal::Tags => token.note.count > 1,
        };
        let mut open = std::mem::take(&mut self.open);
        let mut settled = 0;
        for &index in open.of(tokens.iter().map(is_open)) {
            if index >= settled {
                settled = self.settle_round(tokens, index);
            }
        }
        self.open = open;
    }

    fn bytes(&self) -> usize {
        self.pair_costs.bytes() + size_of_val(&self.by_category[..]) + size_of_val(&self.by_reading[..])
    }
}

impl ContextRules {
    pub fn new(rules: Arc<ContextFile>) -> ContextRules {
        let mut pair_costs = PairCosts::new(rules);
        ContextRules {
            edge: pair_costs.matches(&Facts {
                class: "",
                features: "",
                form: "",
                lemma: "",
                capitals: Capitals::Edge,
                lemma_has_capital: false,
            }),
            pair_costs,
            by_category: Vec::new(),
            by_reading: Vec::new(),
            trellis: Vec::new(),
            open: Selection::default(),
        }
    }

    fn learn_new_readings(&mut self, store: &ReadingStore) {
        for facts in store.categories.facts_from(self.by_category.len()) {
            self.by_category.push(self.pair_costs.matches(&facts));
        }
        for (category, weight) in store.weighted_from(self.by_reading.len()) {
            self.by_reading.push((self.by_category[category.index()], weight));
        }
    }

    fn matches_of_fixed(&self, token: &Occurrence<Readings>) -> Matches {
        let (matches, _) = self.by_reading[token.note.chosen().index()];
        matches
    }

    /// Settles the stretch that holds the token at `index`, and returns where it ends.
    fn settle_round(&mut self, tokens: &mut [Occurrence<Readings>], index: usize) -> usize {
        let is_fixed = |token: &Occurrence<Readings>| token.note.count == 1;
        let bound = tokens[..index].iter().rposition(|token| token.ends_sentence || is_fixed(token));
        let before = match bound {
            Some(at) if !tokens[at].ends_sentence => self.matches_of_fixed(&tokens[at]),
            _ => self.edge,
        };
        self.trellis.clear();
        self.trellis.push(Cell { cost: 0.0, previous: 0, as_left: before.as_left, choice: 0 });

        let start = bound.map_or(0, |at| at + 1);
        let mut end = start;
        // Where the cells of the last token begin.
        let mut column = 0;
        let after = loop {
            let token = &tokens[end];
            let next_column = self.trellis.len();
            for (reading, choice) in token.note.all().zip(0..) {
                let (matches, weight) = self.by_reading[reading.index()];
                let (cost, best) = cheapest(&self.trellis[column..next_column], self.pair_costs.before(matches));
                let previous = column as u32 + best;
                self.trellis.push(Cell { cost: cost + weight, previous, as_left: matches.as_left, choice });
            }
            end += 1;
            column = next_column;
            match tokens.get(end).filter(|_| !token.ends_sentence) {
                None => break self.edge,
                Some(next) if is_fixed(next) => break self.matches_of_fixed(next),
                Some(_) => {}
            }
        };

        let (_, best) = cheapest(&self.trellis[column..], self.pair_costs.before(after));
        let mut cell = self.trellis[column + best as usize];
        for token in tokens[start..end].iter_mut().rev() {
            token.note.choice = cell.choice;
            cell = self.trellis[cell.previous as usize];
        }
        end
    }
}

/// The least cost of going on from `column`, and the first cell that gives it. `onward` is by `Cell::as_left`.
#[inline]
fn cheapest(column: &[Cell], onward: &[f32]) -> (f32, u32) {
    let mut least = f32::INFINITY;
    let mut first = 0;
    for (cell, index) in column.iter().zip(0..) {
        let cost = cell.cost + onward[cell.as_left as usize];
        first = std::hint::select_unpredictable(cost < least, index, first);
        least = if cost < least { cost } else { least };
    }
    (least, first)
}
