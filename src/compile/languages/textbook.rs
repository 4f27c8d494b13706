//! An exercise in a textbook's notation into the plan.

use super::gram;
use crate::compile::expression;
use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::Reported;
use crate::plan::NodeId;
use crate::syntax::textbook::{self, Exercise};

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    Ok(vec![match textbook::parse(input.source())? {
        Exercise::Expression(expr) => expression::lower(lowering, &expr),
        Exercise::Grammar(tree) => gram::lower_tree(lowering, input.source(), &tree)?,
    }])
}
