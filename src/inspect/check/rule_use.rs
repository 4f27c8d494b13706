//! Finds the rules that never apply.
//!
//! However a cascade is bracketed, its forms are taken through it rule by rule, and a rule that changes none is idle.

use hashbrown::{HashMap, HashSet};
use unicode_normalization::char::is_combining_mark;

use crate::Error;
use crate::automaton::{Algebra, FlagMode, Fst, Outcome, Side, Symbol};
use crate::compile::Grammar;
use crate::diagnostic::{Lint, Report, Span};
use crate::operators::Binary;
use crate::plan::{NodeId, Op, Plan};

/// Past these, the rest of a cascade gets the benefit of the doubt.
const MAX_STEPS: usize = 5000;
const MAX_BYTES: usize = 256 << 20;

#[derive(Default)]
struct Verdicts {
    used: HashSet<Span>,
    /// With what may be wrong.
    idle: HashMap<Span, Option<String>>,
}

pub fn idle_rules(grammar: &mut Grammar) -> Result<Vec<Report>, Error> {
    let mut verdicts = Verdicts::default();
    let mut seen = HashSet::new();
    let mut pending = vec![grammar.root];
    while let Some(node) = pending.pop() {
        if !seen.insert(node) {
            continue;
        }
        let steps = steps_of(&grammar.plan, node);
        if steps.len() > 1 {
            verdicts.follow_cascade(grammar, &steps)?;
            pending.extend(steps.iter().map(|&(step, _)| step).filter(|&step| !is_rule(&grammar.plan, step)));
            continue;
        }
        match grammar.plan.op(node) {
            // It is used in some way other than composition.
            Op::Replace(_) => _ = verdicts.used.insert(grammar.plan.span(node)),
            Op::TwoLevel(_) => verdicts.judge_two_level(grammar, node)?,
            _ => {}
        }
        pending.extend(grammar.plan.inputs(node));
    }
    let idle = verdicts.idle.into_iter().filter(|(span, _)| !verdicts.used.contains(span));
    let warning = |(span, help)| Report {
        help,
        ..*Report::warning(Lint::IdleRule, span, "this rule never applies to the lexicon")
    };
    Ok(idle.map(warning).collect())
}

fn is_rule(plan: &Plan, node: NodeId) -> bool {
    matches!(plan.op(node), Op::Replace(_))
}

/// The operands of the compositions at `node`, from the top down, each with how it meets what comes before.
fn steps_of(plan: &Plan, node: NodeId) -> Vec<(NodeId, FlagMode)> {
    let mut steps = Vec::new();
    let mut pending = vec![(node, FlagMode::Matched)];
    while let Some((node, flags)) = pending.pop() {
        match (plan.op(node), plan.inputs(node)) {
            _ if steps.len() > MAX_STEPS => steps.push((node, flags)),
            (Op::Binary(Binary::Compose), &[above, below]) => pending.extend([(below, flags), (above, flags)]),
            (Op::ComposePastFlags, &[above, below]) => pending.extend([(below, FlagMode::Skipped), (above, flags)]),
            _ => steps.push((node, flags)),
        }
    }
    steps
}

impl Verdicts {
    fn follow_cascade(&mut self, grammar: &mut Grammar, steps: &[(NodeId, FlagMode)]) -> Result<(), Error> {
        let is_in_doubt =
            |&(step, _): &(NodeId, _)| is_rule(&grammar.plan, step) && !self.used.contains(&grammar.plan.span(step));
        let Some(last) = steps.iter().rposition(is_in_doubt) else { return Ok(()) };
        let algebra = Algebra { max_bytes: MAX_BYTES.min(grammar.plan.algebra.max_bytes), ..Algebra::default() };
        let mut forms = Ok(Fst::universal());
        let mut earlier_symbols = HashSet::new();
        for (index, &(step, flags)) in steps[..=last].iter().enumerate() {
            let value = grammar.value_of(step)?;
            let applied: Outcome = match &forms {
                _ if index == 0 => Ok((*value).clone()),
                Ok(forms) => algebra.compose(forms, &value, flags),
                Err(too_large) => Err(*too_large),
            };
            if is_rule(&grammar.plan, step) {
                let span = grammar.plan.span(step);
                match (&forms, &applied) {
                    (Ok(forms), Ok(applied))
                        if !forms.is_empty() && applied.is_identity() && !applied.is_weighted() =>
                    {
                        self.idle.insert(span, likely_cause(&grammar.plan, step, forms, &earlier_symbols));
                    }
                    _ => _ = self.used.insert(span),
                }
            }
            earlier_symbols.extend(forms.iter().flat_map(|forms| forms.used_symbols().symbols().to_vec()));
            forms = applied.and_then(|applied| algebra.language(&applied, Side::Lower));
        }
        Ok(())
    }

    fn judge_two_level(&mut self, grammar: &mut Grammar, node: NodeId) -> Result<(), Error> {
        let lexicon = grammar.value_of(grammar.plan.inputs(node)[0])?;
        let Op::TwoLevel(rules) = grammar.plan.op(node) else { return Ok(()) };
        let present: HashSet<Symbol> =
            lexicon.all_arcs().iter().map(|arc| arc.lower).chain([Symbol::EPSILON]).collect();
        for (uppers, &name) in rules.value().centre_uppers().zip(&grammar.origins.rules[&node]) {
            if lexicon.has_wildcards() || uppers.is_empty() || uppers.iter().any(|upper| present.contains(upper)) {
                self.used.insert(name);
            } else {
                self.idle.insert(name, None);
            }
        }
        Ok(())
    }
}

/// A symbol of the rule that `forms` lack.
fn likely_cause(plan: &Plan, rule: NodeId, forms: &Fst, earlier_symbols: &HashSet<Symbol>) -> Option<String> {
    let present = forms.used_symbols();
    // The first input has the replacement too, which no word need have.
    let mut parts = plan.inputs(rule)[1..].to_vec();
    for _ in 0..MAX_STEPS {
        let part = parts.pop()?;
        parts.extend(plan.inputs(part));
        for &symbol in
            plan.symbols_of(part).iter().filter(|symbol| !symbol.is_reserved() && !present.contains(**symbol))
        {
            let name = plan.symbols.name(symbol);
            if earlier_symbols.contains(&symbol) {
                return Some(format!("an earlier rule has removed every `{name}`; put this rule before that one"));
            } else if name.chars().count() > 1
                && name.chars().all(|letter| letter.is_lowercase() || is_combining_mark(letter))
            {
                return Some(format!("`{name}` is one symbol, which no word has; write `{{{name}}}` for its letters"));
            } else if name.chars().count() > 2
                && name.starts_with(char::is_uppercase)
                && name.chars().all(char::is_alphanumeric)
            {
                return Some(format!("`{name}` is not defined, so it is one symbol, which no word has"));
            }
        }
    }
    None
}
