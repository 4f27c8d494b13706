//! Finds the rules that never apply to the lexicon.

use std::sync::{Mutex, PoisonError};

use hashbrown::{HashMap, HashSet};

use crate::automaton::Symbol;
use crate::compile::Grammar;
use crate::diagnostic::{Lint, Report, Span};
use crate::operators::Binary;
use crate::plan::{Computed, NodeId, Observer, Op};

/// A node, and the number of a two-level rule within it, or else 0.
type RuleId = (NodeId, usize);

/// For each rule that has been applied to a lexicon, whether it ever changed anything.
#[derive(Default)]
pub struct RuleUse(Mutex<HashMap<RuleId, bool>>);

impl Observer for RuleUse {
    fn observe(&self, computed: &Computed) {
        let Computed { node, op, inputs, operands, result } = *computed;
        let mut uses = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match op {
            Op::Binary(Binary::Compose) | Op::ComposePastFlags => {
                let has_changed = operands[0].has_wildcards() || operands[0].all_arcs() != result.all_arcs();
                *uses.entry((inputs[1], 0)).or_default() |= has_changed;
                uses.insert((inputs[0], 0), true);
            }
            Op::TwoLevel(rules) if !operands[0].has_wildcards() => {
                let lexical_symbols = operands[0].all_arcs().iter().map(|arc| arc.lower);
                let present: HashSet<Symbol> = lexical_symbols.chain([Symbol::EPSILON]).collect();
                for (rule, uppers) in rules.value().centre_uppers().enumerate() {
                    uses.insert((node, rule), uppers.is_empty() || uppers.iter().any(|upper| present.contains(upper)));
                }
            }
            Op::LostInFoma(_) => {}
            // A rule that is used in any other way is given the benefit of the doubt.
            _ => uses.extend(inputs.iter().map(|&input| ((input, 0), true))),
        }
    }
}

impl RuleUse {
    pub fn idle_rules(&self, grammar: &Grammar) -> Vec<Report> {
        let mut is_used: HashMap<Span, bool> = HashMap::new();
        for (&(node, rule), &has_applied) in self.0.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            let span = match grammar.plan.op(node) {
                Op::Replace(_) => Some(grammar.plan.span(node)),
                _ => grammar.origins.rules.get(&node).and_then(|names| names.get(rule)).copied(),
            };
            if let Some(span) = span {
                *is_used.entry(span).or_default() |= has_applied;
            }
        }
        let idle = is_used.into_iter().filter(|(_, is_used)| !is_used);
        idle.map(|(span, _)| *Report::warning(Lint::IdleRule, span, "this rule never applies to the lexicon")).collect()
    }
}
