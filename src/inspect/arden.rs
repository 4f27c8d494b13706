//! From an automaton back to a regular expression, or to a linear grammar.
//!
//! Each state has an equation X = A X | B, which Arden's rule (1961) solves as X = A* B. States with the fewest
//! neighbours go first, which keeps the expression short; it can still grow exponentially.

use std::collections::BTreeMap;

use crate::automaton::{Arc, Fst, Symbol, SymbolTable};

const MAX_STATES: usize = 2000;
const MAX_TEXT: usize = 1 << 20;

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

    /// `level` is 0 anywhere, 1 within a sequence, and 2 under a star.
    fn text(&self, level: u8) -> String {
        let bracket = |text: String, own: u8| if level > own { format!("[{text}]") } else { text };
        let joined = |parts: &[Regex], level: u8, between: &str| {
            parts.iter().filter(|part| **part != EPSILON).map(|part| part.text(level)).collect::<Vec<_>>().join(between)
        };
        match self {
            Regex::Atom(text) => text.clone(),
            Regex::Sequence(items) if items.is_empty() => "0".to_owned(),
            Regex::Sequence(items) => bracket(joined(items, 1, " "), 1),
            Regex::Choice(all) if all.contains(&EPSILON) => format!("({})", joined(all, 0, " | ")),
            Regex::Choice(all) => bracket(joined(all, 0, " | "), 0),
            Regex::Star(inner) => inner.text(2) + "*",
            Regex::Plus(inner) => inner.text(2) + "+",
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

/// `None` if it would be too long to be of use.
pub fn regex(fst: &Fst, symbols: &SymbolTable) -> Option<String> {
    (fst.state_count() <= MAX_STATES).then_some(())?;
    let (start, end) = (u32::MAX - 1, u32::MAX);
    let mut edges = BTreeMap::from([((start, 0), EPSILON)]);
    let add = |edges: &mut BTreeMap<(u32, u32), Regex>, key, regex: Regex| {
        let merged = match edges.remove(&key) {
            Some(known) => known.or(regex),
            None => regex,
        };
        edges.insert(key, merged);
    };
    for state in fst.states() {
        fst.arcs(state)
            .iter()
            .for_each(|arc| add(&mut edges, (state, arc.target), Regex::Atom(label_text(arc, fst, symbols))));
        if fst.is_final(state) {
            let weight = fst.final_weight(state);
            add(&mut edges, (state, end), if weight == 0.0 { EPSILON } else { Regex::Atom(format!("[0::{weight}]")) });
        }
    }
    let (mut remaining, mut work): (Vec<u32>, _) = (fst.states().collect(), 0);
    while !remaining.is_empty() {
        let mut degrees = vec![[0; 2]; fst.state_count()];
        for (ends, side) in edges.keys().flat_map(|&(from, to)| [(from, 0), (to, 1)]) {
            degrees.get_mut(ends as usize).into_iter().for_each(|degree| degree[side] += 1);
        }
        let state = remaining.swap_remove(
            (0..remaining.len()).min_by_key(|&index| degrees[remaining[index] as usize].iter().product::<usize>())?,
        );
        let around = edges.remove(&(state, state)).map(|inner| Regex::Star(Box::new(inner)));
        let touching;
        (touching, edges) =
            edges.into_iter().partition::<BTreeMap<_, _>, _>(|((from, to), _)| *from == state || *to == state);
        for ((from, _), before) in touching.iter().filter(|(key, _)| key.1 == state) {
            for ((_, to), after) in touching.iter().filter(|(key, _)| key.0 == state) {
                let through =
                    Regex::sequence([before.clone()].into_iter().chain(around.clone()).chain([after.clone()]));
                work = Some(work + through.text(0).len()).filter(|&work| work < 8 * MAX_TEXT)?;
                add(&mut edges, (*from, *to), through);
            }
        }
    }
    Some(edges.get(&(start, end)).map_or("~[?*]".to_owned(), |regex| regex.text(0)))
}

/// A `.gram` file with a name for each state.
pub fn grammar(fst: &Fst, symbols: &SymbolTable, is_left_linear: bool) -> String {
    let weight = |weight: f32| if weight == 0.0 { String::new() } else { format!(" ::{weight}") };
    let mut rules = vec![Vec::new(); fst.state_count()];
    let mut endings = Vec::new();
    for state in fst.states() {
        for arc in fst.arcs(state) {
            let label = label_text(&Arc { weight: 0.0, ..*arc }, fst, symbols);
            let item = if label.len() == 1 && label != "?" { label } else { format!("[{label}]") };
            match is_left_linear {
                true => rules[arc.target as usize].push(format!("State_{state} {item}{}", weight(arc.weight))),
                false => rules[state as usize].push(format!("{item} State_{}{}", arc.target, weight(arc.weight))),
            }
        }
        match fst.final_weight(state) {
            _ if !fst.is_final(state) => {}
            last if is_left_linear => endings.push(format!("State_{state}{}", weight(last))),
            last => rules[state as usize].push(format!("ε{}", weight(last))),
        }
    }
    let line = |name: String, alternatives: &[String]| {
        format!(
            "{name} -> {} ;\n",
            if alternatives.is_empty() { "[~[?*]]".to_owned() } else { alternatives.join(" | ") }
        )
    };
    rules[0].extend(is_left_linear.then(|| "ε".to_owned()));
    let first = is_left_linear.then(|| line("Whole_word".to_owned(), &endings));
    first
        .into_iter()
        .chain(rules.iter().enumerate().map(|(state, alternatives)| line(format!("State_{state}"), alternatives)))
        .collect()
}
