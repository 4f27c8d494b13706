//! Where entries and rules were written, and the search for the entries that spell a word.

use std::collections::{BTreeMap, VecDeque};

use hashbrown::{HashMap, HashSet};

use super::Tracer;
use crate::automaton::{Continuation, Fst, Symbol};
use crate::compile::plan::NodeId;
use crate::diagnostic::Span;
use crate::support::flag::FlagOp;

const MAX_STATES: usize = 200_000;

/// Kept only for `why` and `check`.
#[derive(Default)]
pub struct Origins {
    pub lexicons: HashMap<NodeId, TracedLexicon>,
    /// The name of each two-level rule.
    pub rules: HashMap<NodeId, Vec<Span>>,
}

#[derive(Default)]
pub struct TracedLexicon {
    pub root: u32,
    /// The name and the heading of each continuation class.
    pub classes: Vec<(String, Option<Span>)>,
    pub entries: HashMap<u32, Vec<TracedEntry>>,
    pub declared: Vec<(Symbol, Span)>,
}

pub struct TracedEntry {
    pub upper: Vec<Symbol>,
    pub lower: Vec<Symbol>,
    pub embedded: Option<NodeId>,
    pub next: Continuation,
    pub span: Span,
}

/// How much of each side has been read, and the flags so far.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Position {
    upper: usize,
    lower: usize,
    features: BTreeMap<String, i32>,
    /// The first flag that failed, and its entry. The search goes on, to see whether that is the only obstacle.
    failed: Option<(Symbol, Span)>,
}

struct Walk<'a> {
    position: Position,
    next: Continuation,
    used: Vec<&'a TracedEntry>,
}

impl Tracer<'_, '_> {
    fn read(
        &self,
        mut at: Position,
        entry: Span,
        sides: [&[Symbol]; 2],
        (upper, lower): (&[Symbol], Option<&[Symbol]>),
    ) -> Option<Position> {
        let table = &self.session.plan.symbols;
        let flag_side = usize::from(!sides[0].iter().any(|symbol| symbol.is_flag()));
        for (symbol, flag) in sides[flag_side].iter().filter_map(|&symbol| Some((symbol, table.flag(symbol)?))) {
            let (op, value_of) =
                (flag.op(self.session.dialect), |feature: &str| at.features.get(feature).copied().unwrap_or(0));
            let operand = flag.value.map_or(0, |value| {
                if op == FlagOp::Equal { value_of(value) } else { (crc32fast::hash(value.as_bytes()) >> 2) as i32 + 1 }
            });
            match op.apply(value_of(flag.feature), operand) {
                Some(value) => drop(at.features.insert(flag.feature.to_owned(), value)),
                None => at.failed = at.failed.or(Some((symbol, entry))),
            }
        }
        for (side, wanted, read) in [(sides[0], Some(upper), &mut at.upper), (sides[1], lower, &mut at.lower)] {
            for &symbol in
                side.iter().filter(|symbol| wanted.is_some() && **symbol != Symbol::EPSILON && !symbol.is_flag())
            {
                wanted?.get(*read).filter(|&&next| next == symbol || symbol.is_wildcard())?;
                *read += 1;
            }
        }
        Some(at)
    }

    fn read_network(
        &self,
        fst: &Fst,
        start: Position,
        entry: Span,
        word: (&[Symbol], Option<&[Symbol]>),
    ) -> Vec<Position> {
        let (mut seen, mut pending, mut ends) = (HashSet::new(), vec![(0, start)], Vec::new());
        while let Some((state, at)) = pending.pop() {
            if seen.insert((state, at.clone())) {
                pending.extend(fst.arcs(state).iter().filter_map(|arc| {
                    Some((arc.target, self.read(at.clone(), entry, [&[arc.upper], &[arc.lower]], word)?))
                }));
                ends.extend(fst.is_final(state).then_some(at));
            }
        }
        ends
    }

    /// The walk that spells the word; else one that only a flag stops; else the one that gets furthest.
    fn best_walk(&self, node: NodeId, word: (&[Symbol], Option<&[Symbol]>)) -> (Walk<'_>, bool) {
        let lexicon = &self.session.origins.lexicons[&node];
        let start =
            || Walk { position: Position::default(), next: Continuation::Lexicon(lexicon.root), used: Vec::new() };
        let (mut queue, mut seen, mut best) = (VecDeque::from([start()]), HashSet::new(), start());
        let is_whole = |walk: &Walk| {
            walk.next == Continuation::End
                && walk.position.upper == word.0.len()
                && walk.position.lower == word.1.map_or(0, <[_]>::len)
        };
        let merit = |walk: &Walk| (is_whole(walk), walk.position.upper, walk.position.failed.is_none());
        while let Some(walk) = queue.pop_front().filter(|_| seen.len() < MAX_STATES) {
            let entries = if let Continuation::Lexicon(class) = walk.next { lexicon.entries.get(&class) } else { None };
            let could_begin = |entry: &&TracedEntry| {
                entry.upper.first().is_none_or(|first| {
                    first.is_reserved() || first.is_flag() || word.0.get(walk.position.upper) == Some(first)
                })
            };
            for entry in entries.into_iter().flatten().filter(could_begin) {
                let positions = match entry.embedded {
                    Some(network) => self.read_network(&self.values[&network], walk.position.clone(), entry.span, word),
                    None => {
                        Vec::from_iter(self.read(walk.position.clone(), entry.span, [&entry.upper, &entry.lower], word))
                    }
                };
                for position in positions.into_iter().filter(|position| seen.insert((entry.next, position.clone()))) {
                    queue.push_back(Walk { position, next: entry.next, used: [&walk.used[..], &[entry]].concat() });
                }
            }
            best = if merit(&walk) > merit(&best) { walk } else { best };
        }
        let is_whole = is_whole(&best);
        (best, is_whole)
    }

    pub(super) fn reach(&self, node: NodeId, upper: &[Symbol]) -> (bool, usize) {
        let (walk, is_whole) = self.best_walk(node, (upper, None));
        (is_whole, walk.position.upper)
    }

    /// The entries that are used, and what is wrong if they do not spell the word.
    pub(super) fn entries_of(&self, node: NodeId, upper: &[Symbol], lower: Option<&[Symbol]>) -> Vec<String> {
        let (walk, is_whole) = self.best_walk(node, (upper, lower));
        let mut lines: Vec<String> = walk
            .used
            .iter()
            .map(|entry| self.step(entry.span, &self.session.sources.excerpt(entry.span), ""))
            .collect();
        let rest = self.spell(&upper[walk.position.upper..]);
        match (walk.position.failed, walk.next) {
            (Some((flag, span)), _) if is_whole => lines.push(self.step(span, &self.spell(&[flag]), "fails here")),
            _ if is_whole => {}
            (_, Continuation::End) => lines.push(format!("the word ends here, and `{rest}` is left over")),
            (_, Continuation::Lexicon(class)) => {
                let (name, heading) = &self.session.origins.lexicons[&node].classes[class as usize];
                let lack = if rest.is_empty() {
                    "cannot end the word".to_owned()
                } else {
                    format!("has no entry that leads on to `{rest}`")
                };
                lines.push(heading.map_or(format!("there is no LEXICON {name}"), |span| {
                    self.step(span, &format!("LEXICON {name}"), &lack)
                }));
                lines.extend(self.near_entry(node, class, &upper[walk.position.upper..]));
            }
        }
        lines
    }

    /// An entry soon after `class` that the rest of the word would begin with, but for a slip.
    fn near_entry(&self, node: NodeId, class: u32, rest: &[Symbol]) -> Option<String> {
        let lexicon = &self.session.origins.lexicons[&node];
        let is_written = |symbol: &Symbol| *symbol != Symbol::EPSILON && !symbol.is_flag();
        let (mut classes, mut index, mut best) = (indexmap::IndexSet::from([class]), 0, None);
        while let Some(&class) = classes.get_index(index) {
            for entry in lexicon.entries.get(&class).into_iter().flatten() {
                let written: Vec<Symbol> = entry.upper.iter().copied().filter(is_written).collect();
                if let (true, Continuation::Lexicon(next)) = (written.is_empty(), entry.next) {
                    classes.insert(next);
                }
                let lengths = written.len().saturating_sub(1)..=(written.len() + 1).min(rest.len());
                if written.len() > 2
                    && lengths
                        .into_iter()
                        .any(|length| strsim::generic_levenshtein(&written, &rest[..length].to_vec()) == 1)
                {
                    let shared = written.iter().zip(rest).take_while(|(a, b)| a == b).count();
                    best = best.max(Some((written.len() + shared, entry.span)));
                }
            }
            index += 1;
        }
        best.map(|(_, span)| self.step(span, &self.session.sources.excerpt(span), "comes close"))
    }
}
