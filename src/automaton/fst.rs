//! The transducer type: flat arrays, with the arcs of a state side by side and sorted.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::{Alphabet, Symbol};

/// A state's number. The start state is 0.
pub type StateId = u32;

/// The final weight of a state in which no word ends.
pub const NOT_FINAL: f32 = f32::INFINITY;

/// One of the two tapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Upper,
    Lower,
}

impl Side {
    pub fn other(self) -> Side {
        match self {
            Side::Upper => Side::Lower,
            Side::Lower => Side::Upper,
        }
    }
}

/// Arcs order by upper symbol, lower symbol, the bits of the weight, and target.
#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub upper: Symbol,
    pub lower: Symbol,
    pub weight: f32,
    pub target: StateId,
}

impl Arc {
    /// The identity symbol stands on both sides or on neither. Only a damaged file has it otherwise.
    pub fn is_well_formed(&self) -> bool {
        (self.upper == Symbol::IDENTITY) == (self.lower == Symbol::IDENTITY)
    }

    /// Other tools write the identity symbol on one side alone, where they mean the unknown one.
    #[inline]
    pub fn well_formed(self) -> Arc {
        let lone =
            |symbol| if symbol == Symbol::IDENTITY && self.upper != self.lower { Symbol::UNKNOWN } else { symbol };
        Arc { upper: lone(self.upper), lower: lone(self.lower), ..self }
    }

    pub fn new(upper: Symbol, lower: Symbol, target: StateId) -> Arc {
        Arc { upper, lower, weight: 0.0, target }
    }

    pub fn epsilon(weight: f32, target: StateId) -> Arc {
        Arc { upper: Symbol::EPSILON, lower: Symbol::EPSILON, weight, target }
    }

    pub fn to(self, target: StateId) -> Arc {
        Arc { target, ..self }
    }

    pub fn plus(self, weight: f32) -> Arc {
        Arc { weight: self.weight + weight, ..self }
    }

    pub fn on(&self, side: Side) -> Symbol {
        match side {
            Side::Upper => self.upper,
            Side::Lower => self.lower,
        }
    }

    pub fn is_epsilon(&self) -> bool {
        self.pair() == 0
    }

    pub fn has_wildcard(&self) -> bool {
        self.upper.is_wildcard() || self.lower.is_wildcard()
    }

    /// Both symbols as one number.
    pub fn pair(&self) -> u64 {
        u64::from(self.upper.bits()) << 32 | u64::from(self.lower.bits())
    }

    /// All of the arc but its target.
    pub fn label(&self) -> (u64, u32) {
        (self.pair(), self.weight.to_bits())
    }

    fn key(&self) -> u128 {
        u128::from(self.pair()) << 64 | u128::from(self.weight.to_bits()) << 32 | u128::from(self.target)
    }
}

impl PartialEq for Arc {
    fn eq(&self, other: &Arc) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Arc {}

impl PartialOrd for Arc {
    fn partial_cmp(&self, other: &Arc) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Arc {
    fn cmp(&self, other: &Arc) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl Hash for Arc {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u128(self.key());
    }
}

/// A weighted transducer with at least one state.
#[derive(Clone, Debug, PartialEq)]
pub struct Fst {
    pub(super) first_arc: Vec<u32>,
    pub(super) arcs: Vec<Arc>,
    pub(super) finals: Vec<f32>,
    pub(super) alphabet: Alphabet,
}

impl Fst {
    pub fn state_count(&self) -> usize {
        self.finals.len()
    }

    pub fn states(&self) -> std::ops::Range<StateId> {
        0..self.finals.len() as StateId
    }

    #[inline]
    pub fn arcs(&self, state: StateId) -> &[Arc] {
        &self.arcs[self.first_arc[state as usize] as usize..self.first_arc[state as usize + 1] as usize]
    }

    pub fn all_arcs(&self) -> &[Arc] {
        &self.arcs
    }

    pub fn final_weight(&self, state: StateId) -> f32 {
        self.finals[state as usize]
    }

    pub fn is_final(&self, state: StateId) -> bool {
        self.finals[state as usize] != NOT_FINAL
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Where `symbol` leads in a deterministic acceptor.
    pub fn step(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let arcs = self.arcs(state);
        arcs.binary_search_by_key(&symbol, |arc| arc.upper).ok().map(|index| arcs[index].target)
    }

    /// Whether a transducer without useless states accepts nothing.
    pub fn is_empty(&self) -> bool {
        self.arcs.is_empty() && !self.is_final(0)
    }

    pub fn is_acceptor(&self) -> bool {
        self.arcs.iter().all(|arc| arc.upper == arc.lower && arc.upper != Symbol::UNKNOWN)
    }

    pub fn is_weighted(&self) -> bool {
        self.arcs.iter().any(|arc| arc.weight != 0.0)
            || self.finals.iter().any(|&weight| weight != 0.0 && weight != NOT_FINAL)
    }

    pub fn has_wildcards(&self) -> bool {
        self.arcs.iter().any(Arc::has_wildcard)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.arcs[..]) + 8 * self.finals.len()
    }
}

/// Builds a transducer state by state, in the order of their numbers.
pub struct FstBuilder(Fst);

impl FstBuilder {
    pub fn new(alphabet: Alphabet) -> FstBuilder {
        FstBuilder::with_capacity(alphabet, 0, 0)
    }

    pub fn with_capacity(alphabet: Alphabet, states: usize, arcs: usize) -> FstBuilder {
        let mut first_arc = Vec::with_capacity(states + 1);
        first_arc.push(0);
        FstBuilder(Fst { first_arc, arcs: Vec::with_capacity(arcs), finals: Vec::with_capacity(states), alphabet })
    }

    /// The state that takes the next arc.
    pub fn current_state(&self) -> StateId {
        self.0.finals.len() as StateId
    }

    #[inline]
    pub fn push(&mut self, arc: Arc) {
        self.0.arcs.push(arc);
    }

    pub fn extend(&mut self, arcs: impl IntoIterator<Item = Arc>) {
        self.0.arcs.extend(arcs);
    }

    /// Sorts the current state's arcs and moves on to the next state.
    #[inline]
    pub fn end_state(&mut self, final_weight: f32) {
        let first = self.0.first_arc[self.0.finals.len()] as usize;
        let arcs = &mut self.0.arcs[first..];
        if !arcs.is_sorted() {
            arcs.sort_unstable();
        }
        self.end_sorted_state(final_weight);
    }

    #[inline]
    pub(super) fn end_sorted_state(&mut self, final_weight: f32) {
        self.0.first_arc.push(self.0.arcs.len() as u32);
        self.0.finals.push(final_weight);
    }

    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }

    pub fn finish(mut self) -> Fst {
        if self.0.finals.is_empty() {
            self.end_state(NOT_FINAL);
        }
        self.0
    }
}

impl Fst {
    /// The symbols that stand on some arc.
    pub fn used_symbols(&self) -> Alphabet {
        self.arcs.iter().flat_map(|arc| [arc.upper, arc.lower]).collect()
    }

    /// Changes the alphabet and no arc, and thereby what the wildcards stand for.
    pub fn with_alphabet(self, alphabet: Alphabet) -> Fst {
        Fst { alphabet, ..self }
    }
}

impl Alphabet {
    pub fn of_all<'a>(fsts: impl IntoIterator<Item = &'a Fst>) -> Alphabet {
        fsts.into_iter().flat_map(|fst| fst.alphabet.symbols().iter().copied()).collect()
    }
}
