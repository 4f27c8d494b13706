//! Names that are undefined, unreachable, or derive no word.

use unicode_segmentation::UnicodeSegmentation;

use super::nonterminals::{Mention, Nonterminals};
use crate::diagnostic::{Lint, Report, Reports, closest};
use crate::syntax::gram::{Term, TermKind};

/// The nonterminal that is mentioned, if there is one. Reports a name that can be no terminal either.
pub fn resolve(reports: &mut Reports, names: &Nonterminals, mention: Mention) -> Option<usize> {
    let name = mention.name;
    let index = names.get_index_of(name);
    let is_terminal = || name.graphemes(true).count() == 1 || name.contains('%');
    let is_capital = |name: &str| name.len() == 1 && name.starts_with(char::is_uppercase);
    if index.is_none() && !mention.is_in_regex && is_capital(name) && names.keys().any(|other| is_capital(other)) {
        let warning =
            Report::warning(Lint::UndefinedName, mention.span, format!("`{name}` has no rule, so it is a letter"));
        reports.add(warning.help(format!("give it a rule, or write `\"{name}\"` if the letter is meant")));
    }
    if index.is_some() || is_terminal() || reports.has_too_many_errors() {
        return index;
    }
    let near = closest(name, names.keys().copied());
    let is_no_misspelling = near.is_none() || name.chars().count() < 3;
    // In an expression, a longer name may be a multi-character symbol.
    if mention.is_in_regex && is_no_misspelling {
        return None;
    }
    let spaced = spaced_out(name, names).filter(|_| is_no_misspelling);
    let help = match spaced.as_deref().or(near) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("give it a rule, or write `\"{name}\"` for its letters"),
    };
    reports.add(Report::error(mention.span, format!("`{name}` is not defined")).help(help));
    None
}

pub fn warn_of_useless(reports: &mut Reports, names: &Nonterminals, roots: &[usize]) {
    let mut is_reached = vec![false; names.len()];
    let mut pending = roots.to_vec();
    while let Some(index) = pending.pop() {
        if !is_reached[index] {
            is_reached[index] = true;
            pending.extend(names[index].uses.iter().map(|&(used, _)| used));
        }
    }
    let is_productive = productive_names(names);
    for (index, (name, nonterminal)) in names.iter().enumerate() {
        if !is_reached[index] {
            let message = format!("`{name}` is never reached from the start");
            reports.add(Report::warning(Lint::Unreachable, nonterminal.span, message));
        } else if !is_productive[index] {
            let warning = Report::warning(Lint::Unproductive, nonterminal.span, format!("`{name}` derives no word"));
            reports.add(warning.help("give it an alternative that ends, such as `ε`"));
        }
    }
}

/// `aA` as `a A`: letters before or after a defined name, or two letters.
fn spaced_out(name: &str, names: &Nonterminals) -> Option<String> {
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

fn productive_names(names: &Nonterminals) -> Vec<bool> {
    let mut users = vec![Vec::new(); names.len()];
    for (index, name) in names.values().enumerate() {
        for &(used, _) in &name.uses {
            users[used].push(index);
        }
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

fn derives_word(term: &Term, names: &Nonterminals, is_productive: &[bool]) -> bool {
    let derives = |part: &Term| derives_word(part, names, is_productive);
    match &term.kind {
        TermKind::Name(name) => names.get_index_of(name).is_none_or(|index| is_productive[index]),
        TermKind::Sequence(parts) => parts.iter().all(derives),
        TermKind::Choice(parts) => parts.iter().any(derives),
        TermKind::Pair(sides) => sides.iter().all(derives),
        TermKind::Repeat(inner, least, _) => *least == 0 || derives(inner),
        TermKind::Weighted(inner, _) => derives(inner),
        TermKind::Letters(_) | TermKind::Tag(_) | TermKind::Regex(_) | TermKind::Import(_) => true,
    }
}
