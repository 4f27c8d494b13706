//! Two-level rules as a grammar gives them.

use std::sync::Arc as Shared;

use super::{PairExpr, PairId};
use crate::automaton::{Alphabet, Symbol};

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
    /// The rules in whose contexts this one demands nothing.
    pub yields_to: Vec<usize>,
}

pub struct RuleSystem {
    /// The feasible pairs, `EDGE` and `OTHER` first.
    pub pairs: Vec<(Symbol, Symbol)>,
    /// The symbols that do not count as `OTHER`.
    pub alphabet: Alphabet,
    pub rules: Vec<Rule>,
}

impl RuleSystem {
    /// The pairs with the same upper symbol as `pair` and another lower one.
    pub(super) fn rivals(&self, pair: PairId) -> impl Iterator<Item = PairId> {
        let upper = self.pairs[pair as usize].0;
        (0..self.pairs.len() as PairId).filter(move |&other| other != pair && self.pairs[other as usize].0 == upper)
    }
}
