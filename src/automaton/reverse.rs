//! Reversal: every path is read from its end. Determinising the result can take exponential time.

use super::{Algebra, Arc, Fst, Nfa, Outcome};

impl Algebra {
    pub fn reverse(self, fst: &Fst) -> Outcome {
        self.optimize(fst.mirrored())
    }
}

impl Fst {
    /// The reversal before it is determinised.
    pub fn mirrored(&self) -> Fst {
        let mut nfa = Nfa::default();
        for state in self.states() {
            let mirrored = nfa.add_state();
            for arc in self.arcs(state) {
                nfa.add_arc(arc.target + 1, arc.to(mirrored));
            }
            if self.is_final(state) {
                nfa.add_arc(0, Arc::epsilon(self.final_weight(state), mirrored));
            }
        }
        nfa.set_final(1, 0.0);
        nfa.finish(self.alphabet.clone())
    }
}
