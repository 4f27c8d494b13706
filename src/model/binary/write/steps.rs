//! The arcs as lookup sees them. Ending the word is a step too, and ε arcs are folded into their neighbours.

use std::ops::Range;

use super::actions::Actions;
use super::codes::{Codes, SILENT};
use crate::automaton::{Fst, Side, StateId, Symbol};
use crate::model::binary::END;

/// An ε arc gives way to the steps of its target if those are this few,
const COPIED_STEPS: usize = 2;
/// or this few and no other arc leads to them.
const MOVED_STEPS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub key: u32,
    /// After the end of the word, the number after the last state.
    pub target: StateId,
    pub action: u32,
}

pub struct Steps {
    pool: Vec<Step>,
    /// Sorted by key, so the silent ones come last.
    ranges: Vec<Range<u32>>,
}

impl Steps {
    pub fn new(fst: &Fst, input: Side, codes: &Codes, actions: &mut Actions) -> Steps {
        // The generation table keeps every arc as it is, so that the transducer can be recovered from it.
        let folds = input == Side::Lower;
        let accept = fst.state_count() as StateId;
        let mut steps =
            Steps { pool: Vec::with_capacity(fst.all_arcs().len()), ranges: vec![0..0; accept as usize + 1] };
        let mut incoming = vec![0u8; accept as usize + 1];
        fst.all_arcs()
            .iter()
            .for_each(|arc| incoming[arc.target as usize] = incoming[arc.target as usize].saturating_add(1));
        let mut own = Vec::new();
        // From the last state back, most targets are done first. The others look empty, and are left alone.
        for state in fst.states().rev() {
            own.clear();
            for arc in fst.arcs(state) {
                let read = arc.on(input);
                let action = actions.single(
                    if read.is_flag() { read } else { Symbol::EPSILON },
                    arc.on(input.other()),
                    arc.weight,
                );
                let step = Step { key: codes.of(read), target: arc.target, action };
                if !(folds && steps.fold(step, incoming[arc.target as usize] == 1, actions, &mut own)) {
                    own.push(step);
                }
            }
            if fst.is_final(state) {
                own.push(Step {
                    key: END,
                    target: accept,
                    action: actions.single(Symbol::EPSILON, Symbol::EPSILON, fst.final_weight(state)),
                });
            }
            own.sort_unstable();
            own.dedup();
            steps.ranges[state as usize] = steps.pool.len() as u32..(steps.pool.len() + own.len()) as u32;
            steps.pool.extend_from_slice(&own);
        }
        steps
    }

    /// Adds `step` joined with each step of its target, if that pays.
    fn fold(&self, step: Step, is_only_way_in: bool, actions: &mut Actions, own: &mut Vec<Step>) -> bool {
        let onward = self.of(step.target);
        let pays = match onward {
            [] => false,
            _ if step.key == SILENT => onward.len() <= if is_only_way_in { MOVED_STEPS } else { COPIED_STEPS },
            [only] => only.key == SILENT,
            _ => false,
        };
        let before = own.len();
        for next in onward.iter().take_while(|_| pays) {
            let Some(action) = actions.join(step.action, next.action) else {
                own.truncate(before);
                return false;
            };
            own.push(Step { key: step.key.min(next.key), target: next.target, action });
        }
        pays
    }

    pub fn of(&self, state: StateId) -> &[Step] {
        let Range { start, end } = self.ranges[state as usize];
        &self.pool[start as usize..end as usize]
    }

    /// With the state after the end of the word.
    pub fn state_count(&self) -> usize {
        self.ranges.len()
    }

    /// The states that folding has left in use, in depth-first order.
    pub fn reachable(&self) -> Vec<StateId> {
        let mut is_seen = vec![false; self.state_count()];
        (is_seen[0], is_seen[self.state_count() - 1]) = (true, true);
        let mut order = Vec::new();
        let mut pending = vec![0];
        while let Some(state) = pending.pop() {
            order.push(state);
            let targets = self.of(state).iter().rev().map(|step| step.target);
            pending.extend(targets.filter(|&target| !std::mem::replace(&mut is_seen[target as usize], true)));
        }
        order
    }
}
