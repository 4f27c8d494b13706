//! Names that are undefined, unreachable, or derive no word.

use super::{Names, is_terminal};
use crate::compile::Session;
use crate::diagnostic::{Lint, Report, Span, closest};
use crate::syntax::gram::{Kind, Term};

impl Session<'_> {
    /// The nonterminal called `name`, if there is one. Reports a name that can be no terminal either.
    pub(super) fn resolve(&mut self, names: &Names, name: &str, span: Span, in_regex: bool) -> Option<usize> {
        let index = names.get_index_of(name);
        if index.is_some() || is_terminal(name) || name.contains('%') || self.has_too_many_errors() {
            return index;
        }
        let near = closest(name, names.keys().copied());
        // In an expression, a longer name may be a multi-character symbol.
        if in_regex && (near.is_none() || name.chars().count() < 3) {
            return None;
        }
        let spaced = spaced_out(name, names).filter(|_| name.chars().count() < 3 || near.is_none());
        let help = match (spaced, near) {
            (Some(spaced), _) => format!("did you mean `{spaced}`?"),
            (None, Some(near)) => format!("did you mean `{near}`?"),
            (None, None) => format!("give it a rule, or write `\"{name}\"` for its letters"),
        };
        self.report(Report::error(span, format!("`{name}` is not defined")).help(help));
        None
    }

    pub(super) fn check_names(&mut self, names: &Names, roots: &[usize]) {
        let mut is_reached = vec![false; names.len()];
        let mut pending = roots.to_vec();
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut is_reached[index], true) {
                pending.extend(names[index].uses.iter().map(|used| used.0));
            }
        }
        let is_productive = productive_names(names);
        for (index, (text, name)) in names.iter().enumerate() {
            if !is_reached[index] {
                self.report(Report::warning(
                    Lint::Unreachable,
                    name.span,
                    format!("`{text}` is never reached from the start"),
                ));
            } else if !is_productive[index] {
                let warning = Report::warning(Lint::Unproductive, name.span, format!("`{text}` derives no word"));
                self.report(warning.help("give it an alternative that ends, such as `ε`"));
            }
        }
    }
}

/// `aA` as `a A`: letters before or after a defined name, or two letters.
fn spaced_out(name: &str, names: &Names) -> Option<String> {
    let spaced = |letters: &str| letters.chars().map(String::from).collect::<Vec<_>>().join(" ");
    let mut splits = name.char_indices().skip(1).take(32).map(|(at, _)| name.split_at(at));
    let found = splits.find_map(|(left, right)| match (names.contains_key(left), names.contains_key(right)) {
        (true, true) => Some(format!("{left} {right}")),
        (false, true) => Some(format!("{} {right}", spaced(left))),
        (true, false) if right.chars().count() <= 2 => Some(format!("{left} {}", spaced(right))),
        _ => None,
    });
    found.or_else(|| (name.chars().count() == 2).then(|| spaced(name)))
}

fn productive_names(names: &Names) -> Vec<bool> {
    let mut users = vec![Vec::new(); names.len()];
    for (index, name) in names.values().enumerate() {
        name.uses.iter().for_each(|&(used, _)| users[used].push(index));
    }
    let mut is_productive = vec![false; names.len()];
    let mut pending: Vec<usize> = (0..names.len()).collect();
    while let Some(index) = pending.pop() {
        if !is_productive[index] && names[index].bodies.iter().any(|body| derives_word(body, names, &is_productive)) {
            is_productive[index] = true;
            pending.append(&mut users[index]);
        }
    }
    is_productive
}

fn derives_word(term: &Term, names: &Names, is_productive: &[bool]) -> bool {
    let derives = |part: &Term| derives_word(part, names, is_productive);
    match &term.kind {
        Kind::Name(name) => names.get_index_of(name).is_none_or(|index| is_productive[index]),
        Kind::Sequence(parts) => parts.iter().all(derives),
        Kind::Choice(parts) => parts.iter().any(derives),
        Kind::Pair(sides) => sides.iter().all(derives),
        Kind::Repeat(inner, least, _) => *least == 0 || derives(inner),
        Kind::Weighted(inner, _) => derives(inner),
        Kind::Letters(_) | Kind::Tag(_) | Kind::Regex(_) | Kind::Import(_) => true,
    }
}
