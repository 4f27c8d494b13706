//! foma's functions that work on the states and arcs of a minimal automaton, not on its language. Each is linear.

use crate::automaton::{Algebra, Arc, Fst, FstBuilder, Nfa, Outcome, StateId, Symbol, SymbolTable};

#[derive(Clone, Copy)]
pub enum LoopsAt {
    All,
    Final,
    NotFinal,
}

impl Fst {
    /// The states of this, without any arcs.
    fn bare_states(&self) -> Nfa {
        let mut nfa = Nfa::default();
        for state in self.states() {
            if state > 0 {
                nfa.add_state();
            }
            nfa.set_final(state, self.final_weight(state));
        }
        nfa
    }

    /// With a path of pairs in the place of each arc. The alphabet is then what stands on the arcs.
    fn spelt_out(&self, mut pairs_of: impl FnMut(&Arc) -> Vec<(Symbol, Symbol)>) -> Fst {
        let mut nfa = self.bare_states();
        for state in self.states() {
            for arc in self.arcs(state) {
                let mut at = state;
                for (upper, lower) in pairs_of(arc) {
                    let next = nfa.add_state();
                    nfa.add_arc(at, Arc::new(upper, lower, next));
                    at = next;
                }
                nfa.add_arc(at, Arc::epsilon(arc.weight, arc.target));
            }
        }
        let fst = nfa.finish(Default::default());
        let excluded = self.alphabet().symbols().iter().filter(|_| self.has_wildcards());
        let alphabet = fst.used_symbols().symbols().iter().chain(excluded).copied().collect();
        fst.with_alphabet(alphabet)
    }

    /// With each symbol of several characters spelt letter by letter. Flags stay whole.
    pub fn letter_machine(&self, symbols: &mut SymbolTable) -> Fst {
        self.spelt_out(|arc| {
            let [upper, lower] = [arc.upper, arc.lower].map(|symbol| match symbols.name(symbol).to_owned() {
                name if !symbol.is_reserved() && !symbol.is_flag() => symbols.letters(&name),
                _ => vec![symbol],
            });
            let at = |side: &[Symbol], index: usize| side.get(index).copied().unwrap_or(Symbol::EPSILON);
            (0..upper.len().max(lower.len())).map(|index| (at(&upper, index), at(&lower, index))).collect()
        })
    }

    /// An acceptor in which each pair is its two symbols in a row, with `epsilon` for the empty string.
    pub fn flattened(&self, epsilon: Symbol) -> Fst {
        let written = |symbol| match symbol {
            Symbol::EPSILON => (epsilon, epsilon),
            Symbol::UNKNOWN => (Symbol::IDENTITY, Symbol::IDENTITY),
            _ => (symbol, symbol),
        };
        self.spelt_out(|arc| vec![written(arc.upper), written(arc.lower)])
    }

    /// Each missing arc leads to a new final state, from which anything may follow.
    pub fn with_final_sink(&self) -> Fst {
        let sink = self.state_count() as StateId;
        let wildcard = self.has_wildcards().then_some(Symbol::IDENTITY);
        let symbols = || self.alphabet().symbols().iter().copied().chain(wildcard);
        let mut complete = FstBuilder::new(self.alphabet().clone());
        for state in self.states() {
            complete.extend(self.arcs(state).iter().copied());
            complete.extend(
                symbols()
                    .filter(|&symbol| self.step(state, symbol).is_none())
                    .map(|symbol| Arc::new(symbol, symbol, sink)),
            );
            complete.end_state(self.final_weight(state));
        }
        complete.extend(symbols().map(|symbol| Arc::new(symbol, symbol, sink)));
        complete.end_state(0.0);
        complete.finish()
    }
}

impl Algebra {
    /// A label of `mark` follows each arc into a final state. As in foma, a word may then end in any of the old states.
    pub fn mark_tail(self, fst: &Fst, mark: &Fst) -> Outcome {
        let (fst, mark, alphabet) = self.harmonize(fst, mark)?;
        let mut nfa = fst.bare_states();
        for state in fst.states() {
            nfa.set_final(state, 0.0);
            for &arc in fst.arcs(state) {
                if !fst.is_final(arc.target) {
                    nfa.add_arc(state, arc);
                    continue;
                }
                let before_mark = nfa.add_state();
                nfa.add_arc(state, arc.to(before_mark));
                for label in mark.all_arcs() {
                    nfa.add_arc(before_mark, label.to(arc.target));
                }
            }
        }
        self.optimize(nfa.finish(alphabet))
    }

    /// Each label of `labels` becomes a loop.
    pub fn add_loops(self, fst: &Fst, labels: &Fst, at: LoopsAt) -> Outcome {
        let (fst, labels, alphabet) = self.harmonize(fst, labels)?;
        let mut looping = FstBuilder::new(alphabet);
        for state in fst.states() {
            looping.extend(fst.arcs(state).iter().copied());
            let has_loops = match at {
                LoopsAt::All => true,
                LoopsAt::Final => fst.is_final(state),
                LoopsAt::NotFinal => !fst.is_final(state),
            };
            if has_loops {
                looping.extend(labels.all_arcs().iter().map(|label| label.to(state)));
            }
            looping.end_state(fst.final_weight(state));
        }
        self.optimize(looping.finish())
    }

    /// Copies any string, but makes the change of `pair` wherever all that comes before is in `context`.
    pub fn rewrite_after(self, context: &Fst, pair: Arc) -> Outcome {
        let anything = self.union(&[&Fst::universal(), &Fst::string(&[pair.upper, pair.lower])])?;
        let (context, _, alphabet) = self.harmonize(context, &anything)?;
        let symbols = || alphabet.symbols().iter().copied().chain([Symbol::IDENTITY]);
        let outside = context.state_count() as StateId;
        let mut rule = FstBuilder::new(alphabet.clone());
        for state in context.states() {
            for symbol in symbols() {
                let copy = Arc::new(symbol, symbol, context.step(state, symbol).unwrap_or(outside));
                let is_changed = context.is_final(state) && symbol == pair.upper;
                rule.push(if is_changed { pair.to(copy.target) } else { copy });
            }
            rule.end_state(0.0);
        }
        rule.extend(symbols().map(|symbol| Arc::new(symbol, symbol, outside)));
        rule.end_state(0.0);
        self.optimize(rule.finish())
    }
}
