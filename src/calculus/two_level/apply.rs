//! Intersecting composition (Karttunen 1994; Silfverberg and Lindén 2009): a lexicon through all rules at once.
//! Only the combinations of states that a word of the lexicon reaches are built, and time is linear in those.
//! If they turn out to be many, it starts again with merged rules and a `Lookahead`, and after that in stages.

use super::intersection::Intersection;
use super::lookahead::Lookahead;
use super::{EDGE, OTHER, RuleSet};
use crate::automaton::{Algebra, Alphabet, Arc, Fst, FstBuilder, NOT_FINAL, Outcome, PairTable, StateId, Symbol};

/// How far a product may grow before another way is tried: to so many times the states of the lexicon that it has
/// reached, or to a number of states that costs no time anyway.
#[derive(Clone, Copy)]
struct Patience {
    without_lookahead: usize,
    with_lookahead: usize,
    few_states: usize,
}

const USUAL_PATIENCE: Patience = Patience { without_lookahead: 4, with_lookahead: 48, few_states: 100_000 };

struct Application<'a> {
    algebra: Algebra,
    lexicon: &'a Fst,
    rules: &'a RuleSet,
    /// By `Symbol::index`, the column in which the rules find a symbol of the lexicon. `None` if they do not see it.
    columns: Vec<Option<usize>>,
    few_states: usize,
}

impl Algebra {
    /// Flags that the rules do not name pass through unseen.
    pub fn apply_two_level(self, lexicon: &Fst, rules: &RuleSet) -> Outcome {
        self.apply_with(lexicon, rules, USUAL_PATIENCE)
    }

    fn apply_with(self, lexicon: &Fst, rules: &RuleSet, patience: Patience) -> Outcome {
        let alphabet: Alphabet = lexicon.alphabet().symbols().iter().chain(rules.alphabet.symbols()).copied().collect();
        let lexicon = self.matching_flags(false).widen(lexicon, &alphabet)?;
        let plain = Application::new(self, &lexicon, rules, &alphabet, patience);
        let product = match plain.product(None, patience.without_lookahead)? {
            Some(product) => self.optimize(product)?,
            None => self.in_stages(&lexicon, &rules.merged(self), &alphabet, patience)?,
        };
        Ok(product.with_alphabet(alphabet))
    }

    /// Looks ahead. If that is not enough, it applies half of the rules, minimises, and applies the others.
    fn in_stages(self, lexicon: &Fst, rules: &RuleSet, alphabet: &Alphabet, patience: Patience) -> Outcome {
        let application = Application::new(self, lexicon, rules, alphabet, patience);
        let growth = if rules.automata.len() > 1 { patience.with_lookahead } else { usize::MAX };
        match application.product(Some(application.lookahead()), growth) {
            Ok(Some(product)) => return self.optimize(product),
            Err(too_large) if rules.automata.len() <= 1 => return Err(too_large),
            _ => {}
        }
        let (first, second) = rules.halves(alphabet);
        let wider: Alphabet = alphabet.symbols().iter().chain(second.alphabet.symbols()).copied().collect();
        let halfway = self.in_stages(lexicon, &first, &wider, patience)?;
        self.in_stages(&halfway, &second, &wider, patience)
    }
}

impl<'a> Application<'a> {
    /// `alphabet` has all the symbols of both.
    fn new(algebra: Algebra, lexicon: &'a Fst, rules: &'a RuleSet, alphabet: &Alphabet, patience: Patience) -> Self {
        let intersection = Intersection::new(rules);
        let count = alphabet.symbols().last().unwrap_or(&Symbol::MARK).index() + 1;
        let mut columns = vec![Some(intersection.column(Symbol::IDENTITY)); count];
        columns[Symbol::EPSILON.index()] = None;
        for &symbol in alphabet.symbols().iter().filter(|&&symbol| symbol.is_flag() || rules.alphabet.contains(symbol))
        {
            columns[symbol.index()] = rules.alphabet.contains(symbol).then(|| intersection.column(symbol));
        }
        Application { algebra, lexicon, rules, columns, few_states: patience.few_states }
    }

    fn lookahead(&self) -> Lookahead<'a> {
        let intersection = Intersection::new(self.rules);
        let insertions = &intersection.columns[intersection.column(Symbol::EPSILON)];
        Lookahead::new(self.lexicon, self.rules, &intersection.columns, insertions, |arc| self.column_of(arc))
    }

    #[inline]
    fn column_of(&self, arc: &Arc) -> Option<usize> {
        self.columns[arc.lower.index()]
    }

    /// `None` if it has more than `growth` states for each of the lexicon's. It has no alphabet yet.
    fn product(&self, lookahead: Option<Lookahead>, growth: usize) -> Outcome<Option<Fst>> {
        let mut intersection = Intersection::new(self.rules);
        let Application { lexicon, rules, .. } = *self;
        let insertions = intersection.column(Symbol::EPSILON);
        let Some(start) = intersection.step(0, EDGE) else { return Ok(Some(Fst::empty())) };
        // As in composition, the lowest bit says that the rules have inserted, so that silent arcs must wait.
        let mut states = PairTable::new(lexicon.state_count(), start << 1);
        let mut product = FstBuilder::new(Alphabet::default());
        // The arcs that leave the current state, each with the state of the rules after it, and whether it inserts.
        let mut steps: Vec<(Arc, StateId, bool)> = Vec::new();
        while let Some((p, filtered)) = states.get(product.current_state()) {
            let (q, silent_arcs_wait) = (filtered >> 1, filtered & 1 == 1);
            let mut silent_count = 0;
            for arc in lexicon.arcs(p) {
                let Some(column) = self.column_of(arc) else {
                    steps.extend((!silent_arcs_wait).then_some((*arc, q, false)));
                    silent_count += 1;
                    continue;
                };
                for &(pair, next) in intersection.moves(q, column) {
                    let lower = if pair == OTHER { arc.lower } else { rules.pairs[pair as usize].1 };
                    steps.push((Arc { lower, ..*arc }, next, false));
                }
            }
            if insertions != 0 && (lexicon.is_final(p) || silent_count < lexicon.arcs(p).len()) {
                for &(pair, next) in intersection.moves(q, insertions) {
                    steps.push((Arc::new(Symbol::EPSILON, rules.pairs[pair as usize].1, p), next, silent_count > 0));
                }
            }
            for (arc, next, waits) in steps.drain(..) {
                let simplest = match &lookahead {
                    Some(lookahead) => {
                        intersection.simplified(next, lookahead.of_states[arc.target as usize], lookahead)
                    }
                    None => Some(next),
                };
                product.extend(simplest.map(|next| arc.to(states.number(arc.target, next << 1 | u32::from(waits)))));
            }
            let may_end = lexicon.is_final(p) && intersection.may_end_word(q);
            product.end_state(if may_end { lexicon.final_weight(p) } else { NOT_FINAL });
            if states.len() > self.few_states.max(growth.saturating_mul(states.left_states_reached())) {
                return Ok(None);
            }
            if product.current_state().is_multiple_of(1024) {
                self.algebra.allow(product.bytes() + states.bytes() + intersection.bytes())?;
            }
        }
        Ok(Some(product.finish()))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc as Shared;

    use super::*;
    use crate::automaton::{Nfa, SymbolTable};
    use crate::calculus::two_level::dfa::{DEAD, PairDfa};

    fn random_rule(random: &mut fastrand::Rng, pair_count: usize) -> Shared<PairDfa> {
        let states = random.u32(1..4);
        let rows =
            (0..states as usize * pair_count).map(|_| if random.u8(..12) == 0 { DEAD } else { random.u32(..states) });
        Shared::new(PairDfa::of_rows(rows.collect(), (0..states).map(|_| random.u8(..5) > 0).collect()))
    }

    /// `tests/reference` holds the plain product to the meaning of the rules.
    #[test]
    fn looking_ahead_and_stages_change_nothing() {
        let mut table = SymbolTable::default();
        let [a, b, c, other, flag] = ["a", "b", "c", "x", "@P.F.V@"].map(|name| table.intern(name));
        let (edge, nothing) = (Symbol::BOUNDARY, Symbol::EPSILON);
        let pairs = vec![
            (edge, edge),
            (Symbol::IDENTITY, Symbol::IDENTITY),
            (a, a),
            (a, b),
            (b, b),
            (b, nothing),
            (c, c),
            (nothing, c),
        ];
        let (algebra, mut random) = (Algebra::default(), fastrand::Rng::with_seed(1));
        let mut with_words = 0;
        for _ in 0..300 {
            let mut nfa = Nfa::default();
            for _ in 0..4 {
                let state = nfa.add_state();
                nfa.set_final(state, if random.bool() { 0.0 } else { NOT_FINAL });
            }
            for number in 0..9 {
                let lower = [a, a, b, c, other, flag, nothing][random.usize(..7)];
                nfa.add_arc(random.u32(..5), Arc::new(table.intern(&number.to_string()), lower, random.u32(..5)));
            }
            let lexicon = algebra.optimize(nfa.finish(table.all().iter().copied().collect())).unwrap();
            let automata: Vec<_> = (0..random.usize(1..5)).map(|_| random_rule(&mut random, pairs.len())).collect();
            let alphabet = [a, b, c].into_iter().collect();
            let rules =
                RuleSet { pairs: pairs.clone(), alphabet, sources: Vec::new(), automata, rules: Shared::default() };
            let applied = |without_lookahead, with_lookahead| {
                let patience = Patience { without_lookahead, with_lookahead, few_states: 0 };
                algebra.apply_with(&lexicon, &rules, patience).unwrap().canonical(&table).0
            };
            let plain = applied(usize::MAX, usize::MAX);
            with_words += usize::from(!plain.is_empty());
            assert_eq!(applied(0, usize::MAX), plain);
            assert_eq!(applied(0, 0), plain);
        }
        assert!(with_words > 50);
    }
}
