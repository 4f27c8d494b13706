//! The words that a misspelling may stand for.
//!
//! `habits` says how the writers of a language err. By them, `slips` makes of a typed word a small weighted automaton of
//! all that could have been meant, and `search` walks that beside the model's table, cheapest first. The `suggester`
//! ranks what it finds, and gives the user's capitals back.

mod habits;
mod search;
mod slips;
mod suggester;
#[cfg(all(test, feature = "compiler"))]
mod tests;

pub use suggester::{Suggester, Suggestion};
