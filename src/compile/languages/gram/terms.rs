//! The parts of a rule that do not lead back to it, into the plan.

use super::nonterminals::Nonterminal;
use crate::compile::lowering::Lowering;
use crate::compile::names::is_sign_for_nothing;
use crate::compile::open::{self, Content};
use crate::compile::{combine, expression};
use crate::diagnostic::{Lint, Report, Reported, Span};
use crate::operators::{Binary, Unary};
use crate::plan::{NodeId, Op};
use crate::syntax::gram::{Term, TermKind};

/// The node of a nonterminal outside any cycle.
pub fn alternatives(lowering: &mut Lowering, nonterminal: &Nonterminal) -> NodeId {
    if !lowering.options.keeps_alternatives {
        return chain(lowering, Binary::Union, nonterminal.bodies.iter().copied(), nonterminal.span);
    }
    let mut alternatives = Vec::new();
    for &body in &nonterminal.bodies {
        match &body.kind {
            TermKind::Choice(parts) => alternatives.extend(parts),
            _ => alternatives.push(body),
        }
    }
    // Unlike a union, a network keeps an input for each alternative.
    let labels: Vec<NodeId> = alternatives.iter().map(|alternative| lower(lowering, alternative)).collect();
    let node = lowering.plan.add(Op::Network(vec![(0, 1); labels.len()], 0, 1), labels, nonterminal.span);
    let spans = alternatives.iter().map(|alternative| Some(alternative.span)).collect();
    lowering.origins.alternatives.insert(node, spans);
    node
}

pub fn lower(lowering: &mut Lowering, term: &Term) -> NodeId {
    let span = term.span;
    match &term.kind {
        TermKind::Sequence(parts) => chain(lowering, Binary::Concat, parts, span),
        TermKind::Choice(parts) => chain(lowering, Binary::Union, parts, span),
        TermKind::Pair(sides) => {
            if let [Term { kind: TermKind::Tag(_), .. }, Term { kind: TermKind::Name("0"), span }] = **sides {
                let warning =
                    Report::warning(Lint::LetterForNothing, span, "`0` is a digit here, not the empty string");
                lowering.reports.add(warning.help("write `ε` for the empty string, or `\"0\"` for the digit"));
            }
            chain(lowering, Binary::Cross, &sides[..], span)
        }
        TermKind::Name(name) => lowering.definitions.network(name).unwrap_or_else(|| {
            if is_sign_for_nothing(name) {
                lowering.symbol_use.signs_for_nothing.push((span, "ε"));
            }
            lowering.plan.letters(name, span)
        }),
        TermKind::Letters(text) => lowering.plan.letters(text, span),
        TermKind::Tag(name) => lowering.plan.symbol(name, span),
        TermKind::Regex(expr) => expression::lower(lowering, expr),
        TermKind::Import(paths) => {
            let node = import(lowering, paths);
            lowering.or_nothing(node, span)
        }
        TermKind::Repeat(inner, least, most) => {
            let inner = lower(lowering, inner);
            lowering.plan.unary(Unary::Repeat(*least, *most), inner, span)
        }
        TermKind::Weighted(inner, weight) => {
            let inner = lower(lowering, inner);
            lowering.plan.weighted(inner, *weight, span)
        }
    }
}

pub fn chain<'t>(
    lowering: &mut Lowering,
    op: Binary,
    parts: impl IntoIterator<Item = &'t Term<'t>>,
    span: Span,
) -> NodeId {
    let parts = parts.into_iter().map(|part| lower(lowering, part)).collect();
    lowering.plan.chain(op, parts, span)
}

fn import(lowering: &mut Lowering, paths: &[(String, Span)]) -> Reported<NodeId> {
    let contents: Vec<Content> =
        paths.iter().map(|(path, span)| open::beside(lowering, path, *span)).collect::<Reported<_>>()?;
    Ok(lowering.isolated(|lowering| combine::cascade(lowering, contents)))
}
