//! Minimisation of a deterministic transducer without dead ends.
//!
//! As in Revuz (1992), a state is summed up by its arcs and the summaries of their targets, here as a hash. Cycles
//! are cut at every state that looks like a loop head, so equivalent states always get equal hashes; each further
//! round looks through one more cut. The classes are then checked exactly. If they do not hold, `refine` finishes
//! the work, so the worst case is O(m log n), and the usual one a few passes over the arcs.

use hashbrown::{HashMap, HashSet};

use super::refine::{Classes, refine};
use super::trim::Postorder;
use super::{Arc, Fst, FstBuilder, StateId};

const ROUNDS: usize = 24;

#[inline]
fn mix(hash: u64, value: u64) -> u64 {
    let product = u128::from(hash ^ value) * 0x9E37_79B9_7F4A_7C15;
    (product >> 64) as u64 ^ product as u64
}

impl Fst {
    pub(super) fn minimized(self) -> Fst {
        let order = self.postorder();
        let mut classes = self.classes_by_hash(&order);
        if classes.count < order.states.len() && !self.respects(&classes, &order.states) {
            classes = refine(&self, &order.states, &classes);
        }
        self.quotient(&classes, &order.states)
    }

    #[inline]
    fn summary(&self, state: StateId, of_target: impl Fn(StateId) -> u64) -> u64 {
        let seed = mix(0x2545_F491_4F6C_DD1D, self.final_weight(state).to_bits().into());
        self.arcs(state).iter().fold(seed, |hash, arc| {
            let weight = u64::from(arc.weight.to_bits());
            mix(hash.rotate_left(23), mix(arc.pair(), weight << 24 | 1 << 63) ^ of_target(arc.target))
        })
    }

    fn classes_by_hash(&self, order: &Postorder) -> Classes {
        let mut hashes = vec![0u64; self.state_count()];
        if order.loop_heads.is_empty() {
            for &state in &order.states {
                hashes[state as usize] = self.summary(state, |target| hashes[target as usize]);
            }
        } else {
            self.hash_through_cycles(order, &mut hashes);
        }
        let mut numbers: HashMap<u64, u32> = HashMap::with_capacity(order.states.len() / 2);
        let mut of_state = vec![0; self.state_count()];
        for &state in &order.states {
            let next = numbers.len() as u32;
            of_state[state as usize] = *numbers.entry(hashes[state as usize]).or_insert(next);
        }
        Classes { of_state, count: numbers.len() }
    }

    /// The rounds work on a copy that has only the targets, in the order in which they are read.
    fn hash_through_cycles(&self, order: &Postorder, of_states: &mut [u64]) {
        let look = |state: StateId| self.summary(state, |_| 0);
        let head_looks: HashSet<u64> = order.loop_heads.iter().map(|&state| look(state)).collect();
        order.states.iter().for_each(|&state| of_states[state as usize] = look(state));
        let is_cut = |state: &StateId| head_looks.contains(&of_states[*state as usize]);
        let (cuts, mut states): (Vec<StateId>, Vec<StateId>) = order.states.iter().copied().partition(is_cut);
        let first_cut = states.len();
        states.extend(cuts);

        let mut places = vec![0; self.state_count()];
        states.iter().zip(0u32..).for_each(|(&state, place)| places[state as usize] = place);
        let mut targets = Vec::with_capacity(self.arcs.len());
        let mut bounds = vec![0];
        for &state in &states {
            targets.extend(self.arcs(state).iter().map(|arc| places[arc.target as usize]));
            bounds.push(targets.len() as u32);
        }
        let looks: Vec<u64> = states.iter().map(|&state| of_states[state as usize]).collect();
        let deeper = |place: usize, hashes: &[u64]| {
            let own = &targets[bounds[place] as usize..bounds[place + 1] as usize];
            own.iter().fold(looks[place], |hash, &target| mix(hash.rotate_left(23), hashes[target as usize]))
        };

        let mut hashes = looks.clone();
        let mut distinct_cuts = head_looks;
        for _ in 0..ROUNDS {
            for place in 0..first_cut {
                hashes[place] = deeper(place, &hashes);
            }
            let of_cuts: Vec<u64> = (first_cut..states.len()).map(|place| deeper(place, &hashes)).collect();
            let known = distinct_cuts.len();
            distinct_cuts.clear();
            distinct_cuts.extend(&of_cuts);
            if distinct_cuts.len() == known {
                break;
            }
            hashes[first_cut..].copy_from_slice(&of_cuts);
        }
        states.iter().zip(hashes).for_each(|(&state, hash)| of_states[state as usize] = hash);
    }

    /// Whether all states of a class have the same arcs to the same classes.
    fn respects(&self, classes: &Classes, states: &[StateId]) -> bool {
        let class = |state: StateId| classes.of_state[state as usize];
        let same = |(a, b): (&Arc, &Arc)| a.label() == b.label() && class(a.target) == class(b.target);
        let mut firsts = Vec::with_capacity(classes.count);
        states.iter().all(|&state| {
            let Some(&first) = firsts.get(class(state) as usize) else {
                firsts.push(state);
                return true;
            };
            self.final_weight(state) == self.final_weight(first)
                && self.arcs(state).len() == self.arcs(first).len()
                && self.arcs(state).iter().zip(self.arcs(first)).all(same)
        })
    }

    /// One state for each class, in depth-first order, which keeps the states of a word near each other.
    fn quotient(&self, classes: &Classes, postorder: &[StateId]) -> Fst {
        let mut numbers = vec![StateId::MAX; classes.count];
        let mut kept = Vec::with_capacity(classes.count);
        let mut arc_count = 0;
        for &state in postorder.iter().rev() {
            let number = &mut numbers[classes.of_state[state as usize] as usize];
            if *number == StateId::MAX {
                *number = kept.len() as StateId;
                kept.push(state);
                arc_count += self.arcs(state).len();
            }
        }
        let renumber = |arc: &Arc| arc.to(numbers[classes.of_state[arc.target as usize] as usize]);
        let mut minimal = FstBuilder::with_capacity(self.alphabet.clone(), kept.len(), arc_count);
        for state in kept {
            minimal.extend(self.arcs(state).iter().map(renumber));
            minimal.end_sorted_state(self.final_weight(state));
        }
        minimal.finish()
    }
}
