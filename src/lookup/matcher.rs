//! Walks a table beside a small automaton that says which symbols may be read, as `fst::Automaton` does for a set.
//!
//! The walk is depth first. Its time is bounded by the matcher's `Effort`.

use std::hash::Hash;

use hashbrown::HashSet;

use super::cursor::{Ahead, Cursor, Step, Walker};
use super::stack::Stack;
use crate::model::binary::END;

/// Most walks end sooner than this, and never pay for noting where they have been.
const STEPS_UNCHECKED: usize = 400;

/// A symbol that a matcher lets the table read.
#[derive(Clone, Copy)]
pub struct Move<State> {
    pub code: u32,
    pub to: State,
}

#[derive(Clone, Copy)]
pub enum Effort {
    /// Every path is followed, as is needed for outputs. The walk gives up past either bound.
    EachPath { steps: usize, depth: usize },
    /// A place is left alone once it has been visited, so loops and ambiguity take polynomial time.
    EachPlace { steps: usize },
}

#[derive(PartialEq)]
pub enum Ending {
    Complete,
    GaveUp,
}

/// The actions that led to a place, each with the number of symbols read by then.
pub type Path = [(u32, u32)];

pub trait Matcher {
    /// The default is the start.
    type State: Copy + Default + Eq + Hash;

    /// The symbol that comes next as it is written, and the one that may stand for it.
    fn moves(&self, state: Self::State) -> [Option<Move<Self::State>>; 2];

    /// What may be read from this state on, with `END` where a word may end. It may be too much, but never too little.
    fn ahead(&self, state: Self::State) -> Ahead;

    fn may_end(&self, state: Self::State) -> bool;

    /// How many symbols have been read.
    fn position(&self, state: Self::State) -> u32;

    /// Is told of each place at which the walk stops to look round, which includes the furthest of every path.
    fn arrive(&mut self, walker: &Walker, cursor: Cursor, state: Self::State) -> Option<()>;

    fn accept(&mut self, walker: &Walker, state: Self::State, path: &Path) -> Option<()>;
}

/// A step that is yet to be taken.
#[derive(Clone, Copy, Default)]
struct Pending<State> {
    step: Step,
    /// After the step.
    state: State,
    /// The length of the path before it.
    depth: u32,
}

/// What a walk needs besides its table, kept so that the next allocates nothing.
#[derive(Default)]
pub struct Walk<State> {
    pending: Stack<Pending<State>>,
    path: Vec<(u32, u32)>,
    visited: HashSet<(Cursor, State)>,
}

impl<State: Copy + Default + Eq + Hash> Walk<State> {
    /// `None` if the table is damaged.
    #[inline(always)]
    pub fn run(
        &mut self,
        walker: &mut Walker,
        matcher: &mut impl Matcher<State = State>,
        effort: Effort,
    ) -> Option<Ending> {
        self.pending.clear();
        self.path.clear();
        if !self.visited.is_empty() {
            self.visited = HashSet::new();
        }
        let (Effort::EachPath { steps: most_steps, .. } | Effort::EachPlace { steps: most_steps }) = effort;
        let mut cursor = walker.start();
        let mut state = State::default();
        for steps in 0..most_steps {
            let is_new = match effort {
                Effort::EachPath { depth, .. } if self.path.len() > depth => break,
                Effort::EachPath { .. } => true,
                Effort::EachPlace { .. } => steps < STEPS_UNCHECKED || self.visited.insert((cursor, state)),
            };
            if cursor.is_accepted() {
                matcher.accept(walker, state, &self.path)?;
            } else if is_new {
                self.go_on(walker, matcher, cursor, state)?;
            }
            (cursor, state) = loop {
                let Some(Pending { step, state, depth }) = self.pending.pop() else { return Some(Ending::Complete) };
                if let Some(cursor) = walker.take(step)? {
                    self.path.truncate(depth as usize);
                    self.path.push((walker.action_of(step), matcher.position(state)));
                    break (cursor, state);
                }
            };
        }
        Some(Ending::GaveUp)
    }

    /// Reads on as far as there is no choice, and notes the choices there.
    #[inline(always)]
    fn go_on(
        &mut self,
        walker: &Walker,
        matcher: &mut impl Matcher<State = State>,
        mut cursor: Cursor,
        mut state: State,
    ) -> Option<()> {
        while let [Some(Move { code, to }), None] = matcher.moves(state)
            && let Some((action, onward)) = walker.take_only_step(cursor, code)
            && !(matcher.may_end(state) && walker.may_end_at_small_node(cursor))
        {
            (cursor, state) = (onward, to);
            self.path.push((action, matcher.position(state)));
        }
        matcher.arrive(walker, cursor, state)?;

        let depth = self.path.len() as u32;
        let mut note = |steps, ahead, state| {
            walker.for_each(steps, ahead, |step, is_open| self.pending.push_if(is_open, Pending { step, state, depth }))
        };
        note(walker.silent(cursor)?, matcher.ahead(state), state)?;
        if matcher.may_end(state) {
            note(walker.reading(cursor, END)?, Ahead::ANY, state)?;
        }
        let [written, other] = matcher.moves(state);
        if let Some(Move { code, to }) = other {
            note(walker.reading(cursor, code)?, matcher.ahead(to), to)?;
        }
        if let Some(Move { code, to }) = written {
            note(walker.reading(cursor, code)?, matcher.ahead(to), to)?;
        }
        Some(())
    }
}
