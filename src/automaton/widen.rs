//! What becomes of `?` when a transducer meets symbols that it did not know. Linear in the arcs that are added.

use std::borrow::Cow;

use super::{Algebra, Alphabet, Arc, Fst, FstBuilder, Outcome, Symbol};

impl Algebra {
    /// Spells out what the wildcards of `fst` mean for the symbols that `alphabet` adds.
    /// The arcs of the result are right for `alphabet`; its own alphabet is not to be relied on.
    pub fn widen<'a>(self, fst: &'a Fst, alphabet: &Alphabet) -> Outcome<Cow<'a, Fst>> {
        if alphabet.symbols().len() == fst.alphabet.symbols().len() || !fst.has_wildcards() {
            return Ok(Cow::Borrowed(fst));
        }
        let is_covered =
            |symbol: &Symbol| !fst.alphabet.contains(*symbol) && (self.wildcards_match_flags || !symbol.is_flag());
        let added: Vec<Symbol> = alphabet.symbols().iter().copied().filter(is_covered).collect();
        let mut wide = FstBuilder::new(alphabet.clone());
        for state in fst.states() {
            wide.extend(fst.arcs(state).iter().copied());
            for &arc in fst.arcs(state).iter().filter(|arc| arc.has_wildcard()) {
                for &new in &added {
                    spell_out(arc, new, &added, &mut wide);
                    self.allow(wide.bytes())?;
                }
            }
            wide.end_state(fst.final_weight(state));
        }
        Ok(Cow::Owned(wide.finish()))
    }

    /// Both operands widened to the union of their alphabets, and that union.
    pub fn harmonize<'a>(self, left: &'a Fst, right: &'a Fst) -> Outcome<(Cow<'a, Fst>, Cow<'a, Fst>, Alphabet)> {
        let alphabet = Alphabet::of_all([left, right]);
        Ok((self.widen(left, &alphabet)?, self.widen(right, &alphabet)?, alphabet))
    }
}

fn spell_out(arc: Arc, new: Symbol, added: &[Symbol], wide: &mut FstBuilder) {
    match (arc.upper, arc.lower) {
        (Symbol::IDENTITY, _) => wide.push(Arc { upper: new, lower: new, ..arc }),
        (Symbol::UNKNOWN, Symbol::UNKNOWN) => {
            wide.push(Arc { upper: new, ..arc });
            wide.push(Arc { lower: new, ..arc });
            wide.extend(added.iter().filter(|&&lower| lower != new).map(|&lower| Arc { upper: new, lower, ..arc }));
        }
        (Symbol::UNKNOWN, _) => wide.push(Arc { upper: new, ..arc }),
        _ => wide.push(Arc { lower: new, ..arc }),
    }
}
