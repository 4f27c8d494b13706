//! What a name in an expression stands for: a definition if there is one, and else a symbol.

use crate::Dialect;
use crate::compile::lowering::Lowering;
use crate::compile::names::is_sign_for_nothing;
use crate::diagnostic::{Lint, Report, Reports, Span};
use crate::plan::{NodeId, Op};
use crate::support::flag::{Flag, FlagOp};
use crate::syntax::unescape;

pub fn named(lowering: &mut Lowering, written: &str, span: Span) -> NodeId {
    let name = unescape(written, '%');
    if let Some(node) = lowering.definitions.network(&name) {
        return node;
    }
    let is_escaped = name.len() < written.len();
    if is_escaped {
        lowering.symbol_use.meant.insert(name.to_string());
    } else if is_sign_for_nothing(&name) {
        lowering.symbol_use.signs_for_nothing.push((span, "0"));
    } else if name.chars().count() > 1 {
        lowering.symbol_use.bare.entry(name.to_string()).or_default().insert(span);
    }
    symbol(lowering, &name, span)
}

pub fn quoted(lowering: &mut Lowering, name: &str, span: Span) -> NodeId {
    if let Some(node) = lowering.definitions.network(name) {
        let message = format!("`\"{name}\"` is a symbol in foma, and the definition of that name in HFST");
        lowering.reports.add(Report::warning(Lint::Dialect, span, message));
        if lowering.dialect() == Dialect::Hfst && !lowering.reports.sources.name(span.file).ends_with(".gram") {
            return node;
        }
    }
    lowering.symbol_use.meant.insert(name.to_owned());
    symbol(lowering, name, span)
}

fn symbol(lowering: &mut Lowering, name: &str, span: Span) -> NodeId {
    warn_if_flag_differs(&mut lowering.reports, name, span);
    match name {
        "@_EPSILON_SYMBOL_@" => lowering.plan.epsilon(span),
        "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@" => lowering.plan.add(Op::Any, Vec::new(), span),
        _ => lowering.plan.symbol(name, span),
    }
}

/// Warns if `name` is a flag that foma and HFST do not obey alike.
pub fn warn_if_flag_differs(reports: &mut Reports, name: &str, span: Span) {
    let difference = match Flag::parse(name).map(|flag| flag.op(Dialect::Foma)) {
        Some(FlagOp::Equal) => "an `E` flag compares two features in foma, and always fails in HFST",
        Some(FlagOp::SetNegative) => {
            "after an `N` flag, a `D` flag with another value fails in foma and passes in HFST"
        }
        _ => return,
    };
    reports.add(Report::warning(Lint::Dialect, span, difference));
}
