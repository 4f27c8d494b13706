//! Removal of useless states: those on no path from the start to a final state. Linear time.

use super::{Fst, FstBuilder, StateId};

const SWEEPS: usize = 6;

/// The states that the start reaches, each after all that it leads to, but for arcs that close a cycle.
pub struct Postorder {
    pub states: Vec<StateId>,
    /// The targets of the arcs that close a cycle. Every cycle passes through one.
    pub loop_heads: Vec<StateId>,
}

impl Fst {
    pub fn postorder(&self) -> Postorder {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            New,
            Open,
            LoopHead,
            Done,
        }
        let mut order = Postorder { states: Vec::with_capacity(self.state_count()), loop_heads: Vec::new() };
        let mut visits = vec![Visit::New; self.state_count()];
        let mut stack = Vec::new();
        let mut state = 0;
        let mut arcs = self.arcs(0).iter();
        visits[0] = Visit::Open;
        loop {
            while let Some(arc) = arcs.next() {
                let visit = &mut visits[arc.target as usize];
                if *visit == Visit::New {
                    *visit = Visit::Open;
                    stack.push((state, arcs));
                    (state, arcs) = (arc.target, self.arcs(arc.target).iter());
                } else if *visit == Visit::Open {
                    *visit = Visit::LoopHead;
                    order.loop_heads.push(arc.target);
                }
            }
            visits[state as usize] = Visit::Done;
            order.states.push(state);
            let Some(parent) = stack.pop() else { return order };
            (state, arcs) = parent;
        }
    }

    pub fn trimmed(mut self) -> Fst {
        let order = self.postorder();
        let useful = self.useful_states(&order);
        if useful.iter().all(|&is_useful| is_useful) {
            return self;
        }
        let mut numbers = Vec::with_capacity(useful.len());
        let mut count = 0;
        for &is_useful in &useful {
            numbers.push(count);
            count += StateId::from(is_useful);
        }
        if count == 0 {
            return FstBuilder::new(self.alphabet).finish();
        }
        // What is kept only moves towards the front, so no second copy is needed.
        let mut arc_count = 0;
        for state in (0..useful.len()).filter(|&state| useful[state]) {
            let places = self.first_arc[state] as usize..self.first_arc[state + 1] as usize;
            self.first_arc[numbers[state] as usize] = arc_count as u32;
            self.finals[numbers[state] as usize] = self.finals[state];
            for place in places {
                let arc = self.arcs[place];
                self.arcs[arc_count] = arc.to(numbers[arc.target as usize]);
                arc_count += usize::from(useful[arc.target as usize]);
            }
        }
        self.finals.truncate(count as usize);
        self.first_arc.truncate(count as usize);
        self.first_arc.push(arc_count as u32);
        self.arcs.truncate(arc_count);
        self.arcs.shrink_to_fit();
        self
    }

    /// A few sweeps settle nearly every automaton, and spare turning its arcs round.
    fn useful_states(&self, order: &Postorder) -> Vec<bool> {
        let mut useful = vec![false; self.state_count()];
        let mut doubtful = order.states.clone();
        for _ in 0..SWEEPS {
            let before = doubtful.len();
            doubtful.retain(|&state| {
                let leads_on = self.is_final(state) || self.arcs(state).iter().any(|arc| useful[arc.target as usize]);
                useful[state as usize] = leads_on;
                !leads_on
            });
            if doubtful.len() == before || order.loop_heads.is_empty() {
                return useful;
            }
        }
        self.search_backwards(&doubtful, &mut useful);
        useful
    }

    fn search_backwards(&self, doubtful: &[StateId], useful: &mut [bool]) {
        let mut incoming: Vec<(StateId, StateId)> = Vec::new();
        let mut found = Vec::new();
        for &state in doubtful {
            if self.arcs(state).iter().any(|arc| useful[arc.target as usize]) {
                found.push(state);
            } else {
                incoming.extend(self.arcs(state).iter().map(|arc| (arc.target, state)));
            }
        }
        incoming.sort_unstable();
        while let Some(state) = found.pop() {
            if !std::mem::replace(&mut useful[state as usize], true) {
                let first = incoming.partition_point(|&(target, _)| target < state);
                found.extend(incoming[first..].iter().take_while(|edge| edge.0 == state).map(|edge| edge.1));
            }
        }
    }
}
