//! Replace rules: conditional, parallel and directed, with the meanings of Karttunen (1995, 1996) and of Kempe and
//! Karttunen (1996).
//!
//! No brackets are inserted and composed away. `machine` walks the rules' automata side by side and writes the
//! transducer in one pass; `prepare` brings the rules into the form that it needs.
//! Its states are sets of the rules' states, so there can be exponentially many.

mod foma;
mod machine;
mod memory;
mod prepare;
mod rule;

pub use rule::{Choice, Manner, Mapping, Rule};

use crate::automaton::{Algebra, Outcome};

impl Algebra {
    /// The transducer that applies all `rules` at once.
    pub fn replace(self, rules: &[Rule]) -> Outcome {
        let algebra = self.matching_flags(true);
        // Going from the right is going from the left in a mirror.
        let mirrored = rules.iter().flat_map(|rule| &rule.mappings).any(|mapping| mapping.manner.from_right);
        let parts = prepare::Parts::new(algebra, rules, mirrored)?;
        let result = algebra.optimize(machine::build(algebra, &parts)?)?;
        if mirrored { algebra.reverse(&result) } else { Ok(result) }
    }
}
