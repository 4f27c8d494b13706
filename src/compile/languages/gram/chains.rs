//! Joins names that only continue one another, so that they are built as one automaton, as a cycle is.
//!
//! Built one by one, each name of a chain would copy all those after it, which takes quadratic time.

use hashbrown::HashSet;

use super::nonterminals::{End, Nonterminals};
use crate::diagnostic::Span;
use crate::syntax::gram::{Term, TermKind};

/// In a smaller grammar the names stay apart, where they are built in parallel and cached.
const MANY_NAMES: usize = 200;

#[derive(Clone, Copy)]
enum Fate {
    Unused,
    Joins(u32),
    StaysApart,
}

/// Gives a name the component of its users, if they share one and all have it at the same end.
pub(super) fn join_chains(names: &mut Nonterminals, roots: &[usize]) {
    if names.len() > MANY_NAMES {
        join_at(names, roots, End::Last);
        join_at(names, roots, End::First);
    }
}

fn join_at(names: &mut Nonterminals, roots: &[usize], end: End) {
    let mut at_end = HashSet::new();
    for body in names.values().flat_map(|name| &name.bodies) {
        note_ends(body, end, &mut at_end);
    }
    // By component.
    let mut fates = vec![Fate::Unused; names.len()];
    for &root in roots {
        fates[names[root].component as usize] = Fate::StaysApart;
    }
    let old: Vec<usize> = names.values().map(|name| name.component as usize).collect();
    let mut users_first: Vec<usize> = (0..names.len()).collect();
    users_first.sort_by_key(|&index| std::cmp::Reverse(old[index]));

    for members in users_first.chunk_by(|&a, &b| old[a] == old[b]) {
        let own = old[members[0]];
        let uses = || members.iter().flat_map(|&member| &names[member].uses);
        let is_linear = uses().all(|(used, span)| old[*used] != own || at_end.contains(span));
        let joined = match fates[own] {
            Fate::Joins(component) if is_linear => component,
            _ => own as u32,
        };
        for (used, span) in uses().filter(|(used, _)| old[*used] != own) {
            fates[old[*used]] = match fates[old[*used]] {
                _ if !is_linear || !at_end.contains(span) => Fate::StaysApart,
                Fate::Unused => Fate::Joins(joined),
                Fate::Joins(component) if component == joined => Fate::Joins(joined),
                _ => Fate::StaysApart,
            };
        }
        for &member in members {
            names[member].component = joined;
        }
    }
}

/// The mentions of names with which `term` can end, or start.
fn note_ends(term: &Term, end: End, spans: &mut HashSet<Span>) {
    match &term.kind {
        TermKind::Name(_) => _ = spans.insert(term.span),
        TermKind::Choice(parts) => parts.iter().for_each(|part| note_ends(part, end, spans)),
        TermKind::Repeat(inner, _, Some(1)) | TermKind::Weighted(inner, _) => note_ends(inner, end, spans),
        TermKind::Sequence(parts) => {
            if let Some((part, _)) = end.split(parts) {
                note_ends(part, end, spans);
            }
        }
        _ => {}
    }
}
