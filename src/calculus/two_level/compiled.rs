//! Rules as transducers, which is how HFST passes them from one command to the next. The edge of the word is a symbol
//! there, which is paired with ε.

use std::sync::Arc as Shared;

use indexmap::IndexSet;

use super::dfa::{DEAD, PairDfa};
use super::{EDGE, PairId, RuleSet};
use crate::automaton::{Algebra, Alphabet, Arc, FlagMode, Fst, FstBuilder, NOT_FINAL, Outcome, Side, Symbol};

pub const EDGE_NAME: &str = "@#@";

impl RuleSet {
    /// A transducer for each automaton, with the first of the rules that it enforces. There is at least one.
    pub fn transducers(&self, edge: Symbol) -> Vec<(Fst, Option<usize>)> {
        let alphabet: Alphabet = self.alphabet.symbols().iter().copied().chain([edge]).collect();
        let mut pairs: Vec<_> = self.pairs.iter().copied().zip(0..).collect();
        pairs[EDGE as usize].0 = (edge, Symbol::EPSILON);
        pairs.sort_unstable();
        let transducer = |rule: &PairDfa| {
            let mut fst = FstBuilder::new(alphabet.clone());
            for state in 0..rule.state_count() {
                let arcs = pairs.iter().map(|&((upper, lower), pair)| Arc::new(upper, lower, rule.step(state, pair)));
                fst.extend(arcs.filter(|arc| arc.target != DEAD));
                fst.end_state(if rule.is_final(state) { 0.0 } else { NOT_FINAL });
            }
            fst.finish()
        };
        if self.automata.is_empty() {
            return vec![(transducer(&PairDfa::of_rows(vec![0; pairs.len()], vec![true])), None)];
        }
        self.automata
            .iter()
            .zip(&self.sources)
            .map(|(rule, sources)| (transducer(rule), sources.first().copied()))
            .collect()
    }

    /// `rules` are deterministic, have no weights, and are widened to `alphabet`.
    fn of_transducers(rules: &[Fst], alphabet: Alphabet) -> RuleSet {
        let mut pairs: IndexSet<_, hashbrown::DefaultHashBuilder> = IndexSet::default();
        pairs.extend([(Symbol::BOUNDARY, Symbol::EPSILON), (Symbol::IDENTITY, Symbol::IDENTITY)]);
        let number = |arc: &Arc| pairs.insert_full((arc.upper, arc.lower)).0 as PairId;
        let numbers: Vec<PairId> = rules.iter().flat_map(|rule| rule.all_arcs()).map(number).collect();
        let has_edge = numbers.contains(&EDGE);
        let mut numbers = numbers.into_iter();
        let mut automata = Vec::new();
        for rule in rules {
            let mut table = vec![DEAD; rule.state_count() * pairs.len()];
            for (row, state) in table.chunks_mut(pairs.len()).zip(0..) {
                row[EDGE as usize] = if has_edge { DEAD } else { state };
                rule.arcs(state).iter().zip(&mut numbers).for_each(|(arc, pair)| row[pair as usize] = arc.target);
            }
            automata
                .push(Shared::new(PairDfa::of_rows(table, rule.states().map(|state| rule.is_final(state)).collect())));
        }
        let sources = (0..rules.len()).map(|rule| vec![rule]).collect();
        RuleSet { pairs: pairs.into_iter().collect(), alphabet, automata, sources, rules: Shared::default() }
    }
}

impl Algebra {
    /// As `compose_intersect`, but neither the operands nor the result need be deterministic.
    ///
    /// Some builds reverse the lexicon and the rules first, which suits HFST. A reversed rule may be far too large to
    /// determinise, and so may its product, so both are turned back here.
    pub fn compose_intersect_as_given(self, lexicon: Fst, rules: Vec<Fst>, edge: Symbol, side: Side) -> Outcome {
        let applied = |lexicon: Fst, rules: Vec<Fst>| {
            let rules: Vec<Fst> = rules.into_iter().map(|rule| self.deterministic_if_cheap(rule)).collect();
            self.compose_intersect(&self.deterministic_if_cheap(lexicon), &Vec::from_iter(&rules), edge, side)
        };
        if !rules.iter().all(Fst::has_distinct_labels) {
            let turned_back: Vec<Fst> = rules.iter().map(Fst::mirrored).collect();
            if turned_back.iter().all(Fst::has_distinct_labels) {
                return Ok(applied(lexicon.mirrored(), turned_back)?.mirrored());
            }
        }
        applied(lexicon, rules)
    }

    /// One side of a lexicon through the intersection of `rules`, as `hfst-compose-intersect` has it.
    pub fn compose_intersect(self, lexicon: &Fst, rules: &[&Fst], edge: Symbol, side: Side) -> Outcome {
        let known = Alphabet::of_all(rules.iter().copied());
        let brings_edges = !lexicon.alphabet().contains(edge) && known.contains(edge);
        let alphabet: Alphabet =
            known.symbols().iter().copied().filter(|&symbol| !brings_edges || symbol != edge).collect();
        let prepare = |arc: Arc| {
            if brings_edges && (arc.upper == edge || arc.lower == edge) {
                return (arc.lower == Symbol::EPSILON).then_some(Arc { upper: Symbol::BOUNDARY, ..arc });
            }
            let arc = if side == Side::Lower { arc } else { Arc { upper: arc.lower, lower: arc.upper, ..arc } };
            // HFST matches a symbol that the rules do not know only with the arc that copies it.
            (arc.upper != Symbol::UNKNOWN).then_some(arc)
        };
        let mut prepared = Vec::new();
        for rule in rules {
            prepared.push(
                self.matching_flags(false).widen(rule, &known)?.map_arcs(prepare).with_alphabet(alphabet.clone()),
            );
        }
        match side {
            Side::Lower => self.through_all(lexicon, &prepared, alphabet),
            Side::Upper => Ok(self.through_all(&lexicon.inverted(), &prepared, alphabet)?.inverted()),
        }
    }

    fn through_all(self, lexicon: &Fst, rules: &[Fst], alphabet: Alphabet) -> Outcome {
        let is_plain = |rule: &Fst| {
            rule.is_deterministic()
                && !rule.is_weighted()
                && rule.all_arcs().iter().all(|arc| arc.lower != Symbol::UNKNOWN)
        };
        if rules.iter().all(is_plain) {
            return self.apply_two_level(lexicon, &RuleSet::of_transducers(rules, alphabet));
        }
        let with_rule =
            |all: Fst, rule: &Fst| self.intersect(&self.deterministic(all)?, &self.deterministic(rule.clone())?);
        let all = rules[1..].iter().try_fold(rules[0].clone(), with_rule)?;
        let has_edge = all.all_arcs().iter().any(|arc| arc.upper == Symbol::BOUNDARY);
        let edge = Fst::path(&[(Symbol::EPSILON, Symbol::BOUNDARY)]);
        if has_edge {
            self.compose(&self.concat(&[&edge, lexicon, &edge])?, &all, FlagMode::Skipped)
        } else {
            self.compose(lexicon, &all, FlagMode::Skipped)
        }
    }
}
