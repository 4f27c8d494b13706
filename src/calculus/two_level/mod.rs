//! Two-level rules (Koskenniemi 1983), with the meaning that HFST gives them.
//!
//! A `rule` is an automaton over the feasible pairs, which reads the word between two edge pairs. `constraint` compiles
//! it over the few classes of pairs that its `expression`s tell apart, to a `dfa`, and `conflict` finds rules that
//! contradict each other. The resulting `rule_set` is never intersected whole: `apply` explores only the part of the
//! rules' product that the lexicon reaches. That is the `intersection`, which `regroup` and `lookahead` keep small.
//! `compiled` turns a rule set into transducers and back, and `surface` confines it to a few forms.

mod apply;
mod compiled;
mod conflict;
mod constraint;
mod dfa;
mod expression;
mod growth;
mod intersection;
mod lookahead;
mod regroup;
mod rule;
mod rule_set;
mod surface;

pub use compiled::EDGE_NAME;
pub use conflict::Conflict;
pub use expression::{EDGE, OTHER, PairExpr, PairId, PairOp};
pub use growth::Growth;
pub use rule::{Centre, Operator, Rule, RuleSystem};
pub use rule_set::RuleSet;
