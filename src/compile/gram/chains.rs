//! Joins names that only continue one another, so that they are built as one automaton, as a cycle is.
//!
//! Built one by one, each name of a chain would copy all those after it, which takes quadratic time.

use hashbrown::HashSet;

use super::Names;
use crate::diagnostic::Span;
use crate::syntax::gram::{Kind, Term};

/// In a smaller grammar the names stay apart, where they are built in parallel and cached.
const MANY_NAMES: usize = 200;

#[derive(Clone, Copy)]
enum Fate {
    Unused,
    Joins(u32),
    StaysApart,
}

/// Gives a name the component of its users, if they share one and all have it at the same end.
pub(super) fn join_chains(names: &mut Names, roots: &[usize]) {
    if names.len() > MANY_NAMES {
        join_at(names, roots, false);
        join_at(names, roots, true);
    }
}

fn join_at(names: &mut Names, roots: &[usize], at_start: bool) {
    let mut at_end = HashSet::new();
    names.values().flat_map(|name| &name.bodies).for_each(|body| note_ends(body, at_start, &mut at_end));
    let mut fates = vec![Fate::Unused; names.len()];
    roots.iter().for_each(|&root| fates[names[root].component as usize] = Fate::StaysApart);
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
        members.iter().for_each(|&member| names[member].component = joined);
    }
}

/// The mentions of names with which `term` can end, or start.
fn note_ends(term: &Term, at_start: bool, spans: &mut HashSet<Span>) {
    match &term.kind {
        Kind::Name(_) => _ = spans.insert(term.span),
        Kind::Choice(parts) => parts.iter().for_each(|part| note_ends(part, at_start, spans)),
        Kind::Repeat(inner, _, Some(1)) | Kind::Weighted(inner, _) => note_ends(inner, at_start, spans),
        Kind::Sequence(parts) => {
            let end = if at_start { parts.first() } else { parts.last() };
            end.into_iter().for_each(|part| note_ends(part, at_start, spans));
        }
        _ => {}
    }
}
