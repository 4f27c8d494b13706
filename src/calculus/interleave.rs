//! Ignoring (`/`, `./.`) and shuffle (`<>`). Each takes O(n₁ m₂ + n₂ m₁) before determinisation.

use crate::automaton::{Algebra, Arc, Fst, FstBuilder, Nfa, Outcome, PairTable, StateId};

#[derive(PartialEq)]
enum Noise {
    Anywhere,
    Inside,
}

impl Algebra {
    /// `base` with any number of `noise` between its symbols and at its ends.
    pub fn ignore(self, base: &Fst, noise: &Fst) -> Outcome {
        self.with_noise(base, noise, Noise::Anywhere)
    }

    /// The same, but not at its ends.
    pub fn ignore_inside(self, base: &Fst, noise: &Fst) -> Outcome {
        self.with_noise(base, noise, Noise::Inside)
    }

    fn with_noise(self, base: &Fst, noise: &Fst, allowed: Noise) -> Outcome {
        let at_edges = allowed == Noise::Anywhere;
        let (base, noise, alphabet) = self.harmonize(base, noise)?;
        let mut nfa = Nfa::default();
        let arrived = |state: StateId| 1 + 2 * state;
        let ready = |state: StateId| 2 + 2 * state;
        for _ in 0..2 * base.state_count() {
            nfa.add_state();
        }
        for state in base.states() {
            nfa.add_arc(arrived(state), Arc::epsilon(0.0, ready(state)));
            nfa.splice(ready(state), &noise, ready(state));
            base.arcs(state).iter().for_each(|arc| nfa.add_arc(ready(state), arc.to(arrived(arc.target))));
            nfa.set_final(if at_edges { ready(state) } else { arrived(state) }, base.final_weight(state));
            self.allow(nfa.bytes())?;
        }
        if at_edges {
            nfa.add_arc(0, Arc::epsilon(0.0, ready(0)));
        } else {
            base.arcs(0).iter().for_each(|arc| nfa.add_arc(0, arc.to(arrived(arc.target))));
            nfa.set_final(0, base.final_weight(0));
        }
        self.optimize(nfa.finish(alphabet))
    }

    pub fn shuffle(self, left: &Fst, right: &Fst) -> Outcome {
        let (left, right, alphabet) = self.harmonize(left, right)?;
        let mut states = PairTable::new(left.state_count(), 0);
        let mut product = FstBuilder::new(alphabet);
        while let Some((p, q)) = states.get(product.current_state()) {
            product.extend(left.arcs(p).iter().map(|arc| arc.to(states.number(arc.target, q))));
            product.extend(right.arcs(q).iter().map(|arc| arc.to(states.number(p, arc.target))));
            product.end_state(left.final_weight(p) + right.final_weight(q));
            self.allow(product.bytes() + states.bytes())?;
        }
        self.optimize(product.finish())
    }
}
