//! Finds what to blame when a lexicon through its rules is too large.

use std::cmp::Reverse;

use indexmap::IndexMap;

use super::dfa::{DEAD, PairDfa};
use super::{EDGE, OTHER, PairId, RuleSet};
use crate::automaton::{Arc, Fst, PairTable, StateId, Symbol};

/// Each rule is tried on so much of the lexicon.
const SAMPLE: usize = 100_000;
const BLAMED: usize = 3;

pub struct Growth {
    /// Those that multiply the lexicon's states most, worst first.
    pub rules: Vec<usize>,
    /// The arcs of the lexicon's busiest loop, if it has any.
    pub cycle: Vec<Arc>,
}

impl RuleSet {
    pub fn growth(&self, lexicon: &Fst) -> Growth {
        let mut columns: hashbrown::HashMap<Symbol, Vec<PairId>> = hashbrown::HashMap::new();
        self.pairs.iter().zip(0..).for_each(|(&(upper, _), pair)| columns.entry(upper).or_default().push(pair));
        let percent_of_lexicon = |rule: &PairDfa| {
            let mut states = PairTable::new(lexicon.state_count(), rule.step(0, EDGE));
            let mut number = 0;
            while let Some((p, q)) = states.get(number).filter(|&(_, q)| q != DEAD && states.len() < SAMPLE) {
                for arc in lexicon.arcs(p) {
                    if arc.lower == Symbol::EPSILON || arc.lower.is_flag() {
                        states.number(arc.target, q);
                        continue;
                    }
                    let targets = columns
                        .get(&arc.lower)
                        .map_or(&[OTHER][..], |pairs| pairs)
                        .iter()
                        .map(|&pair| rule.step(q, pair));
                    targets.filter(|&next| next != DEAD).for_each(|next| _ = states.number(arc.target, next));
                }
                number += 1;
            }
            100 * states.len() / states.left_states_reached()
        };
        let mut ranked: Vec<_> = self.automata.iter().zip(&self.sources).collect();
        ranked.sort_by_cached_key(|(rule, _)| Reverse(percent_of_lexicon(rule)));
        let rules = ranked.iter().filter_map(|(_, sources)| sources.first().copied()).take(BLAMED).collect();
        Growth { rules, cycle: busiest_cycle(lexicon) }
    }
}

/// The shortest one through the state that most arcs lead back to.
fn busiest_cycle(lexicon: &Fst) -> Vec<Arc> {
    let mut incoming = vec![0; lexicon.state_count()];
    lexicon.all_arcs().iter().for_each(|arc| incoming[arc.target as usize] += 1);
    let Some(head) = lexicon.postorder().loop_heads.into_iter().max_by_key(|&head| incoming[head as usize]) else {
        return Vec::new();
    };
    // Each state that has been reached, with the state and the arc before it.
    let mut reached: IndexMap<StateId, (StateId, Arc)> = IndexMap::new();
    let mut index = 0;
    let mut source = Some(head);
    while let Some(state) = source.filter(|_| !reached.contains_key(&head)) {
        lexicon.arcs(state).iter().for_each(|&arc| _ = reached.entry(arc.target).or_insert((state, arc)));
        source = reached.get_index(index).map(|(&next, _)| next);
        index += 1;
    }
    let before = |&(state, _): &(StateId, Arc)| reached.get(&state).copied().filter(|_| state != head);
    let mut cycle: Vec<Arc> = std::iter::successors(reached.get(&head).copied(), before).map(|(_, arc)| arc).collect();
    cycle.reverse();
    cycle
}
