//! Writes the states of a replace transducer. It guesses where to replace; wrong guesses run into dead ends.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use super::memory::{Memory, Passage};
use super::prepare::Parts;
use crate::automaton::{Algebra, Arc, Fst, FstBuilder, NOT_FINAL, Outcome, StateId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Between,
    Within { site: usize, state: StateId },
}

#[derive(Default)]
struct States {
    known: IndexSet<(Place, Memory), DefaultHashBuilder>,
    bytes: usize,
}

impl States {
    fn number(&mut self, place: Place, memory: Memory) -> StateId {
        let bytes = memory.bytes();
        let (number, is_new) = self.known.insert_full((place, memory));
        self.bytes += if is_new { bytes + 64 } else { 0 };
        number as StateId
    }
}

pub fn build(algebra: Algebra, parts: &Parts) -> Outcome {
    let Some(start) = Memory::start(parts) else { return Ok(Fst::empty()) };
    let classes = parts.symbol_classes();
    let mut states = States::default();
    states.number(Place::Between, start);
    let mut nfa = FstBuilder::new(parts.alphabet.clone());
    while let Some((place, memory)) = states.known.get_index(nfa.current_state() as usize).cloned() {
        if let Place::Within { site, state } = place {
            let centre = &parts.centres[parts.sites[site].centre];
            for arc in centre.arcs(state) {
                if let Some(next) = memory.read(parts, arc, Passage::Replaced) {
                    nfa.push(arc.to(states.number(Place::Within { site, state: arc.target }, next)));
                }
            }
            if centre.is_final(state)
                && let Some(next) = memory.end_replacement(parts, site)
            {
                nfa.push(Arc::epsilon(centre.final_weight(state), states.number(Place::Between, next)));
            }
            nfa.end_state(NOT_FINAL);
        } else {
            let copying = memory.before_copy(parts);
            for class in &classes {
                let example = Arc::new(class[0], class[0], 0);
                if let Some(next) = copying.as_ref().and_then(|copying| copying.read(parts, &example, Passage::Copied))
                {
                    let target = states.number(Place::Between, next);
                    nfa.extend(class.iter().map(|&symbol| Arc::new(symbol, symbol, target)));
                }
            }
            for site in 0..parts.sites.len() {
                if let Some(next) = memory.begin_replacement(parts, site) {
                    nfa.push(Arc::epsilon(0.0, states.number(Place::Within { site, state: 0 }, next)));
                }
            }
            nfa.end_state(if memory.may_end_word(parts) { 0.0 } else { NOT_FINAL });
        }
        algebra.allow(nfa.bytes() + states.bytes)?;
    }
    Ok(nfa.finish())
}
