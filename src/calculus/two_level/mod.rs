//! Two-level rules (Koskenniemi 1983), with the meaning that HFST gives them.
//!
//! A rule is an automaton over the feasible pairs, which reads the word between two edge pairs. It is compiled over
//! the few classes of pairs that it tells apart. The rules are never intersected whole: `apply` explores only the
//! part of their product that the lexicon reaches.

mod apply;
mod conflict;
mod constraint;
mod dfa;
mod expression;

use std::sync::Arc as Shared;

use indexmap::IndexMap;

pub use conflict::Conflict;
use constraint::Constraint;
use dfa::PairDfa;
pub use expression::{PairExpr, PairOp};

use crate::automaton::{Algebra, Alphabet, Symbol};
use crate::support::parallel::map_in_parallel;

/// An index into `Grammar::pairs`.
pub type PairId = u32;

/// The edge of the word.
pub const EDGE: PairId = 0;
/// Any symbol that the grammar does not know, copied.
pub const OTHER: PairId = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `=>`
    Only,
    /// `<=`
    Always,
    /// `<=>`
    AlwaysAndOnly,
    /// `/<=`
    Never,
}

pub enum Centre {
    /// Each of these pairs, as if it had a rule of its own.
    Pairs(Vec<PairId>),
    Strings(Shared<PairExpr>),
}

pub struct Rule {
    pub centre: Centre,
    pub operator: Operator,
    pub contexts: Vec<(Shared<PairExpr>, Shared<PairExpr>)>,
    pub exceptions: Vec<(Shared<PairExpr>, Shared<PairExpr>)>,
    /// The pairs of diacritics that the rule does not see.
    pub unseen: Vec<PairId>,
}

pub struct Grammar {
    /// The feasible pairs, `EDGE` and `OTHER` first.
    pub pairs: Vec<(Symbol, Symbol)>,
    /// The symbols that do not count as `OTHER`.
    pub alphabet: Alphabet,
    pub rules: Vec<Rule>,
}

/// Compiled rules, ready for `Algebra::apply_two_level`.
pub struct RuleSet {
    pairs: Vec<(Symbol, Symbol)>,
    alphabet: Alphabet,
    automata: Vec<PairDfa>,
}

impl RuleSet {
    /// The states and the arcs of all rules.
    pub fn size(&self) -> (usize, usize) {
        self.automata.iter().map(PairDfa::size).fold((0, 0), |sum, size| (sum.0 + size.0, sum.1 + size.1))
    }
}

impl Grammar {
    /// The rules and their conflicts, or the index of a rule that is too large.
    pub fn compile(self, algebra: Algebra) -> Result<(RuleSet, Vec<Conflict>), usize> {
        let constraints = self.constraints();
        let compile = |constraint: &Constraint| constraint.compile(algebra, &self).map_err(|_| constraint.rules[0]);
        let mut automata = Vec::new();
        let mut contexts: Vec<Option<PairDfa>> = self.rules.iter().map(|_| None).collect();
        for (constraint, compiled) in constraints.iter().zip(map_in_parallel(&constraints, compile)) {
            let (automaton, context) = compiled?;
            automata.push(automaton);
            if let [rule] = constraint.rules[..] {
                contexts[rule] = Some(context);
            }
        }
        let conflicts = conflict::find(&self, &contexts);
        Ok((RuleSet { pairs: self.pairs, alphabet: self.alphabet, automata }, conflicts))
    }

    /// A pair that several rules restrict may stand in the contexts of any of them.
    fn constraints(&self) -> Vec<Constraint> {
        let mut constraints: IndexMap<Vec<usize>, Constraint> = IndexMap::new();
        let mut restricting: IndexMap<PairId, Vec<usize>> = IndexMap::new();
        for (index, rule) in self.rules.iter().enumerate() {
            let restricts = matches!(rule.operator, Operator::Only | Operator::AlwaysAndOnly);
            match &rule.centre {
                Centre::Pairs(pairs) if restricts => {
                    pairs.iter().for_each(|&pair| restricting.entry(pair).or_default().push(index));
                }
                _ => {}
            }
            if rule.operator != Operator::Only || matches!(rule.centre, Centre::Strings(_)) {
                constraints.insert(vec![index], Constraint { rules: vec![index], restricted: Vec::new() });
            }
        }
        for (pair, rules) in restricting {
            constraints
                .entry(rules.clone())
                .or_insert(Constraint { rules, restricted: Vec::new() })
                .restricted
                .push(pair);
        }
        constraints.into_values().collect()
    }

    /// The pairs with the same upper symbol as `pair` and another lower one.
    fn rivals(&self, pair: PairId) -> impl Iterator<Item = PairId> {
        let upper = self.pairs[pair as usize].0;
        (0..self.pairs.len() as PairId).filter(move |&other| other != pair && self.pairs[other as usize].0 == upper)
    }
}
