//! The symbols that a transducer knows.

use super::Symbol;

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
