//! Transducers as files other than `.lmt`.

pub mod att;
pub mod dot;
pub mod foma;
pub mod hfstol;
pub mod net;
pub mod prolog;

use hashbrown::HashMap;

use crate::automaton::{Arc, Fst, Nfa, StateId, Symbol};

/// Collects a transducer whose file numbers its states in any way.
#[derive(Default)]
struct Draft {
    nfa: Nfa,
    states: HashMap<u64, StateId>,
    symbols: Vec<Symbol>,
}

impl Draft {
    /// The state numbered `start` in the file is the start state.
    fn starting_at(start: u64) -> Draft {
        Draft { states: HashMap::from([(start, 0)]), ..Draft::default() }
    }

    fn state(&mut self, number: u64) -> StateId {
        *self.states.entry(number).or_insert_with(|| self.nfa.add_state())
    }

    fn add_arc(&mut self, source: u64, target: u64, (upper, lower): (Symbol, Symbol), weight: f32) {
        let lone = |symbol| if symbol == Symbol::IDENTITY && upper != lower { Symbol::UNKNOWN } else { symbol };
        let (source, target) = (self.state(source), self.state(target));
        self.nfa.add_arc(source, Arc { upper: lone(upper), lower: lone(lower), weight, target });
    }

    fn set_final(&mut self, state: u64, weight: f32) {
        let state = self.state(state);
        self.nfa.set_final(state, weight);
    }

    /// The transducer as the file has it, not yet minimal.
    fn finish(self) -> Fst {
        let fst = self.nfa.finish(Default::default());
        let alphabet = fst.used_symbols().symbols().iter().copied().chain(self.symbols).collect();
        fst.with_alphabet(alphabet)
    }
}
