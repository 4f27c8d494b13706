//! Reversal: every path is read from its end. Determinising the result can take exponential time.

use super::{Algebra, Arc, Fst, Nfa, Outcome};

impl Algebra {
    pub fn reverse(self, fst: &Fst) -> Outcome {
        let mut nfa = Nfa::default();
        for state in fst.states() {
            let mirrored = nfa.add_state();
            for arc in fst.arcs(state) {
                nfa.add_arc(arc.target + 1, arc.to(mirrored));
            }
            if fst.is_final(state) {
                nfa.add_arc(0, Arc::epsilon(fst.final_weight(state), mirrored));
            }
        }
        nfa.set_final(1, 0.0);
        self.optimize(nfa.finish(fst.alphabet.clone()))
    }
}
