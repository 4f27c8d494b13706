//! Compiles a rule as the complement of its violations (Yli-Jyrä and Koskenniemi 2004).
//! That takes a subset construction, which can be exponential in the contexts.

use std::sync::Arc as Shared;

use super::dfa::PairDfa;
use super::expression::{Evaluator, PairClasses};
use super::{Centre, Operator, PairExpr, PairId, Rule, RuleSystem};
use crate::automaton::{Algebra, FlagMode, Fst, Outcome, Side, Symbol};

/// What is demanded in, and outside, the contexts of some rules. If there is one rule, all that it forbids is here too.
pub struct Constraint {
    pub rules: Vec<usize>,
    /// The pairs that may stand nowhere else.
    pub restricted: Vec<PairId>,
}

impl Constraint {
    /// The automaton that enforces this, and the automaton of its contexts.
    pub fn compile(&self, algebra: Algebra, grammar: &RuleSystem) -> Outcome<(PairDfa, PairDfa)> {
        let rules: Vec<&Rule> = self.rules.iter().map(|&index| &grammar.rules[index]).collect();
        let sole_rule = (rules.len() == 1).then_some(rules[0]);
        let banned_pairs = sole_rule.map(|rule| banned_pairs(grammar, rule)).unwrap_or_default();
        let classes = self.classes(grammar, &rules, &banned_pairs);
        let mut evaluator = Evaluator::new(algebra, &classes);

        let contexts = contexts_of(algebra, &mut evaluator, &rules)?;
        let prevailing: Vec<&Rule> =
            sole_rule.iter().flat_map(|rule| &rule.yields_to).map(|&index| &grammar.rules[index]).collect();
        let demanding = algebra.subtract(&contexts, &contexts_of(algebra, &mut evaluator, &prevailing)?)?;

        let mut restricted = classes.one_of(&self.restricted);
        let mut banned = classes.one_of(&banned_pairs);
        if let Some(rule) = sole_rule {
            let coerces = matches!(rule.operator, Operator::Always | Operator::AlwaysAndOnly);
            let is_insertion = |&pair: &PairId| grammar.pairs[pair as usize].0 == Symbol::EPSILON;
            match &rule.centre {
                Centre::Pairs(pairs) if coerces && pairs.iter().any(is_insertion) => {
                    banned = algebra.union(&[&banned, &Fst::epsilon()])?;
                }
                Centre::Pairs(_) => {}
                Centre::Strings(expr) => {
                    let centre = evaluator.evaluate(expr)?;
                    if coerces {
                        banned = other_realisations(algebra, grammar, &classes, &centre)?;
                    }
                    match rule.operator {
                        Operator::Only | Operator::AlwaysAndOnly => restricted = centre,
                        Operator::Never => banned = centre,
                        Operator::Always => {}
                    }
                }
            }
        }

        let anything = &evaluator.anything;
        let anywhere = algebra.concat(&[anything, &Fst::string(&[Symbol::MARK]), anything])?;
        let misplaced =
            algebra.substitute_network(&algebra.subtract(&anywhere, &contexts)?, Symbol::MARK, &restricted)?;
        let forbidden = algebra.substitute_network(&demanding, Symbol::MARK, &banned)?;
        let obeying = algebra.subtract(&algebra.subtract(anything, &misplaced)?, &forbidden)?;
        let is_unseen = |pair: &PairId| rules.iter().all(|rule| rule.unseen.contains(pair));
        let unseen: Vec<PairId> = rules[0].unseen.iter().copied().filter(is_unseen).collect();
        Ok((PairDfa::new(&obeying, &classes, &unseen), PairDfa::new(&contexts, &classes, &unseen)))
    }

    fn classes(&self, grammar: &RuleSystem, rules: &[&Rule], banned: &[PairId]) -> PairClasses {
        let mut classes = PairClasses::new(grammar.pairs.len());
        classes.separate(&self.restricted);
        classes.separate(banned);
        let prevailing = rules.iter().flat_map(|rule| &rule.yields_to).map(|&index| &grammar.rules[index]);
        for rule in rules.iter().copied().chain(prevailing) {
            for (left, right) in rule.contexts.iter().chain(&rule.exceptions) {
                classes.separate_all(left);
                classes.separate_all(right);
            }
            if matches!(rule.centre, Centre::Strings(_)) {
                (0..grammar.pairs.len() as PairId).for_each(|pair| classes.separate(&[pair]));
            }
        }
        classes
    }
}

/// The pairs that may not stand in the rule's contexts.
fn banned_pairs(grammar: &RuleSystem, rule: &Rule) -> Vec<PairId> {
    match (&rule.centre, rule.operator) {
        (Centre::Strings(_), _) | (_, Operator::Only) => Vec::new(),
        (Centre::Pairs(pairs), Operator::Never) => pairs.clone(),
        (Centre::Pairs(pairs), _) => pairs.iter().flat_map(|&pair| grammar.rivals(pair)).collect(),
    }
}

/// The strings with one mark, which stands where one of the rules applies.
fn contexts_of(algebra: Algebra, evaluator: &mut Evaluator, rules: &[&Rule]) -> Outcome {
    let mut each_rule = Vec::new();
    for rule in rules {
        let allowed = marked_contexts(algebra, evaluator, &rule.contexts)?;
        each_rule.push(algebra.subtract(&allowed, &marked_contexts(algebra, evaluator, &rule.exceptions)?)?);
    }
    algebra.union(&each_rule.iter().collect::<Vec<_>>())
}

/// The strings with one mark, which stands in one of the contexts.
fn marked_contexts(
    algebra: Algebra,
    evaluator: &mut Evaluator,
    contexts: &[(Shared<PairExpr>, Shared<PairExpr>)],
) -> Outcome {
    let mark = Fst::string(&[Symbol::MARK]);
    let mut union = Fst::empty();
    for (left, right) in contexts {
        let (left, right) = (evaluator.evaluate(left)?, evaluator.evaluate(right)?);
        let before = algebra.concat(&[&evaluator.anything, &left])?;
        let after = algebra.concat(&[&right, &evaluator.anything])?;
        union = algebra.union(&[&union, &algebra.concat(&[&before, &mark, &after])?])?;
    }
    Ok(union)
}

/// The strings of pairs that have the upper side of a string of `centre` and are not in it.
fn other_realisations(algebra: Algebra, grammar: &RuleSystem, classes: &PairClasses, centre: &Fst) -> Outcome {
    let mut to_upper = Vec::new();
    for (pair, &(upper, _)) in grammar.pairs.iter().enumerate() {
        let name = if upper == Symbol::EPSILON { upper } else { Symbol::anonymous(upper.index()) };
        to_upper.push(Fst::path(&[(classes.symbol(pair as PairId), name)]));
    }
    let to_upper = algebra.star(&algebra.union(&to_upper.iter().collect::<Vec<_>>())?)?;
    let uppers = algebra.project(&algebra.compose(centre, &to_upper, FlagMode::Matched)?, Side::Lower)?;
    let alike = algebra.project(&algebra.compose(&to_upper, &uppers, FlagMode::Matched)?, Side::Upper)?;
    algebra.subtract(&alike, centre)
}
