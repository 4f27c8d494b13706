//! Moves the symbols of each side as near to the start as they can go (label pushing, Mohri 2000). The pairs of strings
//! and their weights stay as they are, and gaps come last.
//!
//! For each state it finds what all paths from there begin with on that side, and then writes those symbols early.
//! The states are multiplied by at most the length of that. Flags and copied wildcards stay where they are.

use crate::automaton::{Algebra, Arc, Fst, FstBuilder, Outcome, PairTable, Side, Symbol};

/// No symbol may be moved past such an arc.
fn is_fixed(arc: &Arc) -> bool {
    arc.has_wildcard() || arc.upper.is_flag() || arc.lower.is_flag()
}

/// What the paths that take `arc` are sure to begin with, given that for its target.
fn ahead(arc: &Arc, side: Side, of_target: &[Symbol]) -> impl Iterator<Item = Symbol> {
    let own = Some(arc.on(side)).filter(|&symbol| symbol != Symbol::EPSILON);
    own.into_iter().chain(of_target.iter().copied()).take(if is_fixed(arc) { 0 } else { usize::MAX })
}

/// For each state of a trim transducer, the longest string that all its paths to the end begin with.
fn common_beginnings(fst: &Fst, side: Side) -> Vec<Vec<Symbol>> {
    let mut beginnings: Vec<Option<Vec<Symbol>>> =
        fst.states().map(|state| fst.is_final(state).then(Vec::new)).collect();
    let order = fst.postorder().states;
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &state in &order {
            for arc in fst.arcs(state) {
                let Some(of_target) = &beginnings[arc.target as usize] else { continue };
                let known = &beginnings[state as usize];
                let through_arc = ahead(arc, side, of_target);
                let shared: Vec<Symbol> = match known {
                    Some(known) => through_arc.zip(known).take_while(|(a, b)| a == *b).map(|(a, _)| a).collect(),
                    None => through_arc.collect(),
                };
                if known.as_ref().is_none_or(|known| shared.len() < known.len()) {
                    beginnings[state as usize] = Some(shared);
                    has_changed = true;
                }
            }
        }
    }
    beginnings.into_iter().map(Option::unwrap_or_default).collect()
}

impl Algebra {
    pub fn realign(self, fst: Fst) -> Outcome {
        self.optimize(self.pushed_labels(&self.pushed_labels(&fst.trimmed(), Side::Upper)?, Side::Lower)?)
    }

    fn pushed_labels(self, fst: &Fst, side: Side) -> Outcome {
        let beginnings = common_beginnings(fst, side);
        // Each state, with how many symbols of its beginning have been written already.
        let mut states = PairTable::new(fst.state_count(), 0);
        let mut result = FstBuilder::new(fst.alphabet().clone());
        while let Some((state, written)) = states.get(result.current_state()) {
            for arc in fst.arcs(state) {
                if is_fixed(arc) {
                    result.push(arc.to(states.number(arc.target, 0)));
                    continue;
                }
                let next = ahead(arc, side, &beginnings[arc.target as usize]).nth(written as usize);
                let written = written + u32::from(next.is_some()) - u32::from(arc.on(side) != Symbol::EPSILON);
                let (symbol, arc) = (next.unwrap_or(Symbol::EPSILON), arc.to(states.number(arc.target, written)));
                result.push(if side == Side::Upper {
                    Arc { upper: symbol, ..arc }
                } else {
                    Arc { lower: symbol, ..arc }
                });
            }
            result.end_state(fst.final_weight(state));
            self.allow(result.bytes() + states.bytes())?;
        }
        Ok(result.finish())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::automaton::{Nfa, SymbolTable};

    #[test]
    fn keeps_the_pairs_of_strings() {
        let (algebra, mut random) = (Algebra::default(), fastrand::Rng::with_seed(1));
        let mut table = SymbolTable::default();
        let symbols = ["", "", "a", "b", "@P.F.A@"].map(|name| table.intern(name));
        let strings = |fst: &Fst| -> BTreeSet<_> {
            let spell = |arcs: &[Arc], side| arcs.iter().map(|arc| table.name(arc.on(side))).collect::<String>();
            fst.shortest_paths().map(|path| (spell(&path.arcs, Side::Upper), spell(&path.arcs, Side::Lower))).collect()
        };
        for _ in 0..300 {
            let mut nfa = Nfa::default();
            for state in 0..6 {
                nfa.add_state();
                for _ in 0..random.usize(1..3) {
                    let [upper, lower] = [(); 2].map(|()| symbols[random.usize(..symbols.len())]);
                    nfa.add_arc(state, Arc::new(upper, lower, random.u32(state + 1..=6.min(state + 2))));
                }
            }
            nfa.set_final(6, 0.0);
            let fst = algebra.optimize(nfa.finish(symbols.into_iter().collect())).unwrap();
            assert_eq!(strings(&algebra.realign(fst.clone()).unwrap()), strings(&fst));
        }
    }
}
