//! The tree of a regular expression into the plan, node by node.

use super::functions::built_in;
use super::replace;
use super::symbols::{named, quoted};
use crate::Dialect;
use crate::automaton::Symbol;
use crate::calculus::flags_set_apart;
use crate::compile::combine;
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Report, Reported, Span};
use crate::operators::Binary;
use crate::plan::{Keep, NodeId, Op};
use crate::syntax::regex::{Expr, Kind};

/// Calls may nest this many times as deep as the text of one expression.
const DEPTHS_OF_CALLS: usize = 4;

/// An error is noted, and gives the empty language.
pub fn lower(lowering: &mut Lowering, expr: &Expr) -> NodeId {
    lowering.definitions.depth += 1;
    let is_too_deep = lowering.definitions.depth > DEPTHS_OF_CALLS * lowering.options.limits.depth;
    let node = if is_too_deep || lowering.reports.has_too_many_errors() {
        Err(Report::error(expr.span, "functions call one another without end, or deeper than `--max-depth` allows"))
    } else {
        node_of(lowering, expr)
    };
    lowering.definitions.depth -= 1;
    lowering.or_nothing(node, expr.span)
}

fn node_of(lowering: &mut Lowering, expr: &Expr) -> Reported<NodeId> {
    let span = expr.span;
    Ok(match &expr.kind {
        Kind::Epsilon => lowering.plan.epsilon(span),
        Kind::Nothing => lowering.plan.nothing(span),
        Kind::Any => lowering.plan.add(Op::Any, Vec::new(), span),
        Kind::Boundary => lowering.plan.string(&[Symbol::BOUNDARY], span),
        Kind::Name(name) => named(lowering, name, span),
        Kind::Quoted(name) => quoted(lowering, name, span),
        Kind::Letters(text) => lowering.plan.letters(text, span),
        Kind::Call(name, arguments) => call(lowering, name, arguments, span)?,
        Kind::File(format, path) => {
            let networks = combine::networks_in(lowering, *format, path, span)?;
            combine::first_of(lowering, &networks, span)?
        }
        Kind::Unary(op, operand) => {
            let operand = lower(lowering, operand);
            lowering.plan.unary(*op, operand, span)
        }
        Kind::Chain(op, operands) => {
            let operands = operands.iter().map(|operand| lower(lowering, operand)).collect();
            chain(lowering, *op, operands, span)
        }
        Kind::Weighted(operand, weight) => {
            let operand = lower(lowering, operand);
            lowering.plan.weighted(operand, *weight, span)
        }
        Kind::Dotted(inner) => lower(lowering, inner),
        Kind::Substitute(operand, old, new) => {
            let operand = lower(lowering, operand);
            substitute(lowering, operand, old, new, span)
        }
        Kind::Replace(rules) => replace::rules(lowering, rules, span, lower)?,
        Kind::Restrict(centre, contexts) => replace::restriction(lowering, centre, contexts, span, lower),
    })
}

/// Applies `op` from the left, as the script's variables and lists would have it.
pub fn chain(lowering: &mut Lowering, op: Binary, operands: Vec<NodeId>, span: Span) -> NodeId {
    if op == Binary::Compose {
        // The first operand may well be one symbol that a rule is tried on.
        lowering.symbol_use.composed.extend(operands.iter().skip(1).map(|&operand| lowering.plan.span(operand)));
    }
    if let (Binary::Compose, [first, rest @ ..]) = (op, &operands[..])
        && lowering.variables.is_on("harmonize-flags")
    {
        let composed = rest.iter().try_fold(*first, |left, &right| compose_harmonized(lowering, left, right, span));
        return lowering.or_nothing(composed, span);
    }
    let Lowering { plan, variables, definitions, .. } = lowering;
    match (op, operands.split_first()) {
        (Binary::Compose, Some((&first, rest))) if variables.is_on("flag-is-epsilon") => {
            rest.iter().fold(first, |left, &right| plan.add(Op::ComposePastFlags, vec![left, right], span))
        }
        (Binary::Compose, Some((&first, rest))) if !variables.is_on("xerox-composition") => {
            rest.iter().fold(first, |left, &right| plan.add(Op::ComposeWithPlainFlags, vec![left, right], span))
        }
        (Binary::MergeLeft | Binary::MergeRight, Some((&first, rest))) => rest.iter().fold(first, |left, &right| {
            let inputs = [left, right].into_iter().chain(definitions.lists.values().copied()).collect();
            plan.add_with_symbols(Op::Binary(op), inputs, definitions.lists.keys().copied().collect(), span)
        }),
        _ => plan.chain(op, operands, span),
    }
}

/// The operands' flags may get new names, and symbols cannot be made while the plan runs. So they are built at once.
fn compose_harmonized(lowering: &mut Lowering, left: NodeId, right: NodeId, span: Span) -> Reported<NodeId> {
    let Lowering { plan, reports, .. } = lowering;
    let mut operands = vec![left, right];
    if plan.symbols.all().iter().any(|symbol| symbol.is_flag()) && !reports.has_errors() {
        let values = plan.evaluate(&operands, Keep::Definitions)?;
        if let Some(renamed) = flags_set_apart(&values[0], &values[1], &mut plan.symbols) {
            operands = renamed.map(|fst| plan.given(fst, span)).into();
        }
    }
    Ok(plan.add(Op::ComposePastFlags, operands, span))
}

fn call(lowering: &mut Lowering, name: &str, arguments: &[Expr], span: Span) -> Reported<NodeId> {
    let values: Vec<NodeId> = arguments.iter().map(|argument| lower(lowering, argument)).collect();
    let Some(function) = lowering.definitions.function(name, values.len()) else {
        return built_in(lowering, name, &values, span);
    };
    let bound = function.parameters.iter().cloned().zip(values.iter().copied()).collect();
    let key = (name.to_owned(), values);
    if let Some(&known) = lowering.definitions.calls.get(&key) {
        return Ok(known);
    }
    let outer = std::mem::replace(&mut lowering.definitions.arguments, bound);
    let node = lower(lowering, &function.body);
    lowering.definitions.arguments = outer;
    lowering.definitions.calls.insert(key, node);
    Ok(node)
}

fn substitute(lowering: &mut Lowering, operand: NodeId, old: &str, new: &[String], span: Span) -> NodeId {
    let plan = &mut lowering.plan;
    let old = plan.symbols.intern(old);
    if let [name] = new
        && plan.dialect == Dialect::Hfst
        && let Some(network) = lowering.definitions.network(name)
    {
        return plan.add_with_symbols(Op::SubstituteNetwork, vec![operand, network], vec![old], span);
    }
    let mut symbols = vec![old];
    symbols.extend(new.iter().map(|name| plan.symbols.intern(name)));
    plan.add_with_symbols(Op::SubstituteSymbol, vec![operand], symbols, span)
}
