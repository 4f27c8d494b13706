//! Collects a transducer whose file numbers its states in any way.

use hashbrown::HashMap;

use crate::Dialect;
use crate::automaton::{Arc, Nfa, StateId, Symbol, SymbolTable};
use crate::transducer::Transducer;

const LOW_STATES: u64 = 1 << 22;

/// The symbol that a binary file of foma or HFST means by `name`.
pub fn binary_symbol(name: &str, symbols: &mut SymbolTable) -> Symbol {
    match name {
        "@0@" | "@_EPSILON_SYMBOL_@" => Symbol::EPSILON,
        "@_UNKNOWN_SYMBOL_@" => Symbol::UNKNOWN,
        "@_IDENTITY_SYMBOL_@" => Symbol::IDENTITY,
        ".#." => Symbol::BOUNDARY,
        _ => symbols.intern(name),
    }
}

#[derive(Default)]
pub struct Draft {
    nfa: Nfa,
    /// Our number for each of the file's: for low ones in a table, and for the others by hash.
    low_states: Vec<Option<StateId>>,
    high_states: HashMap<u64, StateId>,
    /// Whatever is named here is in the alphabet, even if it stands on no arc.
    pub symbols: SymbolTable,
}

impl Draft {
    /// The state numbered `start` in the file is the start state.
    pub fn starting_at(start: u64) -> Draft {
        let mut draft = Draft::default();
        if start < LOW_STATES {
            draft.low_states.resize(start as usize, None);
            draft.low_states.push(Some(0));
        } else {
            draft.high_states.insert(start, 0);
        }
        draft
    }

    #[inline]
    fn state(&mut self, number: u64) -> StateId {
        if number >= LOW_STATES {
            return *self.high_states.entry(number).or_insert_with(|| self.nfa.add_state());
        }
        if self.low_states.len() <= number as usize {
            self.low_states.resize(number as usize + 1, None);
        }
        *self.low_states[number as usize].get_or_insert_with(|| self.nfa.add_state())
    }

    pub fn add_arc(&mut self, source: u64, target: u64, (upper, lower): (Symbol, Symbol), weight: f32) {
        let (source, target) = (self.state(source), self.state(target));
        self.nfa.add_arc(source, Arc { upper, lower, weight, target }.well_formed());
    }

    pub fn set_final(&mut self, state: u64, weight: f32) {
        let state = self.state(state);
        self.nfa.set_final(state, weight);
    }

    /// The transducer as the file has it, not yet minimal.
    pub fn finish(self, dialect: Dialect) -> Transducer {
        let fst = self.nfa.finish(self.symbols.all().iter().copied().collect());
        Transducer::new(fst, self.symbols, dialect)
    }
}
