//! The product of all rules, of which only as much is built as is asked for.

use hashbrown::HashMap;

use super::dfa::{DEAD, PairDfa};
use super::lookahead::{Lookahead, Outlook, RULES_IN_A_GROUP};
use super::{PairId, RuleSet};
use crate::automaton::{StateId, Symbol};
use crate::support::interner::SliceInterner;

const UNEXPLORED: StateId = DEAD - 1;
const CELLS_IN_A_PAGE: usize = 8;

/// The product of a few rules, explored on demand. Few of its states are reached, so it keeps whole rows.
struct Group<'a> {
    rules: &'a [std::sync::Arc<PairDfa>],
    tuples: SliceInterner<StateId>,
    pair_count: usize,
    rows: Vec<StateId>,
    /// What `simplified` has given.
    simplest: HashMap<(StateId, Outlook), StateId>,
}

impl<'a> Group<'a> {
    fn new(rules: &'a [std::sync::Arc<PairDfa>], pair_count: usize) -> Self {
        let mut tuples = SliceInterner::default();
        tuples.intern(&vec![0; rules.len()]);
        Group { rules, tuples, pair_count, rows: vec![UNEXPLORED; pair_count], simplest: HashMap::new() }
    }

    #[inline]
    fn step(&mut self, state: StateId, pair: PairId) -> StateId {
        let cell = state as usize * self.pair_count + pair as usize;
        if self.rows[cell] == UNEXPLORED {
            self.rows[cell] = self.explore(state, pair);
        }
        self.rows[cell]
    }

    fn explore(&mut self, state: StateId, pair: PairId) -> StateId {
        let states = self.rules.iter().zip(self.tuples.get(state));
        self.number(&states.map(|(rule, &state)| rule.step(state, pair)).collect::<Vec<_>>())
    }

    fn number(&mut self, states: &[StateId]) -> StateId {
        if states.contains(&DEAD) {
            return DEAD;
        }
        let number = self.tuples.intern(states);
        self.rows.resize(self.tuples.len() as usize * self.pair_count, UNEXPLORED);
        number
    }

    /// `index` is the place of this group among all.
    #[inline]
    fn simplified(&mut self, state: StateId, outlook: Outlook, lookahead: &Lookahead, index: usize) -> StateId {
        if let Some(&known) = self.simplest.get(&(state, outlook)) {
            return known;
        }
        let simplest = self.number(&lookahead.simplified(index, outlook, self.tuples.get(state)));
        self.simplest.insert((state, outlook), simplest);
        simplest
    }

    fn is_final(&self, state: StateId) -> bool {
        self.rules.iter().zip(self.tuples.get(state)).all(|(rule, &state)| rule.is_final(state))
    }
}

/// State 0 is the start.
#[derive(Default)]
pub struct Intersection<'a> {
    groups: Vec<Group<'a>>,
    tuples: SliceInterner<StateId>,
    next: Vec<StateId>,
    /// The feasible pairs that share an upper symbol form a column. The first is for symbols that have none.
    pub columns: Vec<Vec<PairId>>,
    /// By `Symbol::index`.
    column_of: Vec<usize>,
    /// A state's row is cut into pages, which are made when first needed. These are their numbers, or 0.
    pages: Vec<u32>,
    /// For a state and a column, the range in `moves` of the pairs that all rules allow.
    cells: Vec<[(u32, u32); CELLS_IN_A_PAGE]>,
    moves: Vec<(PairId, StateId)>,
    /// What `simplified` has given.
    simplest: HashMap<(StateId, Outlook), StateId>,
}

impl<'a> Intersection<'a> {
    pub fn new(rules: &'a RuleSet) -> Self {
        let groups: Vec<Group> =
            rules.automata.chunks(RULES_IN_A_GROUP).map(|group| Group::new(group, rules.pairs.len())).collect();
        let mut tuples = SliceInterner::default();
        tuples.intern(&vec![0; groups.len()]);
        let mut columns = vec![Vec::new()];
        let mut column_of = vec![0; rules.pairs.iter().map(|(upper, _)| upper.index() + 1).max().unwrap_or(0)];
        for (pair, &(upper, _)) in rules.pairs.iter().enumerate() {
            if column_of[upper.index()] == 0 {
                column_of[upper.index()] = columns.len();
                columns.push(Vec::new());
            }
            columns[column_of[upper.index()]].push(pair as PairId);
        }
        // Page 0 stands for one that has not been made.
        let cells = vec![Default::default()];
        Intersection { groups, tuples, columns, column_of, cells, ..Intersection::default() }
    }

    pub fn column(&self, upper: Symbol) -> usize {
        self.column_of.get(upper.index()).copied().unwrap_or(0)
    }

    pub fn step(&mut self, state: StateId, pair: PairId) -> Option<StateId> {
        self.next.clear();
        for (group, &state) in self.groups.iter_mut().zip(self.tuples.get(state)) {
            self.next.push(Some(group.step(state, pair)).filter(|&next| next != DEAD)?);
        }
        Some(self.tuples.intern(&self.next))
    }

    #[inline]
    pub fn moves(&mut self, state: StateId, column: usize) -> &[(PairId, StateId)] {
        let pages_in_a_row = self.columns.len().div_ceil(CELLS_IN_A_PAGE);
        let place = state as usize * pages_in_a_row + column / CELLS_IN_A_PAGE;
        if self.pages.get(place).is_none_or(|&page| page == 0) {
            self.pages.resize(self.tuples.len() as usize * pages_in_a_row, 0);
            self.pages[place] = self.cells.len() as u32;
            self.cells.push([(UNEXPLORED, 0); CELLS_IN_A_PAGE]);
        }
        let (page, cell) = (self.pages[place] as usize, column % CELLS_IN_A_PAGE);
        if self.cells[page][cell].0 == UNEXPLORED {
            self.cells[page][cell] = self.explore(state, column);
        }
        let (start, end) = self.cells[page][cell];
        &self.moves[start as usize..end as usize]
    }

    #[cold]
    fn explore(&mut self, state: StateId, column: usize) -> (u32, u32) {
        let start = self.moves.len() as u32;
        for index in 0..self.columns[column].len() {
            let pair = self.columns[column][index];
            if let Some(next) = self.step(state, pair) {
                self.moves.push((pair, next));
            }
        }
        (start, self.moves.len() as u32)
    }

    pub fn may_end_word(&mut self, state: StateId) -> bool {
        let Some(&(_, last)) = self.moves(state, self.column(Symbol::BOUNDARY)).first() else { return false };
        self.groups.iter().zip(self.tuples.get(last)).all(|(group, &state)| group.is_final(state))
    }

    /// The state that stands for all which are like `state` under an outlook; `None` if no word can end from there.
    #[inline]
    pub fn simplified(&mut self, state: StateId, outlook: Outlook, lookahead: &Lookahead) -> Option<StateId> {
        let simplest = *self.simplest.entry((state, outlook)).or_insert_with(|| {
            self.next.clear();
            let parts = self.tuples.get(state).iter().zip(lookahead.of_groups(outlook));
            for (index, (group, (&state, &outlook))) in self.groups.iter_mut().zip(parts).enumerate() {
                match group.simplified(state, outlook, lookahead, index) {
                    DEAD => return DEAD,
                    simplest => self.next.push(simplest),
                }
            }
            self.tuples.intern(&self.next)
        });
        (simplest != DEAD).then_some(simplest)
    }

    pub fn bytes(&self) -> usize {
        let groups: usize = self.groups.iter().map(|group| 4 * group.rows.len() + 13 * group.simplest.capacity()).sum();
        groups
            + 13 * self.simplest.capacity()
            + self.tuples.bytes()
            + 4 * self.pages.len()
            + size_of_val(&self.cells[..])
            + 8 * self.moves.len()
    }
}
