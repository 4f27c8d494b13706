//! Writes the states of a replace transducer. It guesses where to replace; wrong guesses run into dead ends.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use super::prepare::Parts;
use super::progress::Progress;
use crate::automaton::{Algebra, Arc, Fst, FstBuilder, NOT_FINAL, Outcome, StateId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Between,
    Within { site: usize, state: StateId },
}

#[derive(Default)]
struct States {
    known: IndexSet<(Place, Progress), DefaultHashBuilder>,
    bytes: usize,
}

impl States {
    fn number(&mut self, place: Place, progress: Progress) -> StateId {
        let bytes = progress.bytes();
        let (number, is_new) = self.known.insert_full((place, progress));
        self.bytes += if is_new { bytes + 64 } else { 0 };
        number as StateId
    }
}

pub fn build(algebra: Algebra, parts: &Parts) -> Outcome {
    let Some(start) = Progress::start(parts) else { return Ok(Fst::empty()) };
    let classes = parts.symbol_classes();
    let mut states = States::default();
    states.number(Place::Between, start);
    let mut nfa = FstBuilder::new(parts.alphabet.clone());
    while let Some((place, progress)) = states.known.get_index(nfa.current_state() as usize).cloned() {
        if let Place::Within { site, state } = place {
            let centre = &parts.centres[parts.sites[site].centre];
            for arc in centre.arcs(state) {
                if let Some(next) = progress.read(parts, arc, true) {
                    nfa.push(arc.to(states.number(Place::Within { site, state: arc.target }, next)));
                }
            }
            if centre.is_final(state)
                && let Some(next) = progress.end_replacement(parts, site)
            {
                nfa.push(Arc::epsilon(centre.final_weight(state), states.number(Place::Between, next)));
            }
            nfa.end_state(NOT_FINAL);
        } else {
            let copying = progress.before_copy(parts);
            for class in &classes {
                let example = Arc::new(class[0], class[0], 0);
                if let Some(next) = copying.as_ref().and_then(|copying| copying.read(parts, &example, false)) {
                    let target = states.number(Place::Between, next);
                    nfa.extend(class.iter().map(|&symbol| Arc::new(symbol, symbol, target)));
                }
            }
            for site in 0..parts.sites.len() {
                if let Some(next) = progress.begin_replacement(parts, site) {
                    nfa.push(Arc::epsilon(0.0, states.number(Place::Within { site, state: 0 }, next)));
                }
            }
            nfa.end_state(if progress.may_end_word(parts) { 0.0 } else { NOT_FINAL });
        }
        algebra.allow(nfa.bytes() + states.bytes)?;
    }
    Ok(nfa.finish())
}
