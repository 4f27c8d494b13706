//! A script's stack of networks.

use crate::compile::lowering::Lowering;
use crate::diagnostic::{Report, Reported, Span};
use crate::plan::NodeId;

#[derive(Clone, Default, PartialEq)]
pub struct Stack {
    /// The top is last.
    pub nodes: Vec<NodeId>,
    /// Those that `lookup-optimize` found here.
    optimized: Vec<NodeId>,
}

impl Stack {
    pub fn set_optimized(&mut self, is_on: bool) {
        self.optimized = if is_on { self.nodes.clone() } else { Vec::new() };
    }

    pub fn is_optimized(&self) -> bool {
        self.nodes.iter().all(|node| self.optimized.contains(node))
    }

    pub fn push(&mut self, node: NodeId) {
        self.nodes.push(node);
    }

    /// After an error the stack is not what the script expects, so its emptiness is no news.
    pub fn pop(&mut self, lowering: &mut Lowering, span: Span) -> Reported<NodeId> {
        match self.nodes.pop() {
            Some(top) => Ok(top),
            None if lowering.reports.has_errors() => Ok(lowering.plan.nothing(span)),
            None => Err(Report::error(span, "the stack has too few networks for this command")),
        }
    }

    /// The top `count` networks, topmost first.
    pub fn take(&mut self, lowering: &mut Lowering, count: usize, span: Span) -> Reported<Vec<NodeId>> {
        (0..count).map(|_| self.pop(lowering, span)).collect()
    }

    /// As `take`, but they stay.
    pub fn peek(&mut self, lowering: &mut Lowering, count: usize, span: Span) -> Reported<Vec<NodeId>> {
        let nodes = self.take(lowering, count, span)?;
        self.nodes.extend(nodes.iter().rev());
        Ok(nodes)
    }

    pub fn swap_ends(&mut self) {
        if let [bottom, .., top] = &mut self.nodes[..] {
            std::mem::swap(bottom, top);
        }
    }
}
