//! Networks made from the parts of another: its symbols, its labels, its prefixes and its substrings.
//! Each is linear before determinisation.

use crate::automaton::{Algebra, Arc, Fst, Nfa, Outcome, Symbol};

impl Fst {
    /// Each symbol of the alphabet, as a word.
    pub fn sigma_net(&self) -> Fst {
        let wildcard = self.has_wildcards().then_some(Symbol::IDENTITY);
        Fst::one_of(&self.alphabet().symbols().iter().copied().chain(wildcard).collect::<Vec<_>>())
    }
}

impl Algebra {
    /// Each label, as a word.
    pub fn label_net(self, fst: &Fst) -> Outcome {
        let mut nfa = Nfa::default();
        let end = nfa.add_state();
        nfa.set_final(end, 0.0);
        fst.all_arcs().iter().for_each(|arc| nfa.add_arc(0, Arc::new(arc.upper, arc.lower, end)));
        self.optimize(nfa.finish(fst.alphabet().clone()))
    }

    pub fn without_wildcards(self, fst: &Fst) -> Outcome {
        self.optimize(fst.map_arcs(|arc| (!arc.has_wildcard()).then_some(arc)))
    }

    /// The beginnings of the paths, or with `from_anywhere`, all their stretches.
    pub fn stretches(self, fst: &Fst, from_anywhere: bool) -> Outcome {
        let mut nfa = Nfa::default();
        for state in fst.states() {
            let copy = nfa.add_state();
            nfa.set_final(copy, 0.0);
            fst.arcs(state).iter().for_each(|arc| nfa.add_arc(copy, arc.to(arc.target + 1)));
            if (state == 0 || from_anywhere) && !fst.is_empty() {
                nfa.add_arc(0, Arc::epsilon(0.0, copy));
            }
        }
        self.optimize(nfa.finish(fst.alphabet().clone()))
    }
}
