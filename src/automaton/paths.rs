//! Counting and listing the paths of a transducer without useless states.
//! Each makes one pass over the arcs, or sorts them, before the first path.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

use super::{Arc, Fst, StateId};

/// The arcs from the start to a final state, and the whole weight.
pub struct Path {
    pub arcs: Vec<Arc>,
    pub weight: f32,
}

impl Fst {
    /// The number of paths, up to `u128::MAX`; `None` if a cycle makes it infinite.
    pub fn path_count(&self) -> Option<u128> {
        let order = self.postorder();
        let mut counts = vec![0u128; self.state_count()];
        for &state in &order.states {
            let onward = self.arcs(state).iter().map(|arc| counts[arc.target as usize]);
            counts[state as usize] = onward.fold(self.is_final(state).into(), u128::saturating_add);
        }
        order.loop_heads.is_empty().then_some(counts[0])
    }

    /// The fewest arcs from each state to a final one.
    pub fn distances_to_end(&self) -> Vec<u32> {
        let mut incoming: Vec<(StateId, StateId)> =
            self.states().flat_map(|state| self.arcs(state).iter().map(move |arc| (arc.target, state))).collect();
        incoming.sort_unstable();
        let mut distances = vec![u32::MAX; self.state_count()];
        let mut queue: VecDeque<(StateId, u32)> =
            self.states().filter(|&state| self.is_final(state)).map(|state| (state, 0)).collect();
        while let Some((state, distance)) = queue.pop_front() {
            if distances[state as usize] == u32::MAX {
                distances[state as usize] = distance;
                let sources = &incoming[incoming.partition_point(|edge| edge.0 < state)..];
                queue.extend(sources.iter().take_while(|edge| edge.0 == state).map(|edge| (edge.1, distance + 1)));
            }
        }
        distances
    }

    /// All paths, shortest first, and those of one length in the order of their labels.
    pub fn shortest_paths(&self) -> impl Iterator<Item = Path> {
        let distances = self.distances_to_end();
        // A prefix is its last arc, the prefix before that and its length.
        let mut prefixes = vec![(Arc::epsilon(0.0, 0), 0, 0)];
        let arcs_of = |prefixes: &[(Arc, usize, u32)], prefix: usize| {
            let backwards = std::iter::successors(Some(prefix), |&at| Some(prefixes[at].1));
            let mut arcs: Vec<Arc> = backwards.take(prefixes[prefix].2 as usize).map(|at| prefixes[at].0).collect();
            arcs.reverse();
            arcs
        };
        // The prefixes by the length of their shortest path. Those of the current length are searched depth first.
        let mut waiting = BTreeMap::from([(distances[0], vec![0])]);
        let (mut current_length, mut stack) = (0, Vec::new());
        std::iter::from_fn(move || {
            loop {
                if stack.is_empty() {
                    (current_length, stack) = waiting.pop_first()?;
                    stack.sort_by_cached_key(|&prefix| Reverse(arcs_of(&prefixes, prefix)));
                }
                let prefix = stack.pop()?;
                let (last, _, length) = prefixes[prefix];
                for &arc in self.arcs(last.target).iter().rev() {
                    let total = length + 1 + distances[arc.target as usize];
                    let place = if total == current_length { &mut stack } else { waiting.entry(total).or_default() };
                    place.push(prefixes.len());
                    prefixes.push((arc, prefix, length + 1));
                }
                if self.is_final(last.target) {
                    return Some(self.path_of(arcs_of(&prefixes, prefix), last.target));
                }
            }
        })
    }

    /// Endless random walks from the start to a final state; none if there is no path.
    pub fn random_paths(&self, seed: u64) -> impl Iterator<Item = Path> {
        /// After this many arcs a walk heads for the nearest final state.
        const WANDER: usize = 60;
        let distances = self.distances_to_end();
        let mut random = fastrand::Rng::with_seed(seed);
        let walk = move || {
            let mut state = 0;
            let mut arcs = Vec::new();
            loop {
                let is_nearer = |arc: &&Arc| distances[arc.target as usize] < distances[state as usize];
                let choices: Vec<&Arc> =
                    self.arcs(state).iter().filter(|arc| arcs.len() < WANDER || is_nearer(arc)).collect();
                let Some(&&arc) = choices.get(random.usize(..choices.len() + usize::from(self.is_final(state)))) else {
                    return self.path_of(arcs, state);
                };
                arcs.push(arc);
                state = arc.target;
            }
        };
        std::iter::repeat_with(walk).take(if self.is_empty() { 0 } else { usize::MAX })
    }

    pub fn path_of(&self, arcs: Vec<Arc>, last: StateId) -> Path {
        Path { weight: arcs.iter().map(|arc| arc.weight).sum::<f32>() + self.final_weight(last), arcs }
    }
}
