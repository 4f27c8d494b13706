//! Symbols, the automaton type, and the algorithms on it, one to a file.
//!
//! An `Fst` (in `fst`) is treated as an automaton over labels: an upper symbol, a lower symbol and a weight. Every
//! transducer can be determinised and minimised in that sense, however ambiguous it is and whatever its weights.
//!
//! The operations are methods of `Algebra`, which holds the memory limit. Each builds its result with an `FstBuilder`,
//! state by state, or with an `Nfa`, in any order, and ends with `optimize`: `trim`, `determinize`, `minimize`.
//! Products, such as `compose` and `intersect`, number their pairs of states in a `PairTable`. Before two automata
//! meet, `widen` spells out what the `?` of each means for the other's symbols. `lexicon` builds word lists directly.
//! `sieve` and `strings` find the few paths of a large automaton that bear on some given words.

mod algebra;
mod alphabet;
mod buckets;
mod canonical;
mod cascade;
mod compose;
mod cross;
mod determinize;
mod difference;
mod epsilon;
mod fst;
mod intersect;
mod lexicon;
mod minimize;
mod nfa;
mod pair_table;
mod paths;
mod rational;
mod refine;
mod relabel;
mod reverse;
mod sieve;
mod strings;
mod symbol;
#[cfg(test)]
mod tests;
mod trim;
mod weights;
mod widen;

pub use algebra::{Algebra, Outcome, TooLarge};
pub use alphabet::Alphabet;
pub use compose::FlagMode;
pub use fst::{Arc, Fst, FstBuilder, NOT_FINAL, Side, StateId};
pub use lexicon::{Continuation, Lexicons};
pub use nfa::Nfa;
pub use pair_table::PairTable;
pub use paths::Path;
pub use sieve::{Sieve, Sieves};
pub use symbol::{Symbol, SymbolTable};
pub use weights::Towards;
