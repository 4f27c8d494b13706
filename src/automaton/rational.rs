//! The smallest transducers, and union, concatenation and repetition by Thompson's construction (1968).
//! The NFA is linear in the operands, times the count of a repetition; it is then determinised and minimised.

use super::{Algebra, Alphabet, Arc, Fst, FstBuilder, NOT_FINAL, Nfa, Outcome, StateId, Symbol};

impl Fst {
    pub fn empty() -> Fst {
        FstBuilder::new(Alphabet::default()).finish()
    }

    pub fn epsilon() -> Fst {
        Fst::string(&[])
    }

    /// `?`
    pub fn any() -> Fst {
        Fst::string(&[Symbol::IDENTITY])
    }

    /// `?*`
    pub fn universal() -> Fst {
        Fst::any_sequence_of(&[Symbol::IDENTITY])
    }

    pub fn string(symbols: &[Symbol]) -> Fst {
        Fst::path(&symbols.iter().map(|&symbol| (symbol, symbol)).collect::<Vec<_>>())
    }

    pub fn path(pairs: &[(Symbol, Symbol)]) -> Fst {
        let mut path = FstBuilder::new(pairs.iter().flat_map(|&(upper, lower)| [upper, lower]).collect());
        for &(upper, lower) in pairs.iter().filter(|&&pair| pair != (Symbol::EPSILON, Symbol::EPSILON)) {
            path.push(Arc::new(upper, lower, path.current_state() + 1));
            path.end_state(NOT_FINAL);
        }
        path.end_state(0.0);
        path.finish()
    }

    /// One of `symbols`, which are distinct.
    pub fn one_of(symbols: &[Symbol]) -> Fst {
        let mut choice = FstBuilder::new(symbols.iter().copied().collect());
        if !symbols.is_empty() {
            choice.extend(symbols.iter().map(|&symbol| Arc::new(symbol, symbol, 1)));
            choice.end_state(NOT_FINAL);
            choice.end_state(0.0);
        }
        choice.finish()
    }

    /// Any number of `symbols`, which are distinct.
    pub fn any_sequence_of(symbols: &[Symbol]) -> Fst {
        let mut loops = FstBuilder::new(symbols.iter().copied().collect());
        loops.extend(symbols.iter().map(|&symbol| Arc::new(symbol, symbol, 0)));
        loops.end_state(0.0);
        loops.finish()
    }

    /// Adds `weight` to every path.
    pub fn weighted(mut self, weight: f32) -> Fst {
        self.finals.iter_mut().for_each(|final_weight| *final_weight += weight);
        self
    }
}

impl Algebra {
    pub fn union(self, parts: &[&Fst]) -> Outcome {
        let alphabet = Alphabet::of_all(parts.iter().copied());
        let mut nfa = Nfa::default();
        let end = nfa.add_state();
        nfa.set_final(end, 0.0);
        for part in parts {
            nfa.splice(0, &*self.widen(part, &alphabet)?, end);
            self.allow(nfa.bytes())?;
        }
        self.optimize(nfa.finish(alphabet))
    }

    pub fn concat(self, parts: &[&Fst]) -> Outcome {
        let alphabet = Alphabet::of_all(parts.iter().copied());
        let mut nfa = Nfa::default();
        let mut end = 0;
        for part in parts {
            end = append(&mut nfa, end, &*self.widen(part, &alphabet)?);
            self.allow(nfa.bytes())?;
        }
        nfa.set_final(end, 0.0);
        self.optimize(nfa.finish(alphabet))
    }

    /// The paths from `start` to `end` in a graph whose edges are `parts`.
    pub fn network(self, edges: &[(StateId, StateId)], parts: &[&Fst], start: StateId, end: StateId) -> Outcome {
        let alphabet = Alphabet::of_all(parts.iter().copied());
        let mut nfa = Nfa::default();
        let last = edges.iter().fold(start.max(end), |last, edge| last.max(edge.0).max(edge.1));
        while nfa.add_state() <= last {}
        nfa.add_arc(0, Arc::epsilon(0.0, start + 1));
        nfa.set_final(end + 1, 0.0);
        for (&(source, target), part) in edges.iter().zip(parts) {
            nfa.splice(source + 1, &*self.widen(part, &alphabet)?, target + 1);
            self.allow(nfa.bytes())?;
        }
        self.optimize(nfa.finish(alphabet))
    }

    /// At least `least` copies of `fst` in a row, and at most `most` if that is given.
    pub fn repeat(self, fst: &Fst, least: usize, most: Option<usize>) -> Outcome {
        let copies = most.unwrap_or(least.max(1));
        self.allow((fst.bytes() + 64).saturating_mul(copies))?;
        let mut nfa = Nfa::default();
        let mut before_last = 0;
        let mut end = 0;
        for done in 0..=copies {
            if done >= least {
                nfa.set_final(end, 0.0);
            }
            if done < copies {
                (before_last, end) = (end, append(&mut nfa, end, fst));
            }
        }
        if most.is_none() {
            nfa.add_arc(end, Arc::epsilon(0.0, before_last));
        }
        self.optimize(nfa.finish(fst.alphabet.clone()))
    }

    pub fn star(self, fst: &Fst) -> Outcome {
        self.repeat(fst, 0, None)
    }
}

fn append(nfa: &mut Nfa, end: StateId, fst: &Fst) -> StateId {
    let new_end = nfa.add_state();
    nfa.splice(end, fst, new_end);
    new_end
}
