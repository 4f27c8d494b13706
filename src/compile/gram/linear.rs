//! A cycle of recursive names as an automaton with a state for each (Mohri and Nederhof 2001).
//!
//! In a right-linear cycle, `A -> x B` is an arc from A to B. A left-linear cycle is the mirror image.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::{Names, each_name};
use crate::automaton::StateId;
use crate::compile::Session;
use crate::compile::plan::{NodeId, Op};
use crate::diagnostic::{Report, Reported, Span};
use crate::syntax::gram::{Kind, Term};
use crate::syntax::regex::Binary;

/// The state in which the recursion stops.
const OUTSIDE: StateId = 0;

struct Cycle<'n, 'g> {
    names: &'n Names<'g>,
    state_of: HashMap<usize, StateId>,
    is_left_linear: bool,
    state_count: StateId,
    edges: Vec<(StateId, StateId)>,
    labels: Vec<NodeId>,
    /// For each edge that leaves the state of a name, the alternative that it stands for.
    alternatives: Vec<Option<Span>>,
}

/// A recursive mention: of which name, and where.
type Mention = (usize, Span);

impl Cycle<'_, '_> {
    fn first_mention(&self, term: &Term) -> Option<Mention> {
        let mut first = None;
        each_name(term, &mut |name, span, _| {
            let member = self.names.get_index_of(name).filter(|index| self.state_of.contains_key(index));
            first = first.or(member.map(|index| (index, span)));
        });
        first
    }

    /// The part of a sequence at the end where recursion is allowed, and the others.
    fn split<'t>(&self, parts: &'t [Term<'t>]) -> Option<(&'t Term<'t>, &'t [Term<'t>])> {
        if self.is_left_linear { parts.split_first() } else { parts.split_last() }
    }

    /// A recursive mention that is not at the allowed end.
    fn offender(&self, term: &Term) -> Option<Mention> {
        match &term.kind {
            Kind::Name(_) => None,
            Kind::Choice(parts) => parts.iter().find_map(|part| self.offender(part)),
            Kind::Repeat(inner, _, Some(1)) | Kind::Weighted(inner, _) => self.offender(inner),
            Kind::Sequence(parts) => {
                let (end, others) = self.split(parts)?;
                others.iter().find_map(|part| self.first_mention(part)).or_else(|| self.offender(end))
            }
            _ => self.first_mention(term),
        }
    }

    fn add_edge(&mut self, from: StateId, to: StateId, label: NodeId, span: Span) {
        self.alternatives.push((from as usize <= self.state_of.len()).then_some(span));
        self.edges.push(if self.is_left_linear { (to, from) } else { (from, to) });
        self.labels.push(label);
    }

    fn step(&mut self, from: StateId, label: NodeId, span: Span) -> StateId {
        self.state_count += 1;
        self.add_edge(from, self.state_count - 1, label, span);
        self.state_count - 1
    }
}

impl Session<'_> {
    /// The nodes of those `members` that are used from outside their cycle.
    pub(super) fn recursive_names(
        &mut self,
        names: &Names,
        members: &[usize],
        is_wanted: &[bool],
    ) -> Reported<Vec<(usize, NodeId)>> {
        let state_of = members.iter().copied().zip(1..).collect();
        let state_count = members.len() as StateId + 1;
        let mut cycle = Cycle {
            names,
            state_of,
            is_left_linear: false,
            state_count,
            edges: Vec::new(),
            labels: Vec::new(),
            alternatives: Vec::new(),
        };
        let bodies = || members.iter().flat_map(|&member| names[member].bodies.iter().map(move |&body| (member, body)));
        let find_offender = |cycle: &Cycle| bodies().find_map(|(member, body)| Some((member, cycle.offender(body)?)));
        if let Some(not_last) = find_offender(&cycle) {
            cycle.is_left_linear = true;
            if let Some((_, not_first)) = find_offender(&cycle) {
                return Err(refusal(names, not_last, not_first));
            }
        }
        for (member, body) in bodies() {
            let state = cycle.state_of[&member];
            self.link(&mut cycle, body, state);
        }
        let node = |&member: &usize| {
            let state = cycle.state_of[&member];
            let (start, end) = if cycle.is_left_linear { (OUTSIDE, state) } else { (state, OUTSIDE) };
            let node =
                self.plan.add(Op::Network(cycle.edges.clone(), start, end), cycle.labels.clone(), names[member].span);
            self.origins.alternatives.extend(self.options.keeps_origins.then(|| (node, cycle.alternatives.clone())));
            (member, node)
        };
        Ok(members.iter().filter(|&&member| is_wanted[member]).map(node).collect())
    }

    fn link(&mut self, cycle: &mut Cycle, term: &Term, from: StateId) {
        let (span, epsilon) = (term.span, self.plan.epsilon(term.span));
        match (&term.kind, cycle.first_mention(term)) {
            (Kind::Name(_), Some((member, _))) => cycle.add_edge(from, cycle.state_of[&member], epsilon, span),
            (Kind::Choice(parts), Some(_)) => parts.iter().for_each(|part| self.link(cycle, part, from)),
            (Kind::Repeat(inner, ..), Some(_)) => {
                cycle.add_edge(from, OUTSIDE, epsilon, span);
                self.link(cycle, inner, from);
            }
            (Kind::Weighted(inner, weight), Some(_)) => {
                let next = cycle.step(from, self.plan.weighted(epsilon, *weight, span), span);
                self.link(cycle, inner, next);
            }
            (Kind::Sequence(parts), Some(_)) => {
                let Some((end, others)) = cycle.split(parts) else { return };
                let others = others.iter().map(|part| self.term(part)).collect();
                let next = cycle.step(from, self.plan.chain(Binary::Concat, others, span), span);
                self.link(cycle, end, next);
            }
            _ => cycle.add_edge(from, OUTSIDE, self.term(term), span),
        }
    }
}

fn refusal(names: &Names, (user, (used, span)): (usize, Mention), (_, other_span): Mention) -> Box<Report> {
    let text = |index: usize| names.get_index(index).map_or("", |(text, _)| text);
    let mut came_from: HashMap<usize, usize> = HashMap::from([(used, used)]);
    let mut queue = VecDeque::from([used]);
    while let Some(index) = queue.pop_front() {
        for &(next, _) in &names[index].uses {
            came_from.entry(next).or_insert_with(|| {
                queue.push_back(next);
                index
            });
        }
    }
    let mut path: Vec<&str> =
        std::iter::successors(Some(user), |&at| (at != used).then(|| came_from[&at])).map(text).collect();
    path.push(text(user));
    path.reverse();
    let message =
        format!("the cycle {} is neither right-linear nor left-linear, so it may not be regular", path.join(" → "));
    let report = Report::error(span, message).help(
        "within a cycle, the recursive name must always come last, or always first, and not in `[ ]`, `:`, `*` or `+`",
    );
    if other_span == span { report } else { report.see(other_span, "and this one does not come first") }
}
