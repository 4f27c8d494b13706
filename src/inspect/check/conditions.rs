//! What can leave an entry without a word: its flags, or the rules below its lexicon.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::entry_graph::Condition;
use crate::automaton::{Fst, Symbol};
use crate::compile::TracedEntry;
use crate::plan::{NodeId, Plan};
use crate::support::flag::FlagOp;
use crate::support::interner::SliceInterner;

/// None at all.
pub struct Free;

impl Condition for Free {
    fn step(&mut self, state: u32, _: usize, targets: &mut Vec<u32>) {
        targets.push(state);
    }

    fn may_end(&self, _: u32) -> bool {
        true
    }
}

struct Test {
    symbol: Symbol,
    op: FlagOp,
    feature: usize,
    /// The number of the value, from 1; for `FlagOp::Equal`, that of the other feature.
    operand: usize,
}

/// That the flags pass. A state is the number of the features' values.
pub struct Flags {
    /// Of each entry.
    tests: Vec<Vec<Test>>,
    states: SliceInterner<i32>,
}

/// The flags of an entry, from the side that has any.
pub fn flags_of(entry: &TracedEntry) -> impl Iterator<Item = Symbol> {
    let side = if entry.upper.iter().any(|symbol| symbol.is_flag()) { &entry.upper } else { &entry.lower };
    side.iter().copied().filter(|symbol| symbol.is_flag())
}

impl Flags {
    pub fn new(entries: &[&TracedEntry], plan: &Plan) -> Flags {
        let (mut features, mut values) = (HashMap::new(), HashMap::new());
        let number = |numbers: &mut HashMap<String, usize>, name: &str| {
            let count = numbers.len();
            *numbers.entry_ref(name).or_insert(count)
        };
        // An expression could set its features anywhere in a word, so those are not judged.
        let unknown: HashSet<&str> =
            plan.mentions().filter_map(|(symbol, _)| Some(plan.symbols.flag(symbol)?.feature)).collect();
        let mut test = |symbol: Symbol| {
            let flag = plan.symbols.flag(symbol).filter(|flag| !unknown.contains(flag.feature))?;
            let op = flag.op(plan.dialect);
            if op == FlagOp::Equal && !unknown.is_empty() {
                return None;
            }
            let operand = match flag.value {
                Some(other) if op == FlagOp::Equal => number(&mut features, other),
                Some(value) => 1 + number(&mut values, value),
                None => 0,
            };
            Some(Test { symbol, op, feature: number(&mut features, flag.feature), operand })
        };
        let tests = entries.iter().map(|entry| flags_of(entry).filter_map(&mut test).collect()).collect();
        let mut states = SliceInterner::default();
        states.intern(&vec![0; features.len()]);
        Flags { tests, states }
    }

    /// Returns the flag that fails, if one does.
    fn run(&self, entry: usize, values: &mut [i32]) -> Result<(), Symbol> {
        for &Test { symbol, op, feature, operand } in &self.tests[entry] {
            let operand = if op == FlagOp::Equal { values[operand] } else { operand as i32 };
            values[feature] = op.apply(values[feature], operand).ok_or(symbol)?;
        }
        Ok(())
    }

    /// The first flag that fails in a word of these entries, and its entry.
    pub fn first_failure(&self, word: &[usize]) -> Option<(Symbol, usize)> {
        let mut values = self.states.get(0).to_vec();
        word.iter().find_map(|&entry| Some((self.run(entry, &mut values).err()?, entry)))
    }
}

impl Condition for Flags {
    fn step(&mut self, state: u32, entry: usize, targets: &mut Vec<u32>) {
        if self.tests[entry].is_empty() {
            return targets.push(state);
        }
        let mut values = self.states.get(state).to_vec();
        targets.extend(self.run(entry, &mut values).ok().map(|()| self.states.intern(&values)));
    }

    fn may_end(&self, _: u32) -> bool {
        true
    }
}

/// That the analysis is one of those which the whole grammar still has.
pub struct Survival<'a> {
    /// Deterministic, and without flags.
    pub analyses: &'a Fst,
    pub entries: &'a [&'a TracedEntry],
    /// The networks of the entries that are expressions.
    pub networks: &'a HashMap<NodeId, Arc<Fst>>,
}

impl Condition for Survival<'_> {
    fn step(&mut self, state: u32, entry: usize, targets: &mut Vec<u32>) {
        let entry = self.entries[entry];
        let Some(network) = entry.embedded.map(|node| &self.networks[&node]) else {
            return targets
                .extend(entry.upper.iter().try_fold(state, |state, &symbol| self.analyses.after(state, symbol)));
        };
        let (mut pending, mut seen) = (vec![(0, state)], HashSet::new());
        while let Some((own, state)) = pending.pop() {
            if !seen.insert((own, state)) {
                continue;
            }
            targets.extend(network.is_final(own).then_some(state));
            for arc in network.arcs(own) {
                if arc.upper.is_wildcard() {
                    pending.extend(self.analyses.arcs(state).iter().map(|any| (arc.target, any.target)));
                } else {
                    pending.extend(self.analyses.after(state, arc.upper).map(|next| (arc.target, next)));
                }
            }
        }
    }

    fn may_end(&self, state: u32) -> bool {
        self.analyses.is_final(state)
    }
}
