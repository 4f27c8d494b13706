//! Networks made from the parts of another: its symbols, its labels, its prefixes and its substrings.
//! Each is linear before determinisation.

use std::ops::Range;

use crate::automaton::{Algebra, Arc, Fst, Nfa, Outcome, StateId, Symbol};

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

    pub fn prefixes(self, fst: &Fst) -> Outcome {
        self.stretches_from(fst, 0..1)
    }

    pub fn substrings(self, fst: &Fst) -> Outcome {
        self.stretches_from(fst, fst.states())
    }

    /// The parts of paths that begin in one of `starts` and end anywhere.
    fn stretches_from(self, fst: &Fst, starts: Range<StateId>) -> Outcome {
        let mut nfa = Nfa::default();
        for state in fst.states() {
            let copy = nfa.add_state();
            nfa.set_final(copy, 0.0);
            fst.arcs(state).iter().for_each(|arc| nfa.add_arc(copy, arc.to(arc.target + 1)));
            if starts.contains(&state) && !fst.is_empty() {
                nfa.add_arc(0, Arc::epsilon(0.0, copy));
            }
        }
        self.optimize(nfa.finish(fst.alphabet().clone()))
    }
}
