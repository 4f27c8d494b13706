//! The symbols that a transducer knows, and what becomes of `?` when it learns more.

use std::borrow::Cow;

use super::{Algebra, Arc, Fst, FstBuilder, Outcome, Symbol};

/// A sorted set of ordinary symbols. Wildcard arcs stand for all the others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet(Vec<Symbol>);

impl Alphabet {
    pub fn symbols(&self) -> &[Symbol] {
        &self.0
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        self.0.binary_search(&symbol).is_ok()
    }

    pub fn of_all<'a>(fsts: impl IntoIterator<Item = &'a Fst>) -> Alphabet {
        fsts.into_iter().flat_map(|fst| fst.alphabet.0.iter().copied()).collect()
    }
}

impl FromIterator<Symbol> for Alphabet {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Alphabet {
        let mut seen: Vec<Option<Symbol>> = Vec::new();
        let mut few = Vec::new();
        for symbol in symbols.into_iter().filter(|symbol| !symbol.is_reserved()) {
            // A short list is sorted; the arcs of a whole lexicon go through a table.
            if few.len() < 64 {
                few.push(symbol);
                continue;
            }
            if seen.len() <= symbol.index() {
                seen.resize(symbol.index() + 1, None);
            }
            seen[symbol.index()] = Some(symbol);
        }
        few.extend(seen.into_iter().flatten());
        few.sort();
        few.dedup();
        Alphabet(few)
    }
}

impl Fst {
    /// The symbols that stand on some arc.
    pub fn used_symbols(&self) -> Alphabet {
        self.arcs.iter().flat_map(|arc| [arc.upper, arc.lower]).collect()
    }

    /// Changes the alphabet and no arc, and thereby what the wildcards stand for.
    pub fn with_alphabet(self, alphabet: Alphabet) -> Fst {
        Fst { alphabet, ..self }
    }
}

impl Algebra {
    /// Spells out what the wildcards of `fst` mean for the symbols that `alphabet` adds.
    /// The arcs of the result are right for `alphabet`; its own alphabet is not to be relied on.
    pub fn widen<'a>(self, fst: &'a Fst, alphabet: &Alphabet) -> Outcome<Cow<'a, Fst>> {
        if alphabet.0.len() == fst.alphabet.0.len() || !fst.has_wildcards() {
            return Ok(Cow::Borrowed(fst));
        }
        let is_covered =
            |symbol: &Symbol| !fst.alphabet.contains(*symbol) && (self.wildcards_match_flags || !symbol.is_flag());
        let added: Vec<Symbol> = alphabet.0.iter().copied().filter(is_covered).collect();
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
