//! A file that holds one regular expression, into the plan.

use crate::compile::expression;
use crate::compile::lowering::{Input, Lowering};
use crate::diagnostic::{Report, Reported};
use crate::plan::NodeId;
use crate::syntax::regex::Parser;

pub fn lower(lowering: &mut Lowering, input: &Input) -> Reported<Vec<NodeId>> {
    let source = input.source();
    let (expr, rest) = lowering.parse(|context| Parser::new(source, source.text, context).open_statement())?;
    let rest = rest.trim_start_matches(|letter: char| letter == ';' || letter.is_ascii_whitespace());
    if let Some(more) = lowering.parse(|context| Parser::new(source, rest, context).first_span()) {
        let report = Report::error(more, "a regex file holds one expression, and here is a second");
        return Err(report.help("join them with `|` or `.o.`"));
    }
    Ok(vec![expression::lower(lowering, &expr)])
}
