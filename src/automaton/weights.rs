//! Changes weights, and moves them along their paths (Mohri 1997).
//! Distances are found by the queue-based method of Bellman and Ford, since weights may be negative.

use std::collections::VecDeque;

use super::{Arc, Fst, NOT_FINAL, StateId};

/// Where weights are to be paid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Towards {
    Start,
    End,
}

impl Fst {
    /// `change` gets each weight, with its arc unless it is a final weight.
    pub fn reweighted(mut self, change: impl Fn(f32, Option<&Arc>) -> f32) -> Fst {
        for bounds in self.first_arc.windows(2) {
            let arcs = &mut self.arcs[bounds[0] as usize..bounds[1] as usize];
            // Adding 0 turns -0 into 0, which would otherwise be another label.
            arcs.iter_mut().for_each(|arc| arc.weight = change(arc.weight, Some(arc)) + 0.0);
            arcs.sort_unstable();
        }
        self.finals
            .iter_mut()
            .filter(|weight| **weight != NOT_FINAL)
            .for_each(|weight| *weight = change(*weight, None) + 0.0);
        self
    }

    /// The least weight from each state to the end, or from the start to it. `None` if a cycle has a negative weight.
    pub fn least_weights(&self, towards: Towards) -> Option<Vec<f32>> {
        let mut edges: Vec<(StateId, StateId, f32)> = Vec::with_capacity(self.arcs.len());
        for state in self.states() {
            edges.extend(self.arcs(state).iter().map(|arc| match towards {
                Towards::End => (arc.target, state, arc.weight),
                Towards::Start => (state, arc.target, arc.weight),
            }));
        }
        edges.sort_unstable_by_key(|edge| edge.0);
        let mut order = self.postorder().states;
        let mut least = self.finals.clone();
        if towards == Towards::Start {
            order.reverse();
            least.fill(f32::INFINITY);
            least[0] = 0.0;
        }
        // In this order, one pass settles a transducer without cycles.
        let mut is_waiting = vec![false; self.state_count()];
        order.iter().for_each(|&state| is_waiting[state as usize] = true);
        let mut lengths = vec![0; self.state_count()];
        let mut queue = VecDeque::from(order);
        while let Some(state) = queue.pop_front() {
            is_waiting[state as usize] = false;
            let own = edges[edges.partition_point(|edge| edge.0 < state)..].iter().take_while(|edge| edge.0 == state);
            for &(_, other, weight) in own {
                if least[state as usize] + weight < least[other as usize] {
                    least[other as usize] = least[state as usize] + weight;
                    lengths[other as usize] =
                        Some(lengths[state as usize] + 1).filter(|&length| length <= self.state_count())?;
                    if !std::mem::replace(&mut is_waiting[other as usize], true) {
                        queue.push_back(other);
                    }
                }
            }
        }
        Some(least)
    }

    /// The same paths and weights, paid as early or as late as can be. It must have no useless states.
    pub fn pushed(mut self, towards: Towards) -> Option<Fst> {
        if self.is_empty() {
            return Some(self);
        }
        // How much of the weight of its paths has been paid in advance when a state is reached.
        let mut advances = match towards {
            Towards::Start => self.least_weights(Towards::End)?,
            Towards::End => self.least_weights(Towards::Start)?.into_iter().map(|weight| -weight).collect(),
        };
        advances[0] = 0.0;
        for (state, bounds) in self.first_arc.windows(2).enumerate() {
            let arcs = &mut self.arcs[bounds[0] as usize..bounds[1] as usize];
            arcs.iter_mut()
                .for_each(|arc| arc.weight = arc.weight + advances[arc.target as usize] - advances[state] + 0.0);
            arcs.sort_unstable();
            self.finals[state] -= advances[state];
        }
        Some(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::{Nfa, Symbol};

    #[test]
    fn pushing_keeps_the_weight_of_each_path() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let mut nfa = Nfa::default();
            (0..4).for_each(|_| _ = nfa.add_state());
            for number in 0..8 {
                let arc = Arc::new(Symbol::anonymous(number), Symbol::EPSILON, random.u32(..5));
                nfa.add_arc(random.u32(..5), arc.plus(random.u8(..4).into()));
            }
            nfa.set_final(random.u32(..5), random.u8(..4).into());
            let fst = nfa.finish(Default::default()).trimmed();
            let weights = |fst: &Fst| fst.shortest_paths().take(30).map(|path| path.weight).collect::<Vec<_>>();
            for towards in [Towards::Start, Towards::End] {
                assert_eq!(weights(&fst.clone().pushed(towards).unwrap()), weights(&fst));
            }
            let early = fst.pushed(Towards::Start).unwrap();
            // The start has no weight of its own, so an arc back to it gives back what was paid in advance.
            let leads_on = |&state: &StateId| early.arcs(state).iter().all(|arc| arc.target != 0);
            for state in early.states().skip(1).filter(leads_on) {
                let ways_on = early.arcs(state).iter().map(|arc| arc.weight);
                assert_eq!(ways_on.fold(early.final_weight(state), f32::min), 0.0);
            }
        }
    }
}
