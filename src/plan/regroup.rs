//! Turns nested compositions into cascades, so that the order of the work need not be that of the text.
//! The nodes as they were written stay, for `why` and `check`.

use hashbrown::HashMap;

use super::{NodeId, Op, Plan};
use crate::automaton::Side;
use crate::operators::{Binary, Unary};

/// Definitions that each use the last one twice would otherwise make a cascade without end.
const MOST_STEPS: usize = 2000;

/// What is known of a node that the roots need.
#[derive(Clone, Copy, Default)]
struct Usage {
    users: usize,
    /// Whether it is made from a lexicon, and is no rule about one.
    has_words: bool,
    /// The side that a user takes of it.
    projected: Option<Side>,
}

impl Usage {
    fn wanted_side(self) -> Option<Side> {
        self.projected.filter(|_| self.users == 1)
    }
}

impl Plan {
    /// Nodes with the same values as `roots`, but perhaps for how their two sides are aligned.
    pub fn regrouped(&mut self, roots: &[NodeId]) -> Vec<NodeId> {
        let usage = self.usage(roots);
        let mut copies: HashMap<NodeId, NodeId> = HashMap::new();
        let mut cascades = HashMap::new();
        // A step that has become part of a cascade needs no copy of its own.
        let mut is_needed = vec![false; usage.len()];
        roots.iter().for_each(|root| is_needed[root.index()] = true);
        for node in (0..usage.len() as u32).rev().map(NodeId) {
            if is_needed[node.index()] && !self.values.contains_key(&node) {
                let steps = self.steps_of(node, &usage);
                steps.as_deref().unwrap_or(self.inputs(node)).iter().for_each(|input| is_needed[input.index()] = true);
                cascades.extend(steps.map(|steps| (node, steps)));
            }
        }
        for node in (0..usage.len() as u32).map(NodeId).filter(|node| is_needed[node.index()]) {
            let (op, inputs) = match cascades.remove(&node) {
                Some(steps) => (Op::Cascade(usage[node.index()].wanted_side()), steps),
                None if self.inputs(node).iter().any(|input| copies.contains_key(input)) => {
                    (self.op(node).clone(), self.inputs(node).to_vec())
                }
                None => continue,
            };
            let described =
                matches!(op, Op::Cascade(_)).then(|| format!("a cascade of {} steps, which ends here", inputs.len()));
            let inputs = inputs.iter().map(|input| *copies.get(input).unwrap_or(input)).collect();
            let copy = self.add_with_symbols(op, inputs, self.symbols_of(node).to_vec(), self.span(node));
            if let Some(name) = self.name_of(node).map(str::to_owned).or(described) {
                self.name(copy, &name);
            }
            copies.insert(node, copy);
        }
        roots.iter().map(|root| *copies.get(root).unwrap_or(root)).collect()
    }

    fn usage(&self, roots: &[NodeId]) -> Vec<Usage> {
        let mut usage = vec![Usage::default(); self.nodes.len()];
        roots.iter().for_each(|root| usage[root.index()].users += 1);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if usage[index].users > 0 {
                node.inputs.iter().for_each(|input| usage[input.index()].users += 1);
                match node.op {
                    Op::Unary(Unary::Upper) => usage[node.inputs[0].index()].projected = Some(Side::Upper),
                    Op::Unary(Unary::Lower) => usage[node.inputs[0].index()].projected = Some(Side::Lower),
                    _ => {}
                }
            }
        }
        for (index, node) in self.nodes.iter().enumerate() {
            usage[index].has_words = match node.op {
                Op::Lexicons(..) | Op::Given(_) | Op::Unread(_) => true,
                Op::Replace(_) | Op::Restrict | Op::Unary(Unary::Complement | Unary::Contains) => false,
                _ => node.inputs.iter().any(|input| usage[input.index()].has_words),
            };
        }
        usage
    }

    /// `None` unless the node is a composition of more than two, or one of which only a side is wanted.
    /// What others need too stays whole, unless it is only
    /// rules, which are cheaper to apply to each lexicon than to compose with each other.
    fn steps_of(&self, node: NodeId, usage: &[Usage]) -> Option<Vec<NodeId>> {
        let is_composition =
            |node: NodeId| matches!(self.op(node), Op::Binary(Binary::Compose)) && !self.values.contains_key(&node);
        if !is_composition(node) {
            return None;
        }
        let mut steps = Vec::new();
        let mut has_met_words = false;
        let mut pending: Vec<NodeId> = self.inputs(node).iter().rev().copied().collect();
        while let Some(next) = pending.pop() {
            let Usage { users, has_words, .. } = usage[next.index()];
            if is_composition(next)
                && (users == 1 || (has_met_words && !has_words))
                && steps.len() + pending.len() < MOST_STEPS
            {
                pending.extend(self.inputs(next).iter().rev());
            } else {
                steps.push(next);
                has_met_words |= has_words;
            }
        }
        (steps.len() > 2 || usage[node.index()].wanted_side().is_some()).then_some(steps)
    }
}
