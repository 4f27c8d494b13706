//! Removal of ε arcs (after Mohri 2002). Subset construction needs it only for those that carry a weight.
//!
//! The weight moves on to the next arc that has a symbol, or to the end of the word. Cost: one shortest-distance
//! search for each state that has such an arc.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::{Algebra, Arc, Fst, FstBuilder, Outcome, StateId};

fn is_weighted_epsilon(arc: &Arc) -> bool {
    arc.is_epsilon() && arc.weight != 0.0
}

impl Algebra {
    pub fn without_epsilons(self, fst: Fst) -> Outcome {
        Ok(self.remove_epsilons_where(fst, Arc::is_epsilon)?.trimmed())
    }

    pub(super) fn remove_weighted_epsilons(self, fst: Fst) -> Outcome {
        self.remove_epsilons_where(fst, is_weighted_epsilon)
    }

    /// A state with an arc that `must_go` loses all its ε arcs.
    fn remove_epsilons_where(self, fst: Fst, must_go: impl Fn(&Arc) -> bool + Copy) -> Outcome {
        if !fst.arcs.iter().any(must_go) {
            return Ok(fst);
        }
        let mut result = FstBuilder::new(fst.alphabet.clone());
        for state in fst.states() {
            let mut final_weight = fst.final_weight(state);
            if fst.arcs(state).iter().any(must_go) {
                for (member, (distance, _)) in distances(&fst, state) {
                    result
                        .extend(fst.arcs(member).iter().filter(|arc| !arc.is_epsilon()).map(|arc| arc.plus(distance)));
                    final_weight = final_weight.min(fst.final_weight(member) + distance);
                }
            } else {
                result.extend(fst.arcs(state).iter().copied());
            }
            result.end_state(final_weight);
            self.allow(result.bytes())?;
        }
        Ok(result.finish())
    }
}

/// The lightest ε path to each state, and its number of arcs.
fn distances(fst: &Fst, source: StateId) -> HashMap<StateId, (f32, usize)> {
    let mut best = HashMap::from([(source, (0.0, 0))]);
    let mut queue = VecDeque::from([source]);
    while let Some(state) = queue.pop_front() {
        let (distance, length) = best[&state];
        for arc in fst.arcs(state).iter().take_while(|arc| arc.is_epsilon()) {
            let reached = distance + arc.weight;
            // A path with more arcs than there are states has gone round a negative cycle, which has no least weight.
            let improves = best.get(&arc.target).is_none_or(|known| reached < known.0 && length + 1 < best.len());
            if improves {
                best.insert(arc.target, (reached, length + 1));
                queue.push_back(arc.target);
            }
        }
    }
    best
}
