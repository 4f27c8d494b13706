//! Looks words up in the transducers of a file as they are, for what `hfst-lookup` does and a model does not: going
//! round a loop a given number of times, and passing a word from one transducer to the next.
//!
//! It follows one path after another, which takes time in proportion to their number.

use std::fmt::Write;

use crate::automaton::{Arc, StateId, Symbol};
use crate::interop::hfst::Stored;
use crate::support::components::strong_components;
use crate::transducer::Transducer;

/// So many arcs are followed for one word in one transducer.
const MOST_STEPS: usize = 1 << 22;
/// What HFST prints of endless answers in its format for lookup.
const ENDLESS_ANSWERS: usize = 5;

/// What is done with several transducers.
#[derive(Clone, Copy, PartialEq)]
pub enum Cascade {
    Union,
    /// The first that has any answers gives them.
    PriorityUnion,
    Composition,
}

#[derive(Default)]
pub struct Found {
    /// Each once, lightest first.
    pub answers: Vec<(String, f32)>,
    /// Whether there are more.
    pub is_cut: bool,
}

fn reads_nothing(arc: &Arc) -> bool {
    arc.upper == Symbol::EPSILON || arc.upper.is_flag()
}

/// Whether some loop writes without reading the upper side, so that a word may have answers without end.
pub fn has_writing_loop(Transducer { fst, .. }: &Transducer) -> bool {
    let silent_arcs = |state| fst.arcs(state).iter().filter(|arc| reads_nothing(arc));
    let components = strong_components(fst.state_count(), |state| silent_arcs(state).map(|arc| arc.target));
    let writes = |arc: &Arc| arc.lower != Symbol::EPSILON && !arc.lower.is_flag();
    let in_one = |a: StateId, b: StateId| components[a as usize] == components[b as usize];
    fst.states().any(|state| silent_arcs(state).any(|arc| writes(arc) && in_one(state, arc.target)))
}

pub struct Walker<'a> {
    all: &'a [Stored],
    /// For each transducer, the symbols of several letters that it reads, longest first.
    long_symbols: Vec<Vec<&'a str>>,
    cascade: Cascade,
    /// How often a loop that reads nothing is gone round.
    cycles: usize,
}

#[derive(Clone, Default)]
struct Partial {
    state: StateId,
    /// How many symbols it has read.
    read: usize,
    output: String,
    weight: f32,
    flags: Vec<Arc>,
    /// The states since it last read a symbol or closed a loop, and how many loops it has closed since it last read.
    silent_run: Vec<StateId>,
    cycles: usize,
}

impl<'a> Walker<'a> {
    pub fn new(all: &'a [Stored], cascade: Cascade, cycles: usize) -> Self {
        let long_symbols = |Stored { transducer: Transducer { fst, symbols, .. }, .. }: &'a Stored| {
            let read: crate::automaton::Alphabet = fst.all_arcs().iter().map(|arc| arc.upper).collect();
            let names = read.symbols().iter().filter(|symbol| !symbol.is_flag()).map(|&symbol| symbols.name(symbol));
            let mut names: Vec<&str> = names.filter(|name| name.chars().count() > 1).collect();
            names.sort_by_key(|name| std::cmp::Reverse(name.len()));
            names
        };
        Walker { all, long_symbols: all.iter().map(long_symbols).collect(), cascade, cycles }
    }

    pub fn answers(&self, word: &str) -> Found {
        let mut found = Found::default();
        let mut inputs = vec![(word.to_owned(), 0.0)];
        for index in 0..self.all.len() {
            match self.cascade {
                Cascade::PriorityUnion if !found.answers.is_empty() => break,
                Cascade::Composition if index > 0 => inputs = std::mem::take(&mut found.answers),
                _ => {}
            }
            for (input, weight) in &inputs {
                self.walk(index, input, *weight, &mut found);
            }
            found.answers.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            found.answers.dedup_by(|later, earlier| later.0 == earlier.0);
        }
        if found.is_cut && self.all[0].backend.is_optimized() {
            found.answers.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.len().cmp(&b.0.len())));
            found.answers.truncate(ENDLESS_ANSWERS);
        }
        found.answers.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        found
    }

    fn cut<'w>(&self, index: usize, mut word: &'w str) -> Vec<&'w str> {
        let mut names = Vec::new();
        while let Some(first) = word.chars().next() {
            let long = self.long_symbols[index].iter().find(|name| word.starts_with(**name));
            let name;
            (name, word) = word.split_at(long.map_or(first.len_utf8(), |name| name.len()));
            names.push(name);
        }
        names
    }

    fn walk(&self, index: usize, word: &str, weight: f32, found: &mut Found) {
        let Stored { transducer, backend, .. } = &self.all[index];
        let Transducer { fst, symbols, .. } = transducer;
        let most_cycles = if backend.is_optimized() { ENDLESS_ANSWERS } else { self.cycles };
        let input = self.cut(index, word);
        let known: Vec<Option<Symbol>> =
            input.iter().map(|name| symbols.find(name).filter(|&symbol| fst.alphabet().contains(symbol))).collect();
        let mut pending = vec![Partial { weight, ..Partial::default() }];
        for _ in 0..MOST_STEPS {
            let Some(path) = pending.pop() else { return };
            if path.read == input.len() && fst.is_final(path.state) {
                found.answers.push((path.output.clone(), path.weight + fst.final_weight(path.state)));
            }
            let reads_next = |arc: &Arc| match known.get(path.read) {
                Some(next) => next.map_or(arc.upper.is_wildcard(), |symbol| symbol == arc.upper),
                None => false,
            };
            for arc in fst.arcs(path.state).iter().filter(|arc| reads_nothing(arc) || reads_next(arc)) {
                let mut next = Partial { state: arc.target, weight: path.weight + arc.weight, ..path.clone() };
                next.output +=
                    if arc.lower == Symbol::IDENTITY { input[path.read] } else { symbols.visible_name(arc.lower) };
                if arc.upper.is_flag() {
                    next.flags.push(Arc { lower: arc.upper, ..*arc });
                    if !transducer.flags_allow(&next.flags) {
                        continue;
                    }
                }
                next.silent_run.push(path.state);
                if !reads_nothing(arc) {
                    (next.read, next.cycles, next.silent_run) = (path.read + 1, 0, Vec::new());
                } else if let Some(earlier) = next.silent_run.iter().position(|&state| state == arc.target) {
                    next.silent_run.truncate(earlier);
                    next.cycles += 1;
                    found.is_cut = true;
                }
                pending.extend((next.cycles <= most_cycles).then_some(next));
            }
        }
        found.is_cut = true;
    }
}

/// The output formats of `hfst-lookup`.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Xerox,
    Cg,
    Apertium,
}

impl Found {
    /// Keeps at most `count` answers, none more than `beam` heavier than the lightest.
    pub fn keep_best(&mut self, count: usize, beam: f32) {
        let heaviest = self.answers.first().map_or(0.0, |(_, lightest)| lightest + beam);
        self.answers.retain(|&(_, weight)| weight <= heaviest);
        self.answers.truncate(count);
    }

    pub fn printed(&self, word: &str, layout: Layout) -> String {
        let line = |(answer, weight): &(String, f32)| match layout {
            Layout::Xerox => format!("{word}\t{answer}\t{weight:.6}\n"),
            Layout::Cg => {
                let (lemma, tags) =
                    answer.split_at(['+', ' ', '<', '['].iter().find_map(|&sign| answer.find(sign)).unwrap_or(0));
                format!("\t\"{lemma}\"{tags}\t{weight:.6}\n")
            }
            Layout::Apertium => format!("/{answer}"),
        };
        let mut lines: String = self.answers.iter().map(line).collect();
        let _ = match layout {
            Layout::Xerox if lines.is_empty() => writeln!(lines, "{word}\t{word}+?\tinf"),
            Layout::Cg if lines.is_empty() => writeln!(lines, "\t\"{word}\" ?\tInf"),
            Layout::Apertium if lines.is_empty() => write!(lines, "/*{word}"),
            _ if !self.is_cut => Ok(()),
            Layout::Xerox => writeln!(lines, "{word}\t[...cyclic...]"),
            Layout::Cg => writeln!(lines, "\t\"{word}\"...cyclic..."),
            Layout::Apertium => write!(lines, "/..."),
        };
        match layout {
            Layout::Xerox => lines + "\n",
            Layout::Cg => format!("\"<{word}>\"\n{lines}\n"),
            Layout::Apertium => format!("^{word}{lines}$\n"),
        }
    }
}
