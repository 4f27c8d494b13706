//! Laxer copies of nodes, with which `why` finds what stops a word.

use hashbrown::HashMap;

use super::{NodeId, Op, Plan};
use crate::syntax::regex::{Direction, Unary};

impl Plan {
    /// A replace rule made optional and freed of its contexts.
    pub fn loosened(&mut self, node: NodeId) -> Option<NodeId> {
        let Op::Replace(shapes) = self.op(node) else { return None };
        let (mut loose, mut all, mut kept) = (shapes.clone(), self.inputs(node).iter(), Vec::new());
        for shape in &mut loose {
            for mapping in &mut shape.mappings {
                kept.extend(all.by_ref().take(if mapping.arrow.direction == Direction::Both { 3 } else { 2 }));
                // As markup, it loses no replacement in the foma dialect.
                (mapping.arrow.optional, mapping.arrow.directed, mapping.marks_up) = (true, None, true);
            }
            all.by_ref().take(2 * std::mem::take(&mut shape.contexts)).for_each(drop);
        }
        Some(self.add(Op::Replace(loose), kept, self.span(node)))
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
