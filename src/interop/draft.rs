//! Collects a transducer whose file numbers its states in any way.

use hashbrown::HashMap;

use crate::Dialect;
use crate::automaton::{Arc, Nfa, StateId, Symbol, SymbolTable};
use crate::transducer::Transducer;

#[derive(Default)]
pub struct Draft {
    nfa: Nfa,
    /// Our number for each of the file's.
    states: HashMap<u64, StateId>,
    /// Whatever is named here is in the alphabet, even if it stands on no arc.
    pub symbols: SymbolTable,
}

impl Draft {
    /// The state numbered `start` in the file is the start state.
    pub fn starting_at(start: u64) -> Draft {
        Draft { states: HashMap::from([(start, 0)]), ..Draft::default() }
    }

    fn state(&mut self, number: u64) -> StateId {
        *self.states.entry(number).or_insert_with(|| self.nfa.add_state())
    }

    pub fn add_arc(&mut self, source: u64, target: u64, (upper, lower): (Symbol, Symbol), weight: f32) {
        let lone = |symbol| if symbol == Symbol::IDENTITY && upper != lower { Symbol::UNKNOWN } else { symbol };
        let (source, target) = (self.state(source), self.state(target));
        self.nfa.add_arc(source, Arc { upper: lone(upper), lower: lone(lower), weight, target });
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
