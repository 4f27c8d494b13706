//! What a plan runs with, and who is told about it.

use std::sync::Arc;
use std::time::Duration;

use super::node::NodeId;
use super::op::Op;
use crate::automaton::Fst;
use crate::diagnostic::Span;
use crate::support::cache::Cache;
use crate::support::host::Host;

/// Is told how many steps are done, and of how many.
pub type Progress = Arc<dyn Fn(usize, usize) + Send + Sync>;

pub struct Resources {
    pub host: Arc<dyn Host>,
    pub cache: Option<Cache>,
    pub progress: Option<Progress>,
    pub observer: Option<Arc<dyn Observer>>,
}

/// Sees each step as it is computed, on whichever thread. It does not see a step that comes from the cache.
pub trait Observer: Send + Sync {
    fn observe(&self, step: &Computed);
}

pub struct Computed<'a> {
    pub node: NodeId,
    pub op: &'a Op,
    pub inputs: &'a [NodeId],
    /// The value of each input.
    pub operands: &'a [&'a Fst],
    pub result: &'a Fst,
}

/// How long a step took, and the size of its result.
pub struct Timing {
    pub span: Span,
    pub name: Option<String>,
    pub time: Duration,
    pub states: usize,
    pub arcs: usize,
}
