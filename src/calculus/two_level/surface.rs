//! Two-level rules where only a few surface forms are of interest.

use std::sync::Arc as Shared;

use super::dfa::{DEAD, PairDfa};
use super::{EDGE, OTHER, RuleSet};
use crate::automaton::{Algebra, Alphabet, Arc, Fst, Outcome, Symbol};

impl RuleSet {
    /// With one more rule, which says that the surface is one of `forms`.
    pub fn with_surface(&self, forms: &Fst, algebra: Algebra) -> Outcome<RuleSet> {
        let alphabet: Alphabet = forms.alphabet().symbols().iter().chain(self.alphabet.symbols()).copied().collect();
        let forms = algebra.widen(forms, &alphabet)?;
        // The symbols that the rules do not know are all one pair.
        let as_seen = |arc: Arc| {
            let symbol = if self.alphabet.contains(arc.upper) { arc.upper } else { Symbol::IDENTITY };
            Some(Arc::new(symbol, symbol, arc.target))
        };
        let forms = algebra.optimize(forms.map_arcs(as_seen).with_alphabet(self.alphabet.clone()))?;
        algebra.allow(forms.state_count() * self.pairs.len() * size_of_val(&DEAD))?;

        let mut rows = Vec::new();
        for state in forms.states() {
            for (&(_, lower), pair) in self.pairs.iter().zip(0..) {
                rows.push(match pair {
                    EDGE => state,
                    OTHER => forms.step(state, Symbol::IDENTITY).unwrap_or(DEAD),
                    _ => forms.after(state, lower).unwrap_or(DEAD),
                });
            }
        }
        let surface = PairDfa::of_rows(rows, forms.states().map(|state| forms.is_final(state)).collect());
        // It comes first, as it stops most paths.
        let automata = [Shared::new(surface)].into_iter().chain(self.automata.iter().cloned()).collect();
        Ok(self.with(automata, self.pairs.clone(), self.alphabet.clone()))
    }
}
