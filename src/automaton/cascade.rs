//! Composes many transducers. Composition is associative, so the order is free, and it decides the cost.
//!
//! Rules that are composed with each other can grow far beyond the final result, and a pass over the lexicon for each
//! rule is slow too. So rules are gathered while that stays small beside the lexicon, and then applied in one pass.

use std::borrow::Cow;

use super::compose::{Composed, fed_symbols};
use super::{Algebra, Alphabet, Arc, FlagMode, Fst, Outcome, Side, Symbol};

/// The lexicon is at least so many times the size of the gathered rules.
const LEXICON_TO_RULES: usize = 16;
/// Minimising costs more than composing, so it waits until the lexicon has grown by this part.
const TOLERATED_PART: usize = 3;

impl Algebra {
    /// If only one side is `wanted`, the other may be anything. The error is the index of the step that grew too large.
    pub fn cascade(self, steps: &[&Fst], wanted: Option<Side>) -> Result<Fst, usize> {
        if wanted == Some(Side::Upper) {
            let turned: Vec<Fst> = steps.iter().rev().map(|step| step.inverted()).collect();
            let result = self.cascade(&Vec::from_iter(&turned), Some(Side::Lower));
            return result.map(|fst| fst.inverted()).map_err(|index| steps.len() - 1 - index);
        }
        let lexicons = (0..steps.len()).rev().filter(|&index| !steps[index].has_wildcards());
        let anchor = lexicons.max_by_key(|&index| steps[index].state_count()).unwrap_or(0);
        let mut lexicon = Cow::Borrowed(steps[anchor]);
        if anchor > 0 {
            let filters: Vec<Fst> = steps[..anchor].iter().rev().map(|filter| filter.inverted()).collect();
            let filtered = self.through_each(Cow::Owned(lexicon.inverted()), &Vec::from_iter(&filters), None);
            lexicon = Cow::Owned(filtered.map_err(|index| anchor - 1 - index)?.inverted());
        }
        self.through_each(lexicon, &steps[anchor + 1..], wanted).map_err(|index| anchor + 1 + index)
    }

    fn through_each(self, mut lexicon: Cow<Fst>, rules: &[&Fst], wanted: Option<Side>) -> Result<Fst, usize> {
        let mut done = 0;
        // Its size when it was last minimal.
        let mut minimal_bytes = lexicon.bytes();
        let mut is_minimal = true;
        while done < rules.len() {
            if let Some(side) = wanted.filter(|_| !lexicon.is_acceptor()) {
                lexicon = Cow::Owned(self.project(&lexicon, side).map_err(|_| done)?);
                minimal_bytes = lexicon.bytes();
            }
            let (gathered, count) = self.gather(&lexicon, &rules[done..]);
            done += count;
            let too_large = |_| done - 1;
            lexicon = Cow::Owned(match self.composed(&lexicon, &gathered, FlagMode::Matched).map_err(too_large)? {
                Composed::Unchanged(same) => same,
                Composed::Product(product) => {
                    drop(lexicon);
                    is_minimal = false;
                    product.trimmed()
                }
            });
            let is_due = done == rules.len() || lexicon.bytes() > minimal_bytes + minimal_bytes / TOLERATED_PART;
            if is_due && !is_minimal {
                lexicon = Cow::Owned(match wanted.filter(|_| !lexicon.is_acceptor()) {
                    Some(side) => self.project(&lexicon, side).map_err(too_large)?,
                    None => self.determinize(lexicon.into_owned()).map_err(too_large)?.minimized(),
                });
                minimal_bytes = lexicon.bytes();
                is_minimal = true;
            }
        }
        Ok(lexicon.into_owned())
    }

    /// The first few rules as one, as far as `lexicon` can feed them, and how many they are.
    fn gather<'a>(self, lexicon: &Fst, rules: &[&'a Fst]) -> (Cow<'a, Fst>, usize) {
        let small =
            Algebra { max_bytes: self.max_bytes.min(lexicon.bytes() / LEXICON_TO_RULES), ..self.matching_flags(true) };
        let of_lexicon = Output::of(lexicon, None);
        let idle_count = rules.iter().take_while(|rule| of_lexicon.is_copied_by(rule)).count().min(rules.len() - 1);
        let mut gathered = Cow::Borrowed(rules[idle_count]);
        let mut output = Output::of(&gathered, Some(&of_lexicon));
        let with_next = |gathered: &Fst, next: &Fst| -> Outcome {
            small.allow(gathered.bytes())?;
            let alphabet = Alphabet::of_all([gathered, next]);
            let pruned =
                small.widen(gathered, &alphabet)?.map_arcs(|arc| of_lexicon.may_have(arc.upper).then_some(arc));
            small.compose(&pruned.with_alphabet(alphabet), next, FlagMode::Matched)
        };
        for (count, next) in rules.iter().enumerate().skip(idle_count + 1) {
            if !output.is_copied_by(next) {
                let Ok(both) = with_next(&gathered, next) else { return (gathered, count) };
                gathered = Cow::Owned(both);
                output = Output::of(&gathered, Some(&of_lexicon));
            }
        }
        (gathered, rules.len())
    }
}

/// The symbols that can come out of a transducer.
struct Output<'a> {
    known: Alphabet,
    /// Sorted. It has `Symbol::UNKNOWN` if any that is not known can.
    written: Vec<Symbol>,
    /// What goes into it, if it writes unknown symbols only by copying those.
    source: Option<&'a Output<'a>>,
}

impl<'a> Output<'a> {
    fn of(fst: &Fst, source: Option<&'a Output<'a>>) -> Self {
        let source = source.filter(|_| fst.arcs.iter().all(|arc| arc.lower != Symbol::UNKNOWN));
        Output { known: fst.alphabet.clone(), written: fed_symbols(fst, FlagMode::Matched), source }
    }

    fn may_have(&self, symbol: Symbol) -> bool {
        let is_written = |symbol| self.written.binary_search(&symbol).is_ok();
        match symbol {
            _ if symbol.is_reserved() => true,
            _ if self.known.contains(symbol) => is_written(symbol),
            _ => is_written(Symbol::UNKNOWN) && self.source.is_none_or(|source| source.may_have(symbol)),
        }
    }

    /// Whether a deterministic `rule` leaves all such strings as they are, as most do for want of their symbols.
    fn is_copied_by(&self, rule: &Fst) -> bool {
        if self.written.contains(&Symbol::BOUNDARY) {
            return false;
        }
        let symbols = rule.alphabet.symbols().iter().copied().filter(|&symbol| self.may_have(symbol));
        let needed: Vec<Symbol> = [Symbol::IDENTITY].into_iter().chain(symbols).collect();
        let mut is_reached = vec![false; rule.state_count()];
        let mut pending = vec![0];
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut is_reached[state as usize], true) {
                continue;
            }
            let is_fed = |arc: &&Arc| arc.upper.is_reserved() || needed.binary_search(&arc.upper).is_ok();
            let arcs = || rule.arcs(state).iter().filter(is_fed);
            let copies = arcs().map(|arc| (arc.upper == arc.lower && arc.weight == 0.0).then_some(arc.upper));
            if rule.final_weight(state) != 0.0 || !copies.eq(needed.iter().copied().map(Some)) {
                return false;
            }
            pending.extend(arcs().map(|arc| arc.target));
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::{Continuation, Lexicons, Nfa, SymbolTable};

    /// It copies all but one symbol, and now and then changes that one.
    fn random_rule(random: &mut fastrand::Rng, letters: &[Symbol]) -> Fst {
        let [trigger, old, new] = [(); 3].map(|()| letters[random.usize(..letters.len())]);
        let new = if random.u8(..4) == 0 { Symbol::EPSILON } else { new };
        let mut nfa = Nfa::default();
        nfa.add_state();
        for state in 0..2 {
            nfa.set_final(state, 0.0);
            nfa.add_arc(state, Arc::new(Symbol::IDENTITY, Symbol::IDENTITY, 0));
            for letter in Alphabet::from_iter([trigger, old, new]).symbols().iter().copied() {
                let lower = if state == 1 && letter == old { new } else { letter };
                nfa.add_arc(state, Arc::new(letter, lower, u32::from(letter == trigger)));
            }
        }
        Algebra::default().optimize(nfa.finish([trigger, old, new].into_iter().collect())).unwrap()
    }

    #[test]
    fn gives_what_composing_in_order_gives() {
        let (algebra, mut random) = (Algebra::default(), fastrand::Rng::with_seed(1));
        let letters = SymbolTable::default().letters("abcdxy");
        for _ in 0..30 {
            let mut lexicons = Lexicons::default();
            let words: Vec<Vec<Symbol>> =
                (0..1500).map(|_| (0..8).map(|_| letters[random.usize(..4)]).collect()).collect();
            words.iter().for_each(|word| lexicons.add(0, word, word, 0.0, Continuation::End));
            let mut steps: Vec<Fst> = (0..8).map(|_| random_rule(&mut random, &letters)).collect();
            steps[0] = steps[0].inverted();
            steps.insert(random.usize(..2), algebra.lexicon(&lexicons, 0, &[]).unwrap());
            let compose = |first: &Fst, second: &Fst| algebra.compose(first, second, FlagMode::Matched).unwrap();
            let naive = steps[1..].iter().fold(steps[0].clone(), |first, second| compose(&first, second));
            let cascade = |wanted| algebra.cascade(&Vec::from_iter(&steps), wanted).unwrap();
            let have_same_side = |first: &Fst, second: &Fst, side| {
                let [first, second] = [first, second].map(|fst| algebra.language(fst, side).unwrap());
                algebra.subtract(&first, &second).unwrap().is_empty()
                    && algebra.subtract(&second, &first).unwrap().is_empty()
            };
            let whole = cascade(None);
            for word in words.iter().take(20).map(|word| Fst::string(word)) {
                assert!(have_same_side(&compose(&word, &whole), &compose(&word, &naive), Side::Lower));
            }
            for side in [Side::Upper, Side::Lower] {
                assert!(have_same_side(&whole, &naive, side) && have_same_side(&cascade(Some(side)), &naive, side));
            }
        }
    }
}
