//! Laxer copies of nodes, with which `why` finds what stops a word.

use hashbrown::HashMap;

use super::{NodeId, Op, Plan};
use crate::operators::{Heading, Unary};

impl Plan {
    /// A replace rule made optional and freed of its contexts.
    pub fn loosened(&mut self, node: NodeId) -> Option<NodeId> {
        let Op::Replace(shapes) = self.op(node) else { return None };
        let mut shapes = shapes.clone();
        let mut inputs = self.inputs(node);
        let mut kept = Vec::new();
        for shape in &mut shapes {
            for mapping in &mut shape.mappings {
                let centre_and_targets = if mapping.arrow.heading == Heading::Both { 3 } else { 2 };
                kept.extend(inputs.split_off(..centre_and_targets)?);
                mapping.arrow.optional = true;
                mapping.arrow.directed = None;
                // As markup, it loses no replacement in the foma dialect.
                mapping.marks_up = true;
            }
            inputs = &inputs[2 * shape.contexts..];
            shape.contexts = 0;
        }
        Some(self.add(Op::Replace(shapes), kept, self.span(node)))
    }

    /// `root` with flags dropped wherever they were eliminated, so that they stop no path.
    pub fn ignoring_eliminated_flags(&mut self, root: NodeId) -> NodeId {
        let mut copies: HashMap<NodeId, NodeId> = HashMap::new();
        for node in (0..=root.0).map(NodeId) {
            let eliminates = matches!(self.op(node), Op::Unary(Unary::EliminateFlags) | Op::EliminateFlag(_));
            if eliminates || self.inputs(node).iter().any(|input| copies.contains_key(input)) {
                let op = if eliminates { Op::StripFlags } else { self.op(node).clone() };
                let inputs = self.inputs(node).iter().map(|input| *copies.get(input).unwrap_or(input)).collect();
                copies.insert(node, self.add_with_symbols(op, inputs, self.symbols_of(node).to_vec(), self.span(node)));
            }
        }
        copies.get(&root).copied().unwrap_or(root)
    }
}
