//! foma and xfst scripts into the plan.
//!
//! A script has no conditions, so its `stack` can hold nodes instead of transducers, and its `commands` compute
//! nothing. Whatever it prints, tests or saves (`output`) waits until the plan has run. Only `compile_replace` and
//! `system` need results at once.

mod commands;
mod compile_replace;
mod output;
mod stack;

pub use commands::Script;

use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::{Report, Reported};
use crate::plan::NodeId;

/// The top of the stack once the script has run.
pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let mut script = Script::default();
    let outer_variables = std::mem::take(&mut lowering.variables);
    script.run(lowering, input.text);
    lowering.variables = outer_variables;
    match script.stack.nodes.last() {
        Some(&top) => Ok(vec![top]),
        None if lowering.reports.has_errors() => Ok(vec![lowering.plan.nothing(input.text.start())]),
        None => {
            let last_line = input.lines.trim_end().rsplit('\n').next().unwrap_or(input.lines);
            let message = "the script ends with an empty stack, so it has no result";
            Err(Report::error(input.source().span(last_line), message).help("end it with `regex Name ;`"))
        }
    }
}
