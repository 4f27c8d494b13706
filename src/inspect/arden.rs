//! From an automaton back to a regular expression, or to a linear grammar.
//!
//! Each state has an equation X = A X | B, which Arden's rule (1961) solves as X = A* B. States with the fewest
//! neighbours go first, which keeps the expression short; it can still grow exponentially.

use std::collections::BTreeMap;

use crate::automaton::{Arc, Fst, StateId, Symbol, SymbolTable};
use crate::transducer::Transducer;

const MAX_STATES: usize = 2000;
const MAX_WORK: usize = 8 << 20;

#[derive(Clone, PartialEq)]
enum Regex {
    Atom(String),
    /// Empty for ε.
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Star(Box<Regex>),
    Plus(Box<Regex>),
}

const EPSILON: Regex = Regex::Sequence(Vec::new());

/// How tightly an operator binds. An operand that binds more loosely needs brackets.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Choice,
    Sequence,
    Star,
}

impl Regex {
    fn items(self) -> Vec<Regex> {
        if let Regex::Sequence(items) = self { items } else { vec![self] }
    }

    fn sequence(parts: impl IntoIterator<Item = Regex>) -> Regex {
        let mut items: Vec<Regex> = Vec::new();
        for item in parts.into_iter().flat_map(Regex::items) {
            match item {
                Regex::Star(inner) if items.ends_with(&inner.clone().items()) => {
                    items.truncate(items.len() - inner.clone().items().len());
                    items.push(Regex::Plus(inner));
                }
                _ => items.push(item),
            }
        }
        if items.len() == 1 { items.remove(0) } else { Regex::Sequence(items) }
    }

    fn or(self, other: Regex) -> Regex {
        let alternatives = |regex| if let Regex::Choice(all) = regex { all } else { vec![regex] };
        match (self, other) {
            (Regex::Plus(inner), empty) | (empty, Regex::Plus(inner)) if empty == EPSILON => Regex::Star(inner),
            (first, second) => Regex::Choice([alternatives(first), alternatives(second)].concat()),
        }
    }

    fn text(&self, place: Tightness) -> String {
        let bracket = |text: String, own: Tightness| if place > own { format!("[{text}]") } else { text };
        let joined = |parts: &[Regex], place: Tightness, between: &str| {
            let written = parts.iter().filter(|part| **part != EPSILON).map(|part| part.text(place));
            written.collect::<Vec<_>>().join(between)
        };
        match self {
            Regex::Atom(text) => text.clone(),
            Regex::Sequence(items) if items.is_empty() => "0".to_owned(),
            Regex::Sequence(items) => bracket(joined(items, Tightness::Sequence, " "), Tightness::Sequence),
            Regex::Choice(all) if all.contains(&EPSILON) => format!("({})", joined(all, Tightness::Choice, " | ")),
            Regex::Choice(all) => bracket(joined(all, Tightness::Choice, " | "), Tightness::Choice),
            Regex::Star(inner) => inner.text(Tightness::Star) + "*",
            Regex::Plus(inner) => inner.text(Tightness::Star) + "+",
        }
    }
}

fn symbol_text(symbol: Symbol, symbols: &SymbolTable) -> String {
    match symbols.name(symbol) {
        "" => "0".to_owned(),
        _ if symbol == Symbol::BOUNDARY => ".#.".to_owned(),
        name if name.len() == 1 && name.as_bytes()[0].is_ascii_lowercase() => name.to_owned(),
        name if name.chars().count() > 1 && !name.contains(['"', '\\', '\n']) => format!("\"{name}\""),
        name if name.chars().count() == 1 && name.chars().all(char::is_alphanumeric) => format!("{{{name}}}"),
        name => name.chars().flat_map(|letter| ['%', letter]).collect(),
    }
}

fn label_text(arc: &Arc, fst: &Fst, symbols: &SymbolTable) -> String {
    let known: Vec<String> = fst
        .alphabet()
        .symbols()
        .iter()
        .filter(|_| arc.has_wildcard())
        .map(|&symbol| symbol_text(symbol, symbols))
        .collect();
    let other = if known.is_empty() { "?".to_owned() } else { format!("[\\[{}]]", known.join(" | ")) };
    let side = |symbol: Symbol| if symbol.is_wildcard() { other.clone() } else { symbol_text(symbol, symbols) };
    let pair = match (arc.upper, arc.lower) {
        (Symbol::UNKNOWN, Symbol::UNKNOWN) => format!("[{other}:{other} - {other}]"),
        (upper, lower) if upper == lower => side(upper),
        (upper, lower) => format!("{}:{}", side(upper), side(lower)),
    };
    if arc.weight == 0.0 { pair } else { format!("[{pair}::{}]", arc.weight) }
}

/// An automaton with an expression on each edge, and with a start and an end of its own.
#[derive(Default)]
struct Equations {
    edges: BTreeMap<(StateId, StateId), Regex>,
    /// The length of all the text that has been made.
    work: usize,
}

const START: StateId = StateId::MAX - 1;
const END: StateId = StateId::MAX;

impl Equations {
    fn add(&mut self, from: StateId, to: StateId, regex: Regex) {
        let merged = match self.edges.remove(&(from, to)) {
            Some(known) => known.or(regex),
            None => regex,
        };
        self.edges.insert((from, to), merged);
    }

    /// The index of the one whose removal makes the fewest new edges.
    fn cheapest(&self, states: &[StateId], state_count: usize) -> Option<usize> {
        let mut leaving = vec![0; state_count];
        let mut entering = vec![0; state_count];
        for &(from, to) in self.edges.keys() {
            if from != START {
                leaving[from as usize] += 1;
            }
            if to != END {
                entering[to as usize] += 1;
            }
        }
        (0..states.len()).min_by_key(|&index| leaving[states[index] as usize] * entering[states[index] as usize])
    }

    /// `None` if the text grows too long.
    fn eliminate(&mut self, state: StateId) -> Option<()> {
        let around = self.edges.remove(&(state, state)).map(|inner| Regex::Star(Box::new(inner)));
        let (touching, others): (BTreeMap<_, _>, _) =
            std::mem::take(&mut self.edges).into_iter().partition(|&((from, to), _)| from == state || to == state);
        self.edges = others;
        for (&(from, _), before) in touching.iter().filter(|((_, to), _)| *to == state) {
            for (&(_, to), after) in touching.iter().filter(|((from, _), _)| *from == state) {
                let through =
                    Regex::sequence([Some(before), around.as_ref(), Some(after)].into_iter().flatten().cloned());
                self.work += through.text(Tightness::Choice).len();
                if self.work >= MAX_WORK {
                    return None;
                }
                self.add(from, to, through);
            }
        }
        Some(())
    }
}

/// `None` if it would be too long to be of use.
pub fn regex(transducer: &Transducer) -> Option<String> {
    let Transducer { fst, symbols, .. } = transducer;
    if fst.state_count() > MAX_STATES {
        return None;
    }
    let mut equations = Equations::default();
    equations.add(START, 0, EPSILON);
    for state in fst.states() {
        for arc in fst.arcs(state) {
            equations.add(state, arc.target, Regex::Atom(label_text(arc, fst, symbols)));
        }
        if fst.is_final(state) {
            let weight = fst.final_weight(state);
            equations.add(state, END, if weight == 0.0 { EPSILON } else { Regex::Atom(format!("[0::{weight}]")) });
        }
    }
    let mut remaining: Vec<StateId> = fst.states().collect();
    while let Some(index) = equations.cheapest(&remaining, fst.state_count()) {
        equations.eliminate(remaining.swap_remove(index))?;
    }
    Some(equations.edges.get(&(START, END)).map_or("~[?*]".to_owned(), |regex| regex.text(Tightness::Choice)))
}

/// Where the name of a state stands in the alternatives of a linear grammar.
#[derive(Clone, Copy, PartialEq)]
pub enum Linearity {
    Right,
    Left,
}

/// A `.gram` file with a name for each state.
pub fn grammar(transducer: &Transducer, linearity: Linearity) -> String {
    let Transducer { fst, symbols, .. } = transducer;
    let weight_text = |weight: f32| if weight == 0.0 { String::new() } else { format!(" ::{weight}") };
    let mut rules = vec![Vec::new(); fst.state_count()];
    let mut endings = Vec::new();
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let label = label_text(&Arc { weight: 0.0, ..*arc }, fst, symbols);
            let item = if label.len() == 1 && label != "?" { label } else { format!("[{label}]") };
            let weight = weight_text(arc.weight);
            match linearity {
                Linearity::Left => rules[arc.target as usize].push(format!("State_{state} {item}{weight}")),
                Linearity::Right => rules[state as usize].push(format!("{item} State_{}{weight}", arc.target)),
            }
        }
        if fst.is_final(state) {
            let weight = weight_text(fst.final_weight(state));
            match linearity {
                Linearity::Left => endings.push(format!("State_{state}{weight}")),
                Linearity::Right => rules[state as usize].push(format!("ε{weight}")),
            }
        }
    }
    let mut text = String::new();
    if linearity == Linearity::Left {
        rules[0].push("ε".to_owned());
        text += &rule_text("Whole_word", &endings);
    }
    for (state, alternatives) in rules.iter().enumerate() {
        text += &rule_text(&format!("State_{state}"), alternatives);
    }
    text
}

fn rule_text(name: &str, alternatives: &[String]) -> String {
    let body = if alternatives.is_empty() { "[~[?*]]".to_owned() } else { alternatives.join(" | ") };
    format!("{name} -> {body} ;\n")
}
