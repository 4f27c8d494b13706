//! Composition: the lower side of one transducer feeds the upper side of another. Weights add. At most O(m₁ m₂).
//!
//! Where both operands can move without the other, the first goes first (the sequencing filter of Allauzen, Riley
//! and Schalkwyk 2009), so each pair of paths gives one path.

use std::borrow::Cow;

use super::intersect::join;
use super::{Algebra, Alphabet, Arc, Fst, FstBuilder, Outcome, PairTable, Symbol};

/// What a flag diacritic between the two operands is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FlagMode {
    /// A symbol like any other.
    Matched,
    /// Unseen by the other operand, and kept in the result.
    Skipped,
}

pub(super) enum Composed {
    /// The first operand, which the second only copies.
    Unchanged(Fst),
    /// Not yet trimmed or minimal.
    Product(Fst),
}

impl FlagMode {
    #[inline]
    fn moves_alone(self, middle: Symbol) -> bool {
        middle == Symbol::EPSILON || (self == FlagMode::Skipped && middle.is_flag())
    }

    /// Arcs with equal keys meet. Those that move alone have the least key.
    #[inline]
    fn key(self, middle: Symbol) -> Symbol {
        match middle {
            _ if self.moves_alone(middle) => Symbol::EPSILON,
            Symbol::IDENTITY => Symbol::UNKNOWN,
            _ => middle,
        }
    }
}

impl Algebra {
    pub fn compose(self, first: &Fst, second: &Fst, flags: FlagMode) -> Outcome {
        match self.composed(first, second, flags)? {
            Composed::Unchanged(first) => Ok(first),
            Composed::Product(product) => self.optimize(product),
        }
    }

    /// Without useless states, but not determinised.
    pub fn compose_as_it_comes(self, first: &Fst, second: &Fst, flags: FlagMode) -> Outcome {
        let (Composed::Unchanged(result) | Composed::Product(result)) = self.composed(first, second, flags)?;
        Ok(result.trimmed())
    }

    /// The operands need not be minimal, or even deterministic.
    pub(super) fn composed(self, first: &Fst, second: &Fst, flags: FlagMode) -> Outcome<Composed> {
        let algebra = self.matching_flags(flags == FlagMode::Matched);
        let (first, mut second, alphabet) = algebra.harmonize(first, second)?;
        if first.arcs.len() > 4 * second.arcs.len() && second.is_deterministic() {
            let fed = fed_symbols(&first, flags);
            let is_fed = |arc: &Arc| flags.moves_alone(arc.upper) || fed.binary_search(&flags.key(arc.upper)).is_ok();
            // Most rules of a cascade need a symbol that the lexicon lacks, and so shrink or do nothing at all.
            second = Cow::Owned(self.optimize(second.map_arcs(|arc| is_fed(&arc).then_some(arc)))?);
            if copies_all(&second, &fed) {
                return Ok(Composed::Unchanged(first.into_owned().with_alphabet(alphabet)));
            }
        }
        let first = sorted_by(first, |arc| flags.key(arc.lower));
        let second = sorted_by(second, |arc| flags.key(arc.upper));
        self.product(&first, &second, flags, alphabet).map(Composed::Product)
    }

    /// With flags as symbols like any other, but for `?`, which does not match them.
    pub fn compose_with_plain_flags(self, first: &Fst, second: &Fst) -> Outcome {
        let (first, second, alphabet) = self.matching_flags(false).harmonize(first, second)?;
        let [first, second] = [first, second].map(|fst| fst.into_owned().with_alphabet(alphabet.clone()));
        self.compose(&first, &second, FlagMode::Matched)
    }

    fn product(self, first: &Fst, second: &Fst, flags: FlagMode, alphabet: Alphabet) -> Outcome {
        // The lowest bit beside the second state says that it has moved alone, so that the first must wait.
        let mut states = PairTable::new(first.state_count(), 0);
        let mut product = FstBuilder::with_capacity(alphabet, first.state_count(), first.arcs.len());
        while let Some((p, filtered)) = states.get(product.current_state()) {
            let (q, first_waits) = (filtered >> 1, filtered & 1 == 1);
            let (first_alone, first_paired) = split(first.arcs(p), |arc| flags.moves_alone(arc.lower));
            let (second_alone, second_paired) = split(second.arcs(q), |arc| flags.moves_alone(arc.upper));
            if !first_waits {
                product.extend(first_alone.iter().map(|arc| arc.to(states.number(arc.target, q << 1))));
            }
            if !first_paired.is_empty() || first.is_final(p) {
                let waits = u32::from(!first_alone.is_empty());
                product.extend(second_alone.iter().map(|arc| arc.to(states.number(p, arc.target << 1 | waits))));
            }
            let (lower, upper) = (|arc: &Arc| flags.key(arc.lower), |arc: &Arc| flags.key(arc.upper));
            join((first_paired, lower), (second_paired, upper), |a, b| {
                let arc = a.plus(b.weight).to(states.number(a.target, b.target << 1));
                match (a.upper, b.lower) {
                    (Symbol::IDENTITY, _) => product.push(Arc { upper: b.upper, lower: b.lower, ..arc }),
                    (_, Symbol::IDENTITY) => product.push(arc),
                    (Symbol::UNKNOWN, Symbol::UNKNOWN) => {
                        product.push(Arc { lower: Symbol::UNKNOWN, ..arc });
                        product.push(Arc { upper: Symbol::IDENTITY, lower: Symbol::IDENTITY, ..arc });
                    }
                    _ => product.push(Arc { lower: b.lower, ..arc }),
                }
            });
            product.end_state(first.final_weight(p) + second.final_weight(q));
            self.allow(product.bytes() + states.bytes())?;
        }
        Ok(product.finish())
    }
}

#[inline]
fn split(arcs: &[Arc], is_in_front: impl Fn(&Arc) -> bool) -> (&[Arc], &[Arc]) {
    arcs.split_at(arcs.iter().take_while(|arc| is_in_front(arc)).count())
}

/// The keys of the symbols that `first` hands on, sorted.
pub(super) fn fed_symbols(first: &Fst, flags: FlagMode) -> Vec<Symbol> {
    let mut seen = Vec::new();
    for key in first.arcs.iter().map(|arc| flags.key(arc.lower)) {
        if seen.len() <= key.index() {
            seen.resize(key.index() + 1, Symbol::EPSILON);
        }
        seen[key.index()] = key;
    }
    seen.retain(|&key| key != Symbol::EPSILON);
    seen
}

fn copies_all(fst: &Fst, symbols: &[Symbol]) -> bool {
    let is_plain_copy = fst.state_count() == 1 && fst.is_final(0) && fst.is_acceptor() && !fst.is_weighted();
    let copied = fst.arcs.iter().map(|arc| FlagMode::Matched.key(arc.upper));
    is_plain_copy && copied.eq(symbols.iter().copied())
}

/// The same transducer with each state's arcs in another order, for `product` alone.
fn sorted_by(mut fst: Cow<'_, Fst>, key: impl Fn(&Arc) -> Symbol) -> Cow<'_, Fst> {
    for state in fst.states() {
        if !fst.arcs(state).is_sorted_by_key(&key) {
            let Fst { first_arc, arcs, .. } = fst.to_mut();
            arcs[first_arc[state as usize] as usize..first_arc[state as usize + 1] as usize].sort_unstable_by_key(&key);
        }
    }
    fst
}
