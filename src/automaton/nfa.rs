//! A transducer under construction, which takes states and arcs in any order.

use super::{Alphabet, Arc, Fst, NOT_FINAL, StateId};

pub struct Nfa {
    arcs: Vec<(StateId, Arc)>,
    finals: Vec<f32>,
}

impl Default for Nfa {
    /// The start state alone.
    fn default() -> Nfa {
        Nfa { arcs: Vec::new(), finals: vec![NOT_FINAL] }
    }
}

impl Nfa {
    pub fn add_state(&mut self) -> StateId {
        self.finals.push(NOT_FINAL);
        self.finals.len() as StateId - 1
    }

    pub fn add_arc(&mut self, source: StateId, arc: Arc) {
        self.arcs.push((source, arc));
    }

    pub fn set_final(&mut self, state: StateId, weight: f32) {
        let slot = &mut self.finals[state as usize];
        *slot = slot.min(weight);
    }

    /// Copies `fst` in, so that its paths lead from `source` to `target`.
    pub fn splice(&mut self, source: StateId, fst: &Fst, target: StateId) {
        let offset = self.finals.len() as StateId;
        self.finals.resize(self.finals.len() + fst.state_count(), NOT_FINAL);
        self.add_arc(source, Arc::epsilon(0.0, offset));
        for state in fst.states() {
            self.arcs.extend(fst.arcs(state).iter().map(|arc| (state + offset, arc.to(arc.target + offset))));
            if fst.is_final(state) {
                self.add_arc(state + offset, Arc::epsilon(fst.final_weight(state), target));
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.arcs[..]) + size_of_val(&self.finals[..])
    }

    pub fn finish(self, alphabet: Alphabet) -> Fst {
        let mut first_arc = vec![0u32; self.finals.len() + 1];
        for &(source, _) in &self.arcs {
            first_arc[source as usize] += 1;
        }
        for state in 0..self.finals.len() {
            first_arc[state + 1] += first_arc[state];
        }
        let mut arcs = vec![Arc::epsilon(0.0, 0); self.arcs.len()];
        for &(source, arc) in self.arcs.iter().rev() {
            first_arc[source as usize] -= 1;
            arcs[first_arc[source as usize] as usize] = arc;
        }
        for bounds in first_arc.windows(2) {
            arcs[bounds[0] as usize..bounds[1] as usize].sort_unstable();
        }
        Fst { first_arc, arcs, finals: self.finals, alphabet }
    }
}
