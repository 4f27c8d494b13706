//! What a transducer has to do with a few given strings. Flags are no part of those strings, and are not obeyed here.
//!
//! What a flag or a `?` does depends on what the transducer is later composed with. So `opposite` errs on one side:
//! it may give too much, and never too little.

use super::compose::Composed;
use super::{Algebra, Alphabet, Arc, FlagMode, Fst, FstBuilder, NOT_FINAL, Nfa, Outcome, StateId, Symbol, SymbolTable};

impl Fst {
    /// Where a symbol leads in a deterministic acceptor, which need not know it. ε and flags lead nowhere else.
    pub fn after(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        match symbol {
            _ if symbol == Symbol::EPSILON || symbol.is_flag() => Some(state),
            _ if symbol.is_reserved() || self.alphabet.contains(symbol) => self.step(state, symbol),
            _ => self.step(state, Symbol::IDENTITY),
        }
    }
}

impl Algebra {
    /// Every way to cut one of `texts` into symbols. Their letters are added to the table.
    pub fn spellings(self, texts: &[&str], symbols: &mut SymbolTable) -> Outcome {
        texts.iter().for_each(|text| _ = symbols.letters(text));
        let written = || symbols.all().iter().copied().filter(|symbol| !symbol.is_reserved() && !symbol.is_flag());
        let longest = written().map(|symbol| symbols.name(symbol).len()).max().unwrap_or(0);
        let mut nfa = Nfa::default();
        for text in texts {
            // A state stands for a place in the text, counted in bytes.
            let places: Vec<StateId> = (0..=text.len()).map(|_| nfa.add_state()).collect();
            nfa.add_arc(0, Arc::epsilon(0.0, places[0]));
            nfa.set_final(places[text.len()], 0.0);
            for (start, _) in text.char_indices() {
                for end in start + 1..=text.len().min(start + longest) {
                    let found = text.get(start..end).and_then(|name| symbols.find(name));
                    if let Some(symbol) = found.filter(|symbol| !symbol.is_flag()) {
                        nfa.add_arc(places[start], Arc::new(symbol, symbol, places[end]));
                    }
                }
            }
        }
        let fst = nfa.finish(Alphabet::default());
        let alphabet = fst.used_symbols();
        self.optimize(fst.with_alphabet(alphabet))
    }

    /// The upper strings that `fst` turns into `strings`, with any flags of the table among their symbols.
    pub(super) fn opposite(self, fst: &Fst, strings: &Fst, symbols: &SymbolTable) -> Outcome {
        let all_flags = symbols.all().iter().copied().filter(|symbol| symbol.is_flag());
        let (mut flags, unknown): (Vec<Symbol>, Vec<Symbol>) = all_flags.partition(|&flag| fst.alphabet.contains(flag));
        // One flag can stand for all that the transducer does not know.
        flags.extend(unknown.first());
        let alphabet = strings.alphabet.symbols().iter().chain(&flags).copied().collect();
        let mut flagged = FstBuilder::new(alphabet);
        for state in strings.states() {
            flagged.extend(strings.arcs(state).iter().copied());
            flagged.extend(flags.iter().map(|&flag| Arc::new(flag, flag, state)));
            flagged.end_state(strings.final_weight(state));
        }
        let (Composed::Unchanged(paths) | Composed::Product(paths)) =
            self.composed(fst, &flagged.finish(), FlagMode::Matched)?;
        let mut upper_side = paths.map_arcs(|arc| {
            let symbol = match arc.upper {
                Symbol::UNKNOWN => Symbol::IDENTITY,
                flag if flag.is_flag() => Symbol::EPSILON,
                symbol => symbol,
            };
            Some(Arc::new(symbol, symbol, arc.target))
        });
        upper_side.finals.iter_mut().filter(|weight| **weight != NOT_FINAL).for_each(|weight| *weight = 0.0);
        self.optimize(upper_side)
    }
}
