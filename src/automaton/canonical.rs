//! A form of a minimal transducer that does not depend on the order in which its symbols and states were made.
//! It takes the time of sorting the symbols, and the arcs of each state.

use super::{Alphabet, Arc, Fst, FstBuilder, StateId, Symbol, SymbolTable};

impl Fst {
    /// Renames the symbols of a deterministic transducer one to one.
    pub fn renamed(&self, rename: impl Fn(Symbol) -> Symbol) -> Fst {
        let alphabet: Alphabet = self.alphabet.symbols().iter().map(|&symbol| rename(symbol)).collect();
        let renamed = self.map_arcs(|arc| Some(Arc { upper: rename(arc.upper), lower: rename(arc.lower), ..arc }));
        renamed.with_alphabet(alphabet)
    }

    /// The transducer with a table of its own: symbols in the order of their names, states in depth-first order.
    /// Without wildcards, symbols that stand on no arc are dropped.
    pub fn canonical(&self, symbols: &SymbolTable) -> (Fst, SymbolTable) {
        let alphabet = if self.has_wildcards() { self.alphabet.clone() } else { self.used_symbols() };
        let mut by_name = alphabet.symbols().to_vec();
        by_name.sort_by_key(|&symbol| symbols.name(symbol));
        let mut table = SymbolTable::default();
        let mut new_symbols = symbols.all().to_vec();
        for &symbol in &by_name {
            new_symbols[symbol.index()] = table.intern(symbols.name(symbol));
        }
        let renamed = self.renamed(|symbol| new_symbols[symbol.index()]);

        let order = renamed.postorder().states;
        let mut numbers = vec![0; self.state_count()];
        for (number, &state) in order.iter().rev().enumerate() {
            numbers[state as usize] = number as StateId;
        }
        let mut result = FstBuilder::with_capacity(table.all().iter().copied().collect(), order.len(), self.arcs.len());
        for &state in order.iter().rev() {
            result.extend(renamed.arcs(state).iter().map(|arc| arc.to(numbers[arc.target as usize])));
            result.end_sorted_state(renamed.final_weight(state));
        }
        (result.finish(), table)
    }
}
