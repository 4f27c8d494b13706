//! Turns the expressions of two-level rules into sets of feasible pairs.

use std::sync::Arc;

use hashbrown::HashMap;

use super::pairs::Feasible;
use super::variables::Bindings;
use crate::calculus::two_level::{self, Centre, Operator, PairExpr, PairId, PairOp};
use crate::diagnostic::{Lint, Report, Reports};
use crate::syntax::twolc::{self, Arrow, Expr, Rule, Tree};

struct Resolver<'f, 'a> {
    feasible: &'f Feasible<'a>,
    definitions: HashMap<&'a str, Arc<PairExpr>>,
    reports: &'f mut Reports,
}

/// A rule for each of `instances`. Errors are noted.
pub fn rules<'a>(
    tree: &Tree<'a>,
    instances: &[(&Rule<'a>, Bindings<'a>)],
    feasible: &Feasible<'a>,
    reports: &mut Reports,
) -> Vec<two_level::Rule> {
    let mut resolver = Resolver { feasible, definitions: HashMap::new(), reports };
    for (name, expr) in &tree.definitions {
        let resolved = resolver.resolve(expr, &Bindings::default());
        resolver.definitions.insert(name, resolved);
    }
    instances.iter().map(|(rule, bindings)| resolver.rule(rule, bindings)).collect()
}

impl<'a> Resolver<'_, 'a> {
    fn rule(&mut self, rule: &Rule<'a>, bindings: &Bindings<'a>) -> two_level::Rule {
        let centre = self.resolve(&rule.centre, bindings);
        let centre = single_pairs(&centre).map_or(Centre::Strings(centre.clone()), Centre::Pairs);
        let mut resolve_all = |contexts: &[(Expr<'a>, Expr<'a>)]| {
            contexts.iter().map(|(left, right)| (self.resolve(left, bindings), self.resolve(right, bindings))).collect()
        };
        let contexts = resolve_all(&rule.contexts);
        let exceptions = resolve_all(&rule.exceptions);
        let operator = match rule.arrow {
            Arrow::Right => Operator::Only,
            Arrow::Left => Operator::Always,
            Arrow::Both => Operator::AlwaysAndOnly,
            Arrow::Never => Operator::Never,
        };
        two_level::Rule {
            centre,
            operator,
            contexts,
            exceptions,
            unseen: self.feasible.unseen_by(rule, bindings),
            yields_to: Vec::new(),
        }
    }

    fn resolve(&mut self, expr: &Expr<'a>, bindings: &Bindings<'a>) -> Arc<PairExpr> {
        let (op, operands) = match expr {
            Expr::Apply(op, operands) => (*op, operands),
            Expr::Pair(pair, span) => {
                let pair = bindings.apply(*pair);
                if let Some(defined) = self.definitions.get(pair.upper).filter(|_| pair.lower.is_none()) {
                    return defined.clone();
                }
                let pairs = match self.feasible.matching(pair, *span) {
                    // HFST goes on, and published grammars count on it.
                    Err(error) if self.feasible.is_of_sets(pair) => {
                        self.reports.add(Box::new(Report { lint: Some(Lint::IdleRule), ..*error }));
                        None
                    }
                    pairs => self.reports.recover(pairs),
                };
                return Arc::new(PairExpr::Pairs(pairs.unwrap_or_default()));
            }
        };
        let op = match op {
            twolc::Op::Concat => PairOp::Concat,
            twolc::Op::Union => PairOp::Union,
            twolc::Op::Intersect => PairOp::Intersect,
            twolc::Op::Subtract => PairOp::Subtract,
            twolc::Op::Ignore => PairOp::Ignore,
            twolc::Op::Complement => PairOp::Complement,
            twolc::Op::TermComplement => PairOp::TermComplement,
            twolc::Op::Contains => PairOp::Contains,
            twolc::Op::ContainsOne => PairOp::ContainsOne,
            twolc::Op::Repeat(least, most) => PairOp::Repeat(least, most),
        };
        let operands: Vec<_> = operands.iter().map(|operand| self.resolve(operand, bindings)).collect();
        Arc::new(as_one_set(op, &operands).map_or(PairExpr::Apply(op, operands), PairExpr::Pairs))
    }
}

fn single_pairs(expr: &PairExpr) -> Option<Vec<PairId>> {
    match expr {
        PairExpr::Pairs(pairs) => Some(pairs.clone()),
        PairExpr::Apply(..) => None,
    }
}

/// Boolean operations on sets of pairs give one set, so that the rule tells fewer classes apart.
fn as_one_set(op: PairOp, operands: &[Arc<PairExpr>]) -> Option<Vec<PairId>> {
    let sets = operands.iter().map(|operand| single_pairs(operand)).collect::<Option<Vec<_>>>()?;
    let mut pairs: Vec<PairId> = match op {
        PairOp::Union => sets.concat(),
        PairOp::Intersect => sets[0].iter().copied().filter(|pair| sets[1].contains(pair)).collect(),
        PairOp::Subtract => sets[0].iter().copied().filter(|pair| !sets[1].contains(pair)).collect(),
        _ => return None,
    };
    pairs.sort_unstable();
    pairs.dedup();
    Some(pairs)
}
