//! Finds the paths of a lexicon that rules could turn into one of a few strings, by running all of them side by side.
//!
//! A sieve is an automaton that reads what a rule reads, and hands what the rule writes to the next sieve. Its states
//! are made as they are reached, so the cost follows the part of the lexicon that fits the strings. As in `strings`,
//! a flag may or may not be seen by a rule, so a sieve may let too much through, and never too little.

use std::rc::Rc;

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;

use super::{
    Algebra, Arc, Fst, FstBuilder, NOT_FINAL, Outcome, PairTable, Side, StateId, Symbol, SymbolTable, TooLarge,
};

/// About what a state or a remembered step takes.
const BYTES_OF_AN_ENTRY: usize = 64;
/// Rules that look far ahead have to guess, and side by side their guesses multiply. `sift` then gives up.
const MOST_MOVES: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sieve(usize);

type States = Rc<[StateId]>;

struct Level {
    /// It reads its upper side.
    rule: Rc<Fst>,
    next: Option<Sieve>,
    /// Each is a state of the rule, and one of the next sieve.
    states: IndexSet<(StateId, StateId), DefaultHashBuilder>,
    /// Where a symbol leads from a state. For ε, all that can be reached without reading.
    steps: HashMap<(StateId, Symbol), States>,
}

pub struct Sieves {
    algebra: Algebra,
    levels: Vec<Level>,
    entries: usize,
    moves: usize,
}

/// The arcs of `state` that can read `symbol`. A wildcard stands for any symbol here.
fn arcs_reading(rule: &Fst, state: StateId, symbol: Symbol) -> &[Arc] {
    let arcs = rule.arcs(state);
    let between = |least: Symbol, greatest: Symbol| {
        &arcs[arcs.partition_point(|arc| arc.upper < least)..arcs.partition_point(|arc| arc.upper <= greatest)]
    };
    match symbol {
        _ if symbol.is_wildcard() => arcs,
        _ if symbol.is_reserved() || rule.alphabet.contains(symbol) => between(symbol, symbol),
        _ => between(Symbol::UNKNOWN, Symbol::IDENTITY),
    }
}

impl Sieves {
    /// All of them together keep to the memory limit of `algebra`.
    pub fn new(algebra: Algebra) -> Sieves {
        Sieves { algebra, levels: Vec::new(), entries: 0, moves: 0 }
    }

    /// With no `next`, it lets through whatever stands on the upper side of `rule`.
    pub fn add(&mut self, rule: Fst, next: Option<Sieve>) -> Sieve {
        let states = [(0, 0)].into_iter().collect();
        self.levels.push(Level { rule: Rc::new(rule), next, states, steps: HashMap::new() });
        Sieve(self.levels.len() - 1)
    }

    /// The paths of `fst` whose `side` gets through, with their labels and the alphabet unchanged.
    /// `fst` need not be deterministic.
    pub fn sift(&mut self, fst: &Fst, side: Side, sieve: Sieve) -> Outcome {
        let mut states = PairTable::new(fst.state_count(), 0);
        let mut product = FstBuilder::new(fst.alphabet.clone());
        while let Some((state, place)) = states.get(product.current_state()) {
            for arc in fst.arcs(state) {
                let onward = self.hand_to(Some(sieve), place, arc.on(side))?;
                product.extend(onward.iter().map(|&next| arc.to(states.number(arc.target, next))));
            }
            let may_end = fst.is_final(state) && self.may_end(sieve, place)?;
            product.end_state(if may_end { fst.final_weight(state) } else { NOT_FINAL });
            self.algebra.allow(product.bytes() + states.bytes())?;
        }
        self.algebra.optimize(product.finish())
    }

    /// All the strings that get through, as an acceptor. Rules that delete can make that very large.
    pub fn strings(&self, sieve: Sieve, algebra: Algebra, symbols: &SymbolTable) -> Outcome {
        let Level { rule, next, .. } = &self.levels[sieve.0];
        match next {
            Some(next) => algebra.opposite(rule, &self.strings(*next, algebra, symbols)?, symbols),
            None => Ok(Fst::clone(rule)),
        }
    }

    fn count_move(&mut self) -> Outcome<()> {
        self.moves += 1;
        if self.moves < MOST_MOVES { Ok(()) } else { Err(TooLarge) }
    }

    fn hand_to(&mut self, sieve: Option<Sieve>, state: StateId, symbol: Symbol) -> Outcome<States> {
        match sieve {
            Some(sieve) if symbol != Symbol::EPSILON => self.step(sieve, state, symbol),
            _ => Ok(Rc::from([state])),
        }
    }

    fn step(&mut self, sieve: Sieve, state: StateId, symbol: Symbol) -> Outcome<States> {
        if let Some(known) = self.levels[sieve.0].steps.get(&(state, symbol)) {
            return Ok(known.clone());
        }
        let reached =
            if symbol == Symbol::EPSILON { self.closure(sieve, state) } else { self.read(sieve, state, symbol) };
        let reached: States = reached?.into_iter().collect();
        self.levels[sieve.0].steps.insert((state, symbol), reached.clone());
        self.entries += 1;
        Ok(reached)
    }

    /// A rule may pass its own flags without reading them.
    fn closure(&mut self, sieve: Sieve, state: StateId) -> Outcome<IndexSet<StateId>> {
        let rule = self.levels[sieve.0].rule.clone();
        let mut reached = IndexSet::from([state]);
        let mut done = 0;
        while let Some(&state) = reached.get_index(done) {
            let (own, next) = self.levels[sieve.0].states[state as usize];
            for arc in rule.arcs(own).iter().filter(|arc| arc.upper == Symbol::EPSILON || arc.upper.is_flag()) {
                self.follow(sieve, arc, next, &mut reached)?;
            }
            done += 1;
        }
        Ok(reached)
    }

    fn read(&mut self, sieve: Sieve, state: StateId, symbol: Symbol) -> Outcome<IndexSet<StateId>> {
        let rule = self.levels[sieve.0].rule.clone();
        let mut reached = IndexSet::new();
        for &state in self.step(sieve, state, Symbol::EPSILON)?.iter() {
            let (own, next) = self.levels[sieve.0].states[state as usize];
            if symbol.is_flag() || symbol.is_wildcard() {
                self.follow(sieve, &Arc::new(symbol, symbol, own), next, &mut reached)?;
            }
            for arc in arcs_reading(&rule, own, symbol) {
                let lower = if arc.lower == Symbol::IDENTITY { symbol } else { arc.lower };
                self.follow(sieve, &Arc { lower, ..*arc }, next, &mut reached)?;
            }
        }
        Ok(reached)
    }

    /// Adds the states after `arc`, when the next sieve is in the state `next`.
    fn follow(&mut self, sieve: Sieve, arc: &Arc, next: StateId, reached: &mut IndexSet<StateId>) -> Outcome<()> {
        for &next in self.hand_to(self.levels[sieve.0].next, next, arc.lower)?.iter() {
            let (number, is_new) = self.levels[sieve.0].states.insert_full((arc.target, next));
            self.entries += usize::from(is_new);
            self.count_move()?;
            reached.insert(number as StateId);
        }
        self.algebra.allow(self.entries * BYTES_OF_AN_ENTRY)
    }

    fn may_end(&mut self, sieve: Sieve, state: StateId) -> Outcome<bool> {
        for &state in self.step(sieve, state, Symbol::EPSILON)?.iter() {
            self.count_move()?;
            let Level { rule, next: onward, states, .. } = &self.levels[sieve.0];
            let (own, next) = states[state as usize];
            if rule.is_final(own) && onward.map_or(Ok(true), |onward| self.may_end(onward, next))? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
