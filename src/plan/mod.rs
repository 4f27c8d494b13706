//! What is to be computed, as a graph of operations.
//!
//! Reading a grammar computes almost nothing: it adds nodes to a `Plan` (`graph`). A node is an `Op` with its inputs,
//! and is known by a hash of all that it depends on. So equal work is done once, a definition that nothing uses is never
//! built, and a result can be found again in the build cache.
//!
//! `Plan::evaluate` (`schedule`) then runs the nodes that are needed, on all cores. `op` names the algorithm of
//! `automaton/` or `calculus/` behind each. The plan knows no source language, only spans to blame.
//!
//! Three files add changed copies of nodes: `regroup` cheaper ones, `narrow` ones for a few words, and `relax` laxer ones.

mod graph;
mod narrow;
mod node;
mod op;
mod regroup;
mod relax;
mod resources;
mod schedule;

pub use graph::Plan;
pub use node::NodeId;
pub use op::{MappingShape, Op, RuleShape, Shared};
pub use resources::{Progress, Resources, Timing};
pub use schedule::Keep;
