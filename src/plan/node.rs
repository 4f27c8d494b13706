//! One step of a plan.

use super::op::Op;
use crate::automaton::Symbol;
use crate::diagnostic::Span;

/// A node's place in its plan. Inputs have lower numbers than their users.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Node {
    pub op: Op,
    pub inputs: Vec<NodeId>,
    /// The symbols that the operation takes. They are hashed by name, as their numbers differ from run to run.
    pub symbols: Vec<Symbol>,
    /// Stands for the operation and all that it depends on.
    pub hash: u128,
    /// Where it was first written.
    pub span: Span,
    /// The name that the grammar gives it.
    pub name: Option<String>,
}
