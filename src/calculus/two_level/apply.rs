//! Intersecting composition (Karttunen 1994; Silfverberg and Lindén 2009): a lexicon through all rules at once.
//! Only the combinations of states that a word of the lexicon reaches are built, and time is linear in those.

use super::dfa::{DEAD, PairDfa};
use super::{EDGE, OTHER, PairId, RuleSet};
use crate::automaton::{Algebra, Alphabet, Arc, Fst, FstBuilder, NOT_FINAL, Outcome, PairTable, StateId, Symbol};
use crate::support::interner::SliceInterner;

const UNEXPLORED: StateId = DEAD - 1;
const RULES_IN_A_GROUP: usize = 12;
const CELLS_IN_A_PAGE: usize = 8;

/// The product of a few rules, explored on demand. Few of its states are reached, so it keeps whole rows.
struct Group<'a> {
    rules: &'a [std::sync::Arc<PairDfa>],
    tuples: SliceInterner<StateId>,
    pair_count: usize,
    rows: Vec<StateId>,
}

impl<'a> Group<'a> {
    fn new(rules: &'a [std::sync::Arc<PairDfa>], pair_count: usize) -> Self {
        let mut tuples = SliceInterner::default();
        tuples.intern(&vec![0; rules.len()]);
        Group { rules, tuples, pair_count, rows: vec![UNEXPLORED; pair_count] }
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
        let next: Vec<StateId> = states.map(|(rule, &state)| rule.step(state, pair)).collect();
        if next.contains(&DEAD) {
            return DEAD;
        }
        let number = self.tuples.intern(&next);
        self.rows.resize(self.tuples.len() as usize * self.pair_count, UNEXPLORED);
        number
    }

    fn is_final(&self, state: StateId) -> bool {
        self.rules.iter().zip(self.tuples.get(state)).all(|(rule, &state)| rule.is_final(state))
    }
}

/// The product of all rules, explored on demand.
#[derive(Default)]
struct Intersection<'a> {
    groups: Vec<Group<'a>>,
    tuples: SliceInterner<StateId>,
    next: Vec<StateId>,
    /// The feasible pairs that share an upper symbol form a column. The first is for symbols that have none.
    columns: Vec<Vec<PairId>>,
    /// By `Symbol::index`.
    column_of: Vec<usize>,
    /// A state's row is cut into pages, which are made when first needed. These are their numbers, or 0.
    pages: Vec<u32>,
    /// For a state and a column, the range in `moves` of the pairs that all rules allow.
    cells: Vec<[(u32, u32); CELLS_IN_A_PAGE]>,
    moves: Vec<(PairId, StateId)>,
}

impl<'a> Intersection<'a> {
    fn new(rules: &'a RuleSet) -> Self {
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

    fn column(&self, upper: Symbol) -> usize {
        self.column_of.get(upper.index()).copied().unwrap_or(0)
    }

    fn step(&mut self, state: StateId, pair: PairId) -> Option<StateId> {
        self.next.clear();
        for (group, &state) in self.groups.iter_mut().zip(self.tuples.get(state)) {
            self.next.push(Some(group.step(state, pair)).filter(|&next| next != DEAD)?);
        }
        Some(self.tuples.intern(&self.next))
    }

    #[inline]
    fn moves(&mut self, state: StateId, upper: Symbol) -> &[(PairId, StateId)] {
        let column = self.column(upper);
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

    fn may_end_word(&mut self, state: StateId) -> bool {
        let Some(&(_, last)) = self.moves(state, Symbol::BOUNDARY).first() else { return false };
        self.groups.iter().zip(self.tuples.get(last)).all(|(group, &state)| group.is_final(state))
    }

    fn bytes(&self) -> usize {
        let groups: usize = self.groups.iter().map(|group| 4 * group.rows.len()).sum();
        groups + self.tuples.bytes() + 4 * self.pages.len() + size_of_val(&self.cells[..]) + 8 * self.moves.len()
    }
}

impl Algebra {
    /// Flags that the rules do not name pass through unseen.
    pub fn apply_two_level(self, lexicon: &Fst, rules: &RuleSet) -> Outcome {
        let alphabet: Alphabet = lexicon.alphabet().symbols().iter().chain(rules.alphabet.symbols()).copied().collect();
        let lexicon = self.matching_flags(false).widen(lexicon, &alphabet)?;
        let mut is_known = vec![false; alphabet.symbols().last().map_or(0, |symbol| symbol.index() + 1)];
        rules.alphabet.symbols().iter().for_each(|symbol| is_known[symbol.index()] = true);
        let is_known = |symbol: Symbol| is_known.get(symbol.index()) == Some(&true);
        let is_silent = |arc: &Arc| arc.lower == Symbol::EPSILON || (arc.lower.is_flag() && !is_known(arc.lower));

        let mut intersection = Intersection::new(rules);
        let inserts = intersection.column(Symbol::EPSILON) != 0;
        let Some(start) = intersection.step(0, EDGE) else { return Ok(Fst::empty()) };
        // As in composition, the lowest bit says that the rules have inserted, so that silent arcs must wait.
        let mut states = PairTable::new(lexicon.state_count(), start << 1);
        let mut product = FstBuilder::new(alphabet);
        while let Some((p, filtered)) = states.get(product.current_state()) {
            let (q, silent_arcs_wait) = (filtered >> 1, filtered & 1 == 1);
            let arcs = lexicon.arcs(p);
            for arc in arcs {
                if is_silent(arc) {
                    product.extend((!silent_arcs_wait).then(|| arc.to(states.number(arc.target, q << 1))));
                    continue;
                }
                let upper = if is_known(arc.lower) { arc.lower } else { Symbol::IDENTITY };
                for &(pair, next) in intersection.moves(q, upper) {
                    let lower = if pair == OTHER { arc.lower } else { rules.pairs[pair as usize].1 };
                    product.push(Arc { lower, target: states.number(arc.target, next << 1), ..*arc });
                }
            }
            if inserts && (lexicon.is_final(p) || !arcs.iter().all(is_silent)) {
                let waits = u32::from(arcs.iter().any(is_silent));
                for &(pair, next) in intersection.moves(q, Symbol::EPSILON) {
                    let target = states.number(p, next << 1 | waits);
                    product.push(Arc::new(Symbol::EPSILON, rules.pairs[pair as usize].1, target));
                }
            }
            let may_end = lexicon.is_final(p) && intersection.may_end_word(q);
            product.end_state(if may_end { lexicon.final_weight(p) } else { NOT_FINAL });
            if product.current_state().is_multiple_of(1024) {
                self.allow(product.bytes() + states.bytes() + intersection.bytes())?;
            }
        }
        drop((states, intersection));
        self.optimize(product.finish())
    }
}
