//! A cycle of recursive names as an automaton with a state for each (Mohri and Nederhof 2001).
//!
//! In a right-linear cycle, `A -> x B` is an arc from A to B. A left-linear cycle is the mirror image.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::nonterminals::{End, Nonterminals, each_mention};
use super::terms;
use crate::automaton::StateId;
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Report, Reported, Span};
use crate::operators::Binary;
use crate::plan::{NodeId, Op};
use crate::syntax::gram::{Term, TermKind};

/// The state in which the recursion stops.
const OUTSIDE: StateId = 0;

struct Cycle<'n, 'g> {
    names: &'n Nonterminals<'g>,
    state_of: HashMap<usize, StateId>,
    /// Where recursion is allowed: last in a right-linear cycle, and first in a left-linear one.
    recursive_end: End,
    state_count: StateId,
    edges: Vec<(StateId, StateId)>,
    labels: Vec<NodeId>,
    /// For each edge that leaves the state of a name, the alternative that it stands for.
    alternatives: Vec<Option<Span>>,
}

/// A mention of a member of the cycle.
#[derive(Clone, Copy)]
struct Recursion {
    member: usize,
    span: Span,
}

impl Cycle<'_, '_> {
    fn first_mention(&self, term: &Term) -> Option<Recursion> {
        let mut first = None;
        each_mention(term, &mut |mention| {
            if let Some(member) = self.names.get_index_of(mention.name)
                && self.state_of.contains_key(&member)
            {
                first.get_or_insert(Recursion { member, span: mention.span });
            }
        });
        first
    }

    /// A recursive mention that is not at the allowed end.
    fn offender(&self, term: &Term) -> Option<Recursion> {
        match &term.kind {
            TermKind::Name(_) => None,
            TermKind::Choice(parts) => parts.iter().find_map(|part| self.offender(part)),
            TermKind::Repeat(inner, _, Some(1)) | TermKind::Weighted(inner, _) => self.offender(inner),
            TermKind::Sequence(parts) => {
                let (end, others) = self.recursive_end.split(parts)?;
                others.iter().find_map(|part| self.first_mention(part)).or_else(|| self.offender(end))
            }
            _ => self.first_mention(term),
        }
    }

    fn add_edge(&mut self, from: StateId, to: StateId, label: NodeId, span: Span) {
        self.alternatives.push((from as usize <= self.state_of.len()).then_some(span));
        self.edges.push(if self.recursive_end == End::First { (to, from) } else { (from, to) });
        self.labels.push(label);
    }

    fn step(&mut self, from: StateId, label: NodeId, span: Span) -> StateId {
        self.state_count += 1;
        self.add_edge(from, self.state_count - 1, label, span);
        self.state_count - 1
    }

    /// Adds the paths of `term`, from the state `from` to that of a member, or to the outside.
    fn link(&mut self, lowering: &mut Lowering, term: &Term, from: StateId) {
        let span = term.span;
        let epsilon = lowering.plan.epsilon(span);
        match (&term.kind, self.first_mention(term)) {
            (TermKind::Name(_), Some(recursion)) => {
                self.add_edge(from, self.state_of[&recursion.member], epsilon, span)
            }
            (TermKind::Choice(parts), Some(_)) => parts.iter().for_each(|part| self.link(lowering, part, from)),
            (TermKind::Repeat(inner, ..), Some(_)) => {
                self.add_edge(from, OUTSIDE, epsilon, span);
                self.link(lowering, inner, from);
            }
            (TermKind::Weighted(inner, weight), Some(_)) => {
                let next = self.step(from, lowering.plan.weighted(epsilon, *weight, span), span);
                self.link(lowering, inner, next);
            }
            (TermKind::Sequence(parts), Some(_)) => {
                let Some((end, others)) = self.recursive_end.split(parts) else { return };
                let next = self.step(from, terms::chain(lowering, Binary::Concat, others, span), span);
                self.link(lowering, end, next);
            }
            _ => self.add_edge(from, OUTSIDE, terms::lower(lowering, term), span),
        }
    }

    fn node_of(&self, lowering: &mut Lowering, member: usize) -> NodeId {
        let network = match self.recursive_end {
            End::Last => Op::Network(self.edges.clone(), self.state_of[&member], OUTSIDE),
            End::First => Op::Network(self.edges.clone(), OUTSIDE, self.state_of[&member]),
        };
        let node = lowering.plan.add(network, self.labels.clone(), self.names[member].span);
        if lowering.options.keeps_alternatives {
            lowering.origins.alternatives.insert(node, self.alternatives.clone());
        }
        node
    }
}

/// The nodes of those `members` that are wanted.
pub fn lower_cycle(
    lowering: &mut Lowering,
    names: &Nonterminals,
    members: &[usize],
    is_wanted: &[bool],
) -> Reported<Vec<(usize, NodeId)>> {
    let mut cycle = Cycle {
        names,
        state_of: members.iter().copied().zip(1..).collect(),
        recursive_end: End::Last,
        state_count: members.len() as StateId + 1,
        edges: Vec::new(),
        labels: Vec::new(),
        alternatives: Vec::new(),
    };
    let bodies = || members.iter().flat_map(|&member| names[member].bodies.iter().map(move |&body| (member, body)));
    let find_offender = |cycle: &Cycle| bodies().find_map(|(member, body)| Some((member, cycle.offender(body)?)));
    if let Some((user, not_last)) = find_offender(&cycle) {
        cycle.recursive_end = End::First;
        if let Some((_, not_first)) = find_offender(&cycle) {
            return Err(refusal(names, user, not_last, not_first));
        }
    }
    for (member, body) in bodies() {
        cycle.link(lowering, body, cycle.state_of[&member]);
    }
    let wanted = members.iter().copied().filter(|&member| is_wanted[member]);
    Ok(wanted.map(|member| (member, cycle.node_of(lowering, member))).collect())
}

/// `not_last` stands in a rule of `user`.
fn refusal(names: &Nonterminals, user: usize, not_last: Recursion, not_first: Recursion) -> Box<Report> {
    let members = [vec![user], shortest_way(names, not_last.member, user)].concat();
    let cycle = members.iter().map(|&member| names.keys()[member]).collect::<Vec<_>>().join(" → ");
    let message = format!("the cycle {cycle} is neither right-linear nor left-linear, so it may not be regular");
    let report = Report::error(not_last.span, message).help(
        "within a cycle, the recursive name must always come last, or always first, and not in `[ ]`, `:`, `*` or `+`",
    );
    if not_first.span == not_last.span {
        return report;
    }
    report.see(not_first.span, "and this one does not come first")
}

/// The names through which one member of a cycle comes to mention another, both included.
fn shortest_way(names: &Nonterminals, from: usize, to: usize) -> Vec<usize> {
    let mut came_from: HashMap<usize, usize> = HashMap::from([(from, from)]);
    let mut queue = VecDeque::from([from]);
    while let Some(user) = queue.pop_front() {
        for &(used, _) in &names[user].uses {
            if !came_from.contains_key(&used) {
                came_from.insert(used, user);
                queue.push_back(used);
            }
        }
    }
    let mut way: Vec<usize> = std::iter::successors(Some(to), |&at| (at != from).then(|| came_from[&at])).collect();
    way.reverse();
    way
}
