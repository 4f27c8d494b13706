//! Look-ahead: the codes that can come first and second from each state.
//!
//! Where lookup has a choice, it skips a record whose guard rules out the next two symbols of the word. A guard may
//! always admit too much, so rare ones are widened to keep the table small.

use std::cmp::Reverse;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use super::codes::SILENT;
use super::steps::Steps;
use crate::automaton::StateId;
use crate::model::binary::END;

type Guard = [u64; 2];

const OPEN: Guard = [u64::MAX; 2];
/// A graph that has not settled after this many sweeps gets open guards.
const SWEEPS: usize = 40;

pub struct Guards {
    pub list: Vec<Guard>,
    pub of_state: Vec<u32>,
}

fn look_ahead(steps: &Steps, order: &[StateId]) -> Vec<Guard> {
    let mut ahead = vec![[0; 2]; steps.state_count()];
    ahead[steps.state_count() - 1] = [1 << END; 2];
    let mut backwards = order.to_vec();
    backwards.sort_unstable_by_key(|&state| Reverse(state));
    for _ in 0..SWEEPS {
        let mut has_changed = false;
        for &state in &backwards {
            let guard =
                steps.of(state).iter().fold([0; 2], |[first, second], step| match ahead[step.target as usize] {
                    onward if step.key == SILENT => [first | onward[0], second | onward[1]],
                    onward => [first | 1 << (step.key % 64), second | onward[0]],
                });
            has_changed |= std::mem::replace(&mut ahead[state as usize], guard) != guard;
        }
        if !has_changed {
            return ahead;
        }
    }
    vec![OPEN; steps.state_count()]
}

impl Guards {
    /// At most `limit` guards, of which the first is open.
    pub fn new(steps: &Steps, order: &[StateId], limit: usize) -> Guards {
        let ahead = look_ahead(steps, order);
        let mut choices = vec![0u32; steps.state_count()];
        for &state in order {
            let groups = steps.of(state).chunk_by(|a, b| a.key == b.key);
            let doubtful = groups.filter(|group| group[0].key == SILENT || (group.len() > 1 && group[0].key != END));
            doubtful.flatten().for_each(|step| choices[step.target as usize] += 1);
        }
        let chosen = || order.iter().filter(|&&state| choices[state as usize] > 0).map(|&state| state as usize);
        let commonest = |guard_of: &dyn Fn(usize) -> Guard, count: usize| {
            let mut uses: IndexMap<Guard, u32, DefaultHashBuilder> = IndexMap::default();
            uses.insert(OPEN, u32::MAX);
            for state in chosen() {
                let count = uses.entry(guard_of(state)).or_default();
                *count = count.saturating_add(choices[state]);
            }
            uses.sort_by_cached_key(|_, count| Reverse(*count));
            uses.truncate(count.max(1));
            uses
        };
        let first_only = |state: usize| [ahead[state][0], u64::MAX];
        let mut kept = commonest(&|state| ahead[state], usize::MAX);
        if kept.len() > limit {
            kept.truncate((limit * 3 / 4).max(1));
            kept = commonest(
                &|state| if kept.contains_key(&ahead[state]) { ahead[state] } else { first_only(state) },
                limit,
            );
        }
        let mut of_state = vec![0; steps.state_count()];
        for state in chosen() {
            of_state[state] =
                kept.get_index_of(&ahead[state]).or(kept.get_index_of(&first_only(state))).unwrap_or(0) as u32;
        }
        Guards { list: kept.into_keys().collect(), of_state }
    }
}
