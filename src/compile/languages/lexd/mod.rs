//! lexd into the plan.
//!
//! `patterns` expands each line of a pattern into plain rows of tokens, and `row` builds a row from the entries of the
//! lexicons that it names.

mod patterns;
mod row;

use patterns::Patterns;
use row::Lexicons;

use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::Reported;
use crate::plan::NodeId;
use crate::syntax::lexd;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let source = input.source();
    let (tree, errors) = lexd::parse(source);
    lowering.reports.add_all(errors);
    let root = Lexicons::new(lowering, source, &tree).and_then(|lexicons| Patterns::new(lexicons, &tree).root(source));
    Ok(vec![lowering.or_nothing(root, input.text.start())])
}
