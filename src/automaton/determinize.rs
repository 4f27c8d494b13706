//! Subset construction (Rabin and Scott 1959).
//!
//! The result has no ε arc, and no state has two arcs with one label. A weight is part of the label, so the
//! construction always ends. It takes time in proportion to the subsets, of which there can be exponentially many.

use std::ops::Range;

use super::buckets::Buckets;
use super::{Algebra, Arc, Fst, FstBuilder, NOT_FINAL, Outcome, StateId};
use crate::support::interner::SliceInterner;

const NONE: StateId = StateId::MAX;
/// Past an eighth of the memory limit, a result may be only this many times its input, so that a blow-up ends soon.
const GROWTH: usize = 10_000;

/// So many are sorted by comparing them.
const FEW_ARCS: usize = 64;

impl Fst {
    pub fn is_deterministic(&self) -> bool {
        self.states().all(|state| self.is_deterministic_at(state))
    }
    /// Whether it is deterministic but for its ε arcs.
    pub fn has_distinct_labels(&self) -> bool {
        let differ = |two: &[Arc]| two[0].is_epsilon() || two[0].pair() != two[1].pair();
        self.states().all(|state| self.arcs(state).windows(2).all(differ))
    }

    fn is_deterministic_at(&self, state: StateId) -> bool {
        let arcs = self.arcs(state);
        !arcs.first().is_some_and(Arc::is_epsilon) && arcs.windows(2).all(|two| two[0].pair() != two[1].pair())
    }
}

/// The subsets found so far. Each is kept without its ε-closure, which is often far larger.
struct Subsets {
    members: SliceInterner<StateId>,
    /// Most subsets of a lexicon have one member, and skip the hash table.
    of_single_state: Vec<StateId>,
}

impl Subsets {
    #[inline]
    fn single(&mut self, state: StateId) -> StateId {
        let slot = &mut self.of_single_state[state as usize];
        if *slot == NONE {
            *slot = self.members.push_unique(&[state]);
        }
        *slot
    }

    fn number(&mut self, states: &[StateId]) -> StateId {
        match *states {
            [state] => self.single(state),
            _ => self.members.intern(states),
        }
    }
}

/// Gathers the arcs that leave the ε-closure of a subset.
#[derive(Default)]
struct Closure {
    /// Where the arcs of its members are.
    ranges: Vec<Range<usize>>,
    /// Made once more arcs have been sorted than the automaton has.
    buckets: Option<Buckets>,
    sorted_count: usize,
    last_seen_in: Vec<StateId>,
    pending: Vec<StateId>,
    arcs: Vec<Arc>,
}

impl Closure {
    /// Fills `self.arcs`, sorted, and returns the final weight.
    fn gather(&mut self, nfa: &Fst, subset: StateId, members: &[StateId]) -> f32 {
        let mut final_weight = NOT_FINAL;
        self.arcs.clear();
        self.ranges.clear();
        self.pending.extend_from_slice(members);
        while let Some(state) = self.pending.pop() {
            if std::mem::replace(&mut self.last_seen_in[state as usize], subset) == subset {
                continue;
            }
            final_weight = final_weight.min(nfa.final_weight(state));
            let arcs = nfa.arcs(state);
            let epsilons = arcs.iter().take_while(|arc| arc.is_epsilon()).count();
            self.pending.extend(arcs[..epsilons].iter().map(|arc| arc.target));
            let end = nfa.first_arc[state as usize + 1] as usize;
            self.ranges.push(end - (arcs.len() - epsilons)..end);
        }
        let count: usize = self.ranges.iter().map(Range::len).sum();
        if count > FEW_ARCS {
            self.sorted_count += count;
            if self.sorted_count > nfa.arcs.len() {
                self.buckets.get_or_insert_with(|| Buckets::new(nfa)).sort(nfa, &self.ranges, &mut self.arcs);
                return final_weight;
            }
        }
        self.ranges.iter().for_each(|range| self.arcs.extend_from_slice(&nfa.arcs[range.clone()]));
        // The stable sort merges the runs that are already in order.
        self.arcs.sort();
        self.arcs.dedup();
        final_weight
    }
}

impl Algebra {
    pub(super) fn determinize(self, nfa: Fst) -> Outcome {
        if nfa.is_deterministic() {
            return Ok(nfa);
        }
        let nfa = skip_epsilon_chains(self.remove_weighted_epsilons(nfa)?);
        let count = nfa.state_count();
        let mut subsets = Subsets { members: SliceInterner::default(), of_single_state: vec![NONE; count] };
        let mut closure = Closure { last_seen_in: vec![NONE; count], ..Closure::default() };
        let mut dfa = FstBuilder::with_capacity(nfa.alphabet.clone(), count, nfa.arcs.len());
        let mut targets = Vec::new();
        let in_proportion = (self.max_bytes / 8).saturating_add(nfa.bytes().saturating_mul(GROWTH));
        let budget = Algebra { max_bytes: self.max_bytes.min(in_proportion), ..self };
        subsets.single(0);
        while dfa.current_state() < subsets.members.len() {
            let members = subsets.members.get(dfa.current_state());
            if let &[state] = members
                && nfa.is_deterministic_at(state)
            {
                dfa.extend(nfa.arcs(state).iter().map(|arc| arc.to(subsets.single(arc.target))));
                dfa.end_sorted_state(nfa.final_weight(state));
                continue;
            }
            let final_weight = closure.gather(&nfa, dfa.current_state(), members);
            drop_heavier_twins(&mut closure.arcs);
            for same_label in closure.arcs.chunk_by(|a, b| a.label() == b.label()) {
                targets.clear();
                targets.extend(same_label.iter().map(|arc| arc.target));
                dfa.push(same_label[0].to(subsets.number(&targets)));
            }
            dfa.end_sorted_state(final_weight);
            // If the attempt is optional, it ends as soon as the subsets that wait look too many.
            let found_for_each_done = if self.is_thrifty { subsets.members.len() / dfa.current_state() } else { 1 };
            budget.allow(dfa.bytes().saturating_mul(found_for_each_done as usize) + subsets.members.bytes())?;
        }
        Ok(dfa.finish())
    }
}

/// Of arcs that differ only in weight, the lightest is enough.
fn drop_heavier_twins(arcs: &mut Vec<Arc>) {
    if arcs.windows(2).any(|two| two[0].pair() == two[1].pair() && two[0].weight != two[1].weight) {
        arcs.sort_unstable_by(|a, b| {
            (a.pair(), a.target).cmp(&(b.pair(), b.target)).then(a.weight.total_cmp(&b.weight))
        });
        arcs.dedup_by_key(|arc| (arc.pair(), arc.target));
        arcs.sort_unstable();
    }
}

/// Points arcs past states that only pass on by ε, so that equal subsets are seen to be equal.
fn skip_epsilon_chains(mut nfa: Fst) -> Fst {
    let passes_to = |state: StateId| match nfa.arcs(state) {
        [arc] if arc.is_epsilon() && !nfa.is_final(state) => Some(arc.target),
        _ => None,
    };
    if nfa.states().all(|state| passes_to(state).is_none()) {
        return nfa;
    }
    let mut end_of_chain = vec![NONE; nfa.state_count()];
    let mut chain = Vec::new();
    for mut state in nfa.states() {
        while end_of_chain[state as usize] == NONE {
            end_of_chain[state as usize] = state;
            chain.push(state);
            state = passes_to(state).unwrap_or(state);
        }
        let end = end_of_chain[state as usize];
        chain.drain(..).for_each(|link| end_of_chain[link as usize] = end);
    }
    // Arcs with one label may fall out of order, but those go through `Closure::gather`, which sorts them.
    nfa.arcs.iter_mut().for_each(|arc| arc.target = end_of_chain[arc.target as usize]);
    nfa
}
