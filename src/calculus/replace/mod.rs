//! Replace rules: conditional, parallel and directed, with the meanings of Karttunen (1995, 1996) and of Kempe and
//! Karttunen (1996).
//!
//! No brackets are inserted and composed away. `machine` walks the rules' automata side by side and writes the
//! transducer in one pass; `prepare` brings the rules into the form that it needs.
//! Its states are sets of the rules' states, so there can be exponentially many.

mod foma;
mod machine;
mod prepare;
mod progress;

use crate::automaton::{Algebra, Fst, Outcome, Side};

/// Which of several overlapping matches is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    Any,
    Longest,
    Shortest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Manner {
    pub optional: bool,
    pub choice: Choice,
    pub from_right: bool,
    /// The empty string matches once at each position, as in `[..]`, and not any number of times.
    pub dotted: bool,
    /// `A -> L ... R`
    pub marks_up: bool,
}

pub struct Mapping {
    /// What a match is replaced by, as a relation.
    pub centre: Fst,
    /// What is looked for, and on which side: the upper for `->`, the lower for `<-`, both for `<->`.
    pub targets: Vec<(Side, Fst)>,
    pub manner: Manner,
}

/// Mappings that share their contexts.
pub struct Rule<'a> {
    pub mappings: Vec<Mapping>,
    /// Left and right contexts. With none, the rule applies everywhere.
    pub contexts: Vec<(&'a Fst, &'a Fst)>,
    /// The sides on which the left and the right contexts are read.
    pub context_sides: (Side, Side),
}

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
