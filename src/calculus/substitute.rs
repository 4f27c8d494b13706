//! Substitution of symbols, labels and whole transducers on arcs. Linear before determinisation.

use std::borrow::Cow;

use crate::automaton::{Algebra, Alphabet, Arc, Fst, FstBuilder, Nfa, Outcome, Symbol};

fn without(alphabet: &Alphabet, gone: Symbol) -> impl Iterator<Item = Symbol> {
    alphabet.symbols().iter().copied().filter(move |&symbol| symbol != gone)
}

/// What becomes of an arc.
enum Fate {
    Kept,
    Replaced,
    ReplacedBy(Fst),
}

/// What becomes of a symbol on either side, or of a whole label.
#[derive(Clone, Copy)]
pub enum Relabelling {
    Symbol(Symbol, Symbol),
    Label((Symbol, Symbol), (Symbol, Symbol)),
}

impl Fst {
    /// Makes all the changes at once. The result need not be deterministic.
    pub fn relabelled(&self, changes: &[Relabelling]) -> Fst {
        let mut symbols = hashbrown::HashMap::new();
        let mut labels = hashbrown::HashMap::new();
        for change in changes {
            match *change {
                Relabelling::Symbol(old, new) => _ = symbols.insert(old, new),
                Relabelling::Label(old, new) => _ = labels.insert(old, new),
            }
        }
        let changed = self.map_arcs(|arc| {
            let (upper, lower) = labels.get(&(arc.upper, arc.lower)).copied().unwrap_or((arc.upper, arc.lower));
            let [upper, lower] = [upper, lower].map(|symbol| symbols.get(&symbol).copied().unwrap_or(symbol));
            Some(Arc { upper, lower, ..arc }.well_formed())
        });
        let kept = self.alphabet().symbols().iter().copied().filter(|symbol| !symbols.contains_key(symbol));
        let alphabet = kept.chain(changed.used_symbols().symbols().iter().copied()).collect();
        changed.with_alphabet(alphabet)
    }
}

impl Algebra {
    /// Puts each of `new` where `old` stands, on either side. With none, those arcs go.
    pub fn substitute_symbol(self, fst: &Fst, old: Symbol, new: &[Symbol]) -> Outcome {
        let alphabet: Alphabet = without(fst.alphabet(), old).chain(new.iter().copied()).collect();
        let mut result = FstBuilder::new(alphabet);
        for state in fst.states() {
            for &arc in fst.arcs(state) {
                if arc.upper != old && arc.lower != old {
                    result.push(arc);
                    continue;
                }
                for &symbol in new {
                    let swap = |side| if side == old { symbol } else { side };
                    result.push(Arc { upper: swap(arc.upper), lower: swap(arc.lower), ..arc });
                }
            }
            result.end_state(fst.final_weight(state));
            self.allow(result.bytes())?;
        }
        self.optimize(result.finish())
    }

    /// Puts `new` in the place of each arc labelled `old`.
    pub fn substitute_label(self, fst: &Fst, old: (Symbol, Symbol), new: &Fst) -> Outcome {
        self.substitute_arcs(fst, new, |arc| {
            Ok(if (arc.upper, arc.lower) == old { Fate::Replaced } else { Fate::Kept })
        })
    }

    /// Puts `new` wherever `old` stands. Where it stands on one side only, `new` is paired with the other.
    pub fn substitute_network(self, fst: &Fst, old: Symbol, new: &Fst) -> Outcome {
        let single = |symbol| Fst::string(&[if symbol == Symbol::UNKNOWN { Symbol::IDENTITY } else { symbol }]);
        self.substitute_arcs(fst, new, |arc| match (arc.upper == old, arc.lower == old) {
            (false, false) => Ok(Fate::Kept),
            (true, true) => Ok(Fate::Replaced),
            (true, false) => self.cross(new, &single(arc.lower)).map(Fate::ReplacedBy),
            (false, true) => self.cross(&single(arc.upper), new).map(Fate::ReplacedBy),
        })
    }

    fn substitute_arcs(self, fst: &Fst, new: &Fst, fate: impl Fn(&Arc) -> Outcome<Fate>) -> Outcome {
        let (fst, new, alphabet) = self.harmonize(fst, new)?;
        let mut nfa = Nfa::default();
        for _ in 1..fst.state_count() {
            nfa.add_state();
        }
        for state in fst.states() {
            nfa.set_final(state, fst.final_weight(state));
            for arc in fst.arcs(state) {
                let fate = fate(arc)?;
                let inserted = match &fate {
                    Fate::Kept => {
                        nfa.add_arc(state, *arc);
                        continue;
                    }
                    Fate::Replaced => Cow::Borrowed(&*new),
                    Fate::ReplacedBy(own) => self.widen(own, &alphabet)?,
                };
                let exit = nfa.add_state();
                nfa.splice(state, &inserted, exit);
                nfa.add_arc(exit, Arc::epsilon(arc.weight, arc.target));
                self.allow(nfa.bytes())?;
            }
        }
        self.optimize(nfa.finish(alphabet))
    }
}
