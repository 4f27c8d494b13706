//! Numbers the states of a product construction.

use hashbrown::HashMap;

use super::StateId;

const NONE: StateId = StateId::MAX;

pub struct PairTable {
    /// The first partner of each left state and the number of that pair. Most states of a lexicon get no other.
    first: Vec<(u32, StateId)>,
    others: HashMap<(StateId, u32), StateId>,
    pairs: Vec<(StateId, u32)>,
}

impl PairTable {
    /// A table in which the left start state with `right_start` has the number 0.
    pub fn new(left_states: usize, right_start: u32) -> PairTable {
        let mut table = PairTable { first: vec![(0, NONE); left_states], others: HashMap::new(), pairs: Vec::new() };
        table.number(0, right_start);
        table
    }

    #[inline]
    pub fn number(&mut self, left: StateId, right: u32) -> StateId {
        let next = self.pairs.len() as StateId;
        let first = &mut self.first[left as usize];
        if first.1 == NONE {
            *first = (right, next);
        }
        let number = if first.0 == right { first.1 } else { *self.others.entry((left, right)).or_insert(next) };
        if number == next {
            self.pairs.push((left, right));
        }
        number
    }

    pub fn get(&self, number: StateId) -> Option<(StateId, u32)> {
        self.pairs.get(number as usize).copied()
    }

    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    pub fn left_states_reached(&self) -> usize {
        self.pairs.len() - self.others.len()
    }

    pub fn bytes(&self) -> usize {
        8 * self.pairs.len() + 13 * self.others.capacity()
    }
}
