//! Other sets of automata that say the same as a rule set, and are cheaper to apply.

use std::sync::Arc as Shared;

use indexmap::IndexSet;

use super::dfa::{DEAD, PairDfa};
use super::expression::PairClasses;
use super::{OTHER, PairId, RuleSet};
use crate::automaton::{Algebra, Alphabet, Arc, Fst, FstBuilder, NOT_FINAL, Symbol};

/// The product of two rules is given up at so many times their size.
const MOST_GROWTH: usize = 12;

impl RuleSet {
    /// Rules that wait for the same thing, as those of one `where` do, would each double the states of a product.
    /// So neighbours are intersected where the result is small: first in the order of the text, and then by size.
    pub(super) fn merged(&self, algebra: Algebra) -> RuleSet {
        let merge_neighbours = |automata: Vec<Shared<PairDfa>>| {
            let mut merged: Vec<Shared<PairDfa>> = Vec::new();
            for next in automata {
                match merged
                    .last_mut()
                    .and_then(|last| Some((small_intersection(last, &next, self.pairs.len(), algebra)?, last)))
                {
                    Some((both, last)) => *last = Shared::new(both),
                    None => merged.push(next),
                }
            }
            merged
        };
        let mut automata = merge_neighbours(self.automata.clone());
        automata.sort_by_key(|automaton| std::cmp::Reverse(automaton.state_count()));
        self.with(merge_neighbours(automata), self.pairs.clone(), self.alphabet.clone())
    }

    /// Two sets to apply in turn. Between them, each pair is a symbol of its own, which is not in `alphabet`.
    pub(super) fn halves(&self, alphabet: &Alphabet) -> (RuleSet, RuleSet) {
        let first_unused = alphabet.symbols().last().map_or(0, |symbol| symbol.index());
        let mut first_pairs = self.pairs.clone();
        let mut second_pairs = self.pairs.clone();
        for pair in OTHER as usize + 1..self.pairs.len() {
            first_pairs[pair].1 = Symbol::anonymous(first_unused + pair);
            second_pairs[pair].0 = first_pairs[pair].1;
        }
        let between = second_pairs.iter().map(|&(upper, _)| upper).collect();
        let (first, second) = self.automata.split_at(self.automata.len() / 2);
        (
            self.with(first.to_vec(), first_pairs, self.alphabet.clone()),
            self.with(second.to_vec(), second_pairs, between),
        )
    }

    pub(super) fn with(
        &self,
        automata: Vec<Shared<PairDfa>>,
        pairs: Vec<(Symbol, Symbol)>,
        alphabet: Alphabet,
    ) -> RuleSet {
        RuleSet { pairs, alphabet, sources: vec![Vec::new(); automata.len()], automata, rules: Shared::default() }
    }
}

/// `None` if it has more states than the two together.
fn small_intersection(first: &PairDfa, second: &PairDfa, pair_count: usize, algebra: Algebra) -> Option<PairDfa> {
    let mut columns = IndexSet::new();
    let mut examples = Vec::new();
    let mut of_pair = Vec::new();
    for pair in 0..pair_count as PairId {
        let (class, is_new) = columns.insert_full((first.column(pair), second.column(pair)));
        examples.extend(is_new.then_some(pair));
        of_pair.push(class as u32);
    }
    let acceptor = |rule: &PairDfa| -> Fst {
        let mut fst = FstBuilder::new(Alphabet::default());
        for state in 0..rule.state_count() {
            let arc =
                |(class, &pair)| Arc::new(Symbol::anonymous(class), Symbol::anonymous(class), rule.step(state, pair));
            fst.extend(examples.iter().enumerate().map(arc).filter(|arc| arc.target != DEAD));
            fst.end_state(if rule.is_final(state) { 0.0 } else { NOT_FINAL });
        }
        fst.finish()
    };
    let (first, second) = (acceptor(first), acceptor(second));
    let max_bytes = algebra.max_bytes.min(MOST_GROWTH * (first.bytes() + second.bytes()));
    let both = Algebra { max_bytes, ..algebra }.intersect(&first, &second).ok()?;
    let is_small = both.state_count() <= first.state_count() + second.state_count();
    let mut classes = PairClasses::new(pair_count);
    classes.of_pair = of_pair;
    classes.count = examples.len();
    is_small.then(|| PairDfa::new(&both, &classes, &[]))
}
