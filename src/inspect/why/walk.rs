//! The breadth-first search for the entries that spell a word.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use hashbrown::HashSet;

use super::tracer::{Tracer, is_written};
use crate::automaton::{Continuation, Fst, Symbol};
use crate::compile::{TracedEntry, TracedLexicon};
use crate::diagnostic::Span;
use crate::plan::NodeId;
use crate::support::flag::FlagOp;

const MAX_STATES: usize = 200_000;

/// The upper side, and the lower side if that is known.
pub type Word<'a> = (&'a [Symbol], Option<&'a [Symbol]>);

/// How much of each side has been read, and the flags so far.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Position {
    pub upper: usize,
    lower: usize,
    features: BTreeMap<String, i32>,
    /// The first flag that failed, and its entry. The search goes on, to see whether that is the only obstacle.
    pub failed: Option<(Symbol, Option<Span>)>,
}

/// An entry, and what it spells of each side.
#[derive(Clone)]
pub struct Use {
    pub span: Option<Span>,
    pub embedded: Option<NodeId>,
    pub upper: Range<usize>,
    pub lower: Range<usize>,
}

pub struct Walk {
    pub position: Position,
    pub next: Continuation,
    pub used: Vec<Use>,
}

impl Walk {
    pub fn is_whole(&self, (upper, lower): Word) -> bool {
        self.next == Continuation::End
            && self.position.upper == upper.len()
            && self.position.lower == lower.map_or(0, <[_]>::len)
    }

    fn through(&self, entry: &TracedEntry, position: Position) -> Walk {
        let upper = self.position.upper..position.upper;
        let lower = self.position.lower..position.lower;
        let used = [&self.used[..], &[Use { span: entry.span, embedded: entry.embedded, upper, lower }]].concat();
        Walk { position, next: entry.next, used }
    }
}

impl Tracer<'_> {
    /// The walk that spells the word; else one that only a flag stops; else the one that gets furthest.
    pub(super) fn best_walk(&self, lexicon: &TracedLexicon, word: Word) -> Walk {
        let start =
            || Walk { position: Position::default(), next: Continuation::Lexicon(lexicon.root), used: Vec::new() };
        let mut queue = VecDeque::from([start()]);
        let mut seen = HashSet::new();
        let mut best = start();
        let merit = |walk: &Walk| (walk.is_whole(word), walk.position.upper, walk.position.failed.is_none());
        while let Some(walk) = queue.pop_front().filter(|_| seen.len() < MAX_STATES) {
            let entries = if let Continuation::Lexicon(class) = walk.next { lexicon.entries.get(&class) } else { None };
            let could_begin = |entry: &&TracedEntry| {
                entry.upper.first().is_none_or(|first| {
                    first.is_reserved() || first.is_flag() || word.0.get(walk.position.upper) == Some(first)
                })
            };
            for entry in entries.into_iter().flatten().filter(could_begin) {
                let here = walk.position.clone();
                let positions = match entry.embedded {
                    Some(network) => self.read_network(&self.values[&network], here, entry.span, word),
                    None => Vec::from_iter(self.read(here, entry.span, [&entry.upper, &entry.lower], word)),
                };
                let unseen = positions.into_iter().filter(|position| seen.insert((entry.next, position.clone())));
                queue.extend(unseen.map(|position| walk.through(entry, position)));
            }
            if merit(&walk) > merit(&best) {
                best = walk;
            }
        }
        best
    }

    fn read(
        &self,
        mut at: Position,
        entry: Option<Span>,
        sides: [&[Symbol]; 2],
        (upper, lower): Word,
    ) -> Option<Position> {
        let flag_side = usize::from(!sides[0].iter().any(|symbol| symbol.is_flag()));
        for &symbol in sides[flag_side] {
            self.obey(symbol, entry, &mut at);
        }
        for (side, wanted, read) in [(sides[0], Some(upper), &mut at.upper), (sides[1], lower, &mut at.lower)] {
            let Some(wanted) = wanted else { continue };
            for &symbol in side.iter().filter(|symbol| is_written(symbol)) {
                wanted.get(*read).filter(|&&next| next == symbol || symbol.is_wildcard())?;
                *read += 1;
            }
        }
        Some(at)
    }

    fn obey(&self, symbol: Symbol, entry: Option<Span>, at: &mut Position) {
        let Some(flag) = self.symbols().flag(symbol) else { return };
        let op = flag.op(self.grammar.plan.dialect);
        let value_of = |feature: &str| at.features.get(feature).copied().unwrap_or(0);
        let operand = match flag.value {
            Some(feature) if op == FlagOp::Equal => value_of(feature),
            Some(value) => (crc32fast::hash(value.as_bytes()) >> 2) as i32 + 1,
            None => 0,
        };
        match op.apply(value_of(flag.feature), operand) {
            Some(value) => drop(at.features.insert(flag.feature.to_owned(), value)),
            None => at.failed = at.failed.or(Some((symbol, entry))),
        }
    }

    fn read_network(&self, fst: &Fst, start: Position, entry: Option<Span>, word: Word) -> Vec<Position> {
        let mut seen = HashSet::new();
        let mut pending = vec![(0, start)];
        let mut ends = Vec::new();
        while let Some((state, at)) = pending.pop().filter(|_| seen.len() < MAX_STATES) {
            if !seen.insert((state, at.clone())) {
                continue;
            }
            for arc in fst.arcs(state) {
                if let Some(next) = self.read(at.clone(), entry, [&[arc.upper], &[arc.lower]], word) {
                    pending.push((arc.target, next));
                }
            }
            if fst.is_final(state) {
                ends.push(at);
            }
        }
        ends
    }
}
