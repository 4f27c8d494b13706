//! twolc into the plan: variables are expanded, the feasible pairs found, and each name turned into a set of them.

mod pairs;
mod variables;

use std::sync::Arc;
use std::time::Instant;

use hashbrown::{HashMap, HashSet};
use pairs::Feasible;
use variables::{Bindings, expansions};

use super::Session;
use super::files::Text;
use super::plan::{Fingerprint, NodeId, Op, Shared, Timing};
use crate::automaton::{Fst, Symbol};
use crate::calculus::two_level::{self, Centre, Conflict, Operator, PairExpr, PairId, PairOp};
use crate::diagnostic::{Lint, Report, Reported, Source};
use crate::syntax::twolc::{self, Arrow, Expr, Grammar, Rule};

/// Turns expressions into sets of feasible pairs.
struct Resolver<'f, 'a> {
    feasible: &'f Feasible<'a>,
    definitions: HashMap<&'a str, Arc<PairExpr>>,
    errors: Vec<Report>,
}

impl Session<'_> {
    /// The rules applied to `lexicon`, or to all strings.
    pub(super) fn twolc(&mut self, lexicon: Option<NodeId>, text: &Text) -> Reported<NodeId> {
        let (source, start, started) = (text.source(), text.start(), Instant::now());
        let (grammar, errors) = twolc::parse(source);
        let lexicon = lexicon.unwrap_or_else(|| self.plan.given(Fst::universal(), start));
        if !errors.is_empty() {
            self.report_all(errors);
            return Ok(lexicon);
        }
        let instances = expansions(source, &grammar, self.options.limits)?;
        let feasible = Feasible::new(&grammar, &instances, &mut self.plan.symbols)?;
        let mut resolver = Resolver { feasible: &feasible, definitions: HashMap::new(), errors: Vec::new() };
        let rules = resolver.rules(&grammar, &instances);
        self.report_all(resolver.errors);
        if self.has_errors() {
            return Ok(lexicon);
        }
        let pairs = feasible.pairs();
        let resolved = two_level::Grammar { pairs: pairs.clone(), alphabet: feasible.alphabet(), rules };
        let too_large = |rule: usize| super::too_large(source.span(instances[rule].0.name), self.algebra);
        let (rules, conflicts) = resolved.compile(self.algebra).map_err(too_large)?;
        let mut warned = HashSet::new();
        for conflict in conflicts {
            let named = conflict.rules.map(|rule| instances[rule].0);
            if warned.insert(named.map(|rule| source.span(rule.name))) {
                self.warn_of_conflict(source, &conflict, named, &pairs);
            }
        }
        let (states, arcs) = rules.size();
        self.timings.push(Timing {
            span: start,
            name: Some("the two-level rules".into()),
            time: started.elapsed(),
            states,
            arcs,
        });
        let node =
            self.plan.add(Op::TwoLevel(Shared::new(rules, Fingerprint::of(&text.content))), vec![lexicon], start);
        self.origins.rules.insert(node, instances.iter().map(|(rule, _)| source.span(rule.name)).collect());
        self.plan.name(node, "the lexicon through the two-level rules");
        Ok(node)
    }

    fn warn_of_conflict(&mut self, source: Source, conflict: &Conflict, rules: [&Rule; 2], pairs: &[(Symbol, Symbol)]) {
        let name = |symbol: Symbol| match symbol {
            Symbol::EPSILON => "0",
            Symbol::IDENTITY => "?",
            _ => self.plan.symbols.name(symbol),
        };
        let show = |pair: PairId| match pairs[pair as usize] {
            (upper, lower) if upper == lower => name(upper).to_owned(),
            (upper, lower) => format!("{}:{}", name(upper), name(lower)),
        };
        let example: Vec<String> = conflict.example.iter().map(|pair| pair.map_or("_".to_owned(), show)).collect();
        let ([first, second], [one, other]) = (rules.map(|rule| rule.name), conflict.centres.map(show));
        let message =
            format!("\"{first}\" demands `{one}` and \"{second}\" demands `{other}` in `{}`", example.join(" "));
        let warning =
            Report::warning(Lint::RuleConflict, source.span(second), message).see(source.span(first), "the other rule");
        self.report(warning.help("such a word gets no form; narrow one of the contexts, perhaps with `except`"));
    }
}

impl<'a> Resolver<'_, 'a> {
    fn rules(&mut self, grammar: &Grammar<'a>, instances: &[(&Rule<'a>, Bindings<'a>)]) -> Vec<two_level::Rule> {
        for (name, expr) in &grammar.definitions {
            let resolved = self.resolve(expr, &Bindings::default());
            self.definitions.insert(name, resolved);
        }
        instances.iter().map(|(rule, bindings)| self.rule(rule, bindings)).collect()
    }

    fn rule(&mut self, rule: &Rule<'a>, bindings: &Bindings<'a>) -> two_level::Rule {
        let centre = self.resolve(&rule.centre, bindings);
        let centre = single_pairs(&centre).map_or(Centre::Strings(centre.clone()), Centre::Pairs);
        let mut resolve_all = |contexts: &[(Expr<'a>, Expr<'a>)]| {
            contexts.iter().map(|(left, right)| (self.resolve(left, bindings), self.resolve(right, bindings))).collect()
        };
        let (contexts, exceptions) = (resolve_all(&rule.contexts), resolve_all(&rule.exceptions));
        let operator = match rule.arrow {
            Arrow::Right => Operator::Only,
            Arrow::Left => Operator::Always,
            Arrow::Both => Operator::AlwaysAndOnly,
            Arrow::Never => Operator::Never,
        };
        two_level::Rule { centre, operator, contexts, exceptions, unseen: self.feasible.unseen_by(rule, bindings) }
    }

    fn resolve(&mut self, expr: &Expr<'a>, bindings: &Bindings<'a>) -> Arc<PairExpr> {
        let (op, operands) = match expr {
            Expr::Apply(op, operands) => (*op, operands),
            Expr::Pair(pair, span) => {
                let pair = bindings.apply(*pair);
                if let Some(defined) = self.definitions.get(pair.upper).filter(|_| pair.lower.is_none()) {
                    return defined.clone();
                }
                let pairs = self.feasible.matching(pair, *span).map_err(|error| self.errors.push(*error));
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
