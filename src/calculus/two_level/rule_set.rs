//! Two-level rules once they are compiled.

use std::sync::Arc as Shared;

use indexmap::IndexMap;

use super::conflict::{self, Conflict};
use super::constraint::Constraint;
use super::dfa::{self, PairDfa};
use super::{Centre, EDGE, OTHER, Operator, PairId, Rule, RuleSystem};
use crate::automaton::{Algebra, Alphabet, Symbol};
use crate::support::host::Host;

/// Compiled rules, ready for `Algebra::apply_two_level`.
pub struct RuleSet {
    pub(super) pairs: Vec<(Symbol, Symbol)>,
    pub(super) alphabet: Alphabet,
    pub(super) automata: Vec<Shared<PairDfa>>,
    /// The rules that each automaton enforces.
    pub(super) sources: Vec<Vec<usize>>,
    /// For each rule, the single pairs of its centre, and the automaton of its contexts if it has one to itself.
    pub(super) rules: Shared<[(Vec<PairId>, Option<PairDfa>)]>,
}

impl RuleSet {
    pub fn without(&self, is_dropped: impl Fn(usize) -> bool) -> RuleSet {
        let kept = self
            .automata
            .iter()
            .cloned()
            .zip(self.sources.iter().cloned())
            .filter(|(_, rules)| !rules.iter().any(|&rule| is_dropped(rule)));
        let (automata, sources) = kept.unzip();
        RuleSet {
            pairs: self.pairs.clone(),
            alphabet: self.alphabet.clone(),
            automata,
            sources,
            rules: self.rules.clone(),
        }
    }

    /// The upper symbols of each rule's centre.
    pub fn centre_uppers(&self) -> impl Iterator<Item = Vec<Symbol>> {
        self.rules.iter().map(|(centre, _)| centre.iter().map(|&pair| self.pairs[pair as usize].0).collect())
    }

    /// Each changed pair of a word that stands in the contexts of a rule about it: its position, and the rule.
    pub fn licences(&self, word: &[(Symbol, Symbol)]) -> Vec<(usize, usize)> {
        let id = |pair: &(Symbol, Symbol)| {
            self.pairs.iter().position(|known| known == pair).map_or(OTHER, |index| index as PairId)
        };
        let ids: Vec<PairId> = [EDGE].into_iter().chain(word.iter().map(id)).chain([EDGE]).collect();
        let holds_at = |contexts: &PairDfa, at: usize| {
            let marked =
                ids.iter().enumerate().map(|(index, &pair)| if index == at + 1 { contexts.mark() } else { pair });
            let step = |state, pair| Some(contexts.step(state, pair)).filter(|&next| next != dfa::DEAD);
            marked.into_iter().try_fold(0, step).is_some_and(|state| contexts.is_final(state))
        };
        let mut found = Vec::new();
        for at in (0..word.len()).filter(|&at| word[at].0 != word[at].1) {
            let licensing = self.rules.iter().enumerate().filter(|(_, (centre, contexts))| {
                centre.contains(&ids[at + 1]) && contexts.as_ref().is_some_and(|contexts| holds_at(contexts, at))
            });
            found.extend(licensing.map(|(rule, _)| (at, rule)));
        }
        found
    }

    /// The states and the arcs of all rules.
    pub fn size(&self) -> (usize, usize) {
        self.automata
            .iter()
            .map(|automaton| automaton.size())
            .fold((0, 0), |sum, size| (sum.0 + size.0, sum.1 + size.1))
    }
}

impl RuleSystem {
    /// The rules and their conflicts, or the index of a rule that is too large.
    pub fn compile(&self, algebra: Algebra, host: &dyn Host) -> Result<(RuleSet, Vec<Conflict>), usize> {
        let constraints = self.constraints();
        let compile = |constraint: &Constraint| constraint.compile(algebra, self).map_err(|_| constraint.rules[0]);
        let mut automata = Vec::new();
        let mut contexts: Vec<Option<PairDfa>> = self.rules.iter().map(|_| None).collect();
        for (constraint, compiled) in constraints.iter().zip(host.map_in_parallel(&constraints, compile)) {
            let (automaton, context) = compiled?;
            automata.push(Shared::new(automaton));
            if let [rule] = constraint.rules[..] {
                contexts[rule] = Some(context);
            }
        }
        let conflicts = conflict::find(self, &contexts, host);
        let single_pairs =
            |rule: &Rule| if let Centre::Pairs(pairs) = &rule.centre { pairs.clone() } else { Vec::new() };
        let rules = self.rules.iter().map(single_pairs).zip(contexts).collect();
        let sources = constraints.into_iter().map(|constraint| constraint.rules).collect();
        Ok((
            RuleSet { pairs: self.pairs.clone(), alphabet: self.alphabet.clone(), automata, sources, rules },
            conflicts,
        ))
    }

    /// As `compile`, but where the contexts of one rule lie within those of a rival, the rival gives way there.
    pub fn compile_resolving(mut self, algebra: Algebra, host: &dyn Host) -> Result<(RuleSet, Vec<Conflict>), usize> {
        let (unresolved, mut conflicts) = self.compile(algebra, host)?;
        let contexts = |rule: usize| unresolved.rules[rule].1.as_ref();
        let is_within =
            |narrow, wide| contexts(narrow).zip(contexts(wide)).is_some_and(|(narrow, wide)| narrow.is_within(wide));
        let count = conflicts.len();
        conflicts.retain(|&Conflict { rules: [first, second], .. }| {
            let ordered =
                [(second, first), (first, second)].into_iter().find(|&(narrow, wide)| is_within(narrow, wide));
            ordered.inspect(|&(narrow, wide)| self.rules[wide].yields_to.push(narrow)).is_none()
        });
        Ok((if conflicts.len() < count { self.compile(algebra, host)?.0 } else { unresolved }, conflicts))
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
}
