//! A deterministic automaton over pairs, as a table with a column for each class.

use indexmap::IndexSet;

use super::expression::PairClasses;
use super::{EDGE, PairId};
use crate::automaton::{Fst, StateId, Symbol};

pub const DEAD: StateId = StateId::MAX;

pub struct PairDfa {
    /// The column of each pair, and last that of the mark which stands for a rule's centre.
    columns: Vec<u32>,
    width: usize,
    table: Vec<StateId>,
    finals: Vec<bool>,
}

impl PairDfa {
    /// The `unseen` pairs leave every state as it is.
    pub fn new(dfa: &Fst, classes: &PairClasses, unseen: &[PairId]) -> PairDfa {
        let (mark_column, unseen_column) = (classes.count as u32, classes.count as u32 + 1);
        let mut columns = classes.of_pair.clone();
        unseen.iter().for_each(|&pair| columns[pair as usize] = unseen_column);
        columns.push(mark_column);
        let mut table = Vec::new();
        for state in dfa.states() {
            let symbols = (0..classes.count).map(Symbol::anonymous).chain([Symbol::MARK]);
            table.extend(symbols.map(|symbol| dfa.step(state, symbol).unwrap_or(DEAD)));
            table.push(state);
        }
        let finals = dfa.states().map(|state| dfa.is_final(state)).collect();
        PairDfa { columns, width: classes.count + 2, table, finals }
    }

    /// From a row for each state, with a column for each pair.
    pub fn of_rows(rows: Vec<StateId>, finals: Vec<bool>) -> PairDfa {
        let pair_count = rows.len() / finals.len();
        let mut distinct: IndexSet<Vec<StateId>> = IndexSet::new();
        let column_of =
            |pair: usize| distinct.insert_full(rows[pair..].iter().step_by(pair_count).copied().collect()).0 as u32;
        let columns = (0..pair_count).map(column_of).collect();
        let table = (0..finals.len()).flat_map(|state| distinct.iter().map(move |column| column[state])).collect();
        PairDfa { columns, width: distinct.len(), table, finals }
    }

    pub fn state_count(&self) -> StateId {
        self.finals.len() as StateId
    }

    pub fn size(&self) -> (usize, usize) {
        (self.finals.len(), self.table.iter().filter(|&&target| target != DEAD).count())
    }

    pub fn mark(&self) -> PairId {
        self.columns.len() as PairId - 1
    }

    pub fn column(&self, pair: PairId) -> u32 {
        self.columns[pair as usize]
    }

    #[inline]
    pub fn step(&self, state: StateId, pair: PairId) -> StateId {
        self.table[state as usize * self.width + self.column(pair) as usize]
    }

    pub fn is_final(&self, state: StateId) -> bool {
        self.finals[state as usize]
    }

    /// Whether `other` accepts each word between two edges that this does.
    pub fn is_within(&self, other: &PairDfa) -> bool {
        let step = |(own, theirs): (StateId, StateId), pair: PairId| {
            let theirs = if theirs == DEAD { DEAD } else { other.step(theirs, pair) };
            Some((self.step(own, pair), theirs)).filter(|&(own, _)| own != DEAD)
        };
        let mut reached: IndexSet<_> = step((0, 0), EDGE).into_iter().collect();
        let mut index = 0;
        while let Some(&states) = reached.get_index(index) {
            if step(states, EDGE)
                .is_some_and(|(own, theirs)| self.is_final(own) && (theirs == DEAD || !other.is_final(theirs)))
            {
                return false;
            }
            reached.extend((EDGE + 1..=self.mark()).filter_map(|pair| step(states, pair)));
            index += 1;
        }
        true
    }
}
