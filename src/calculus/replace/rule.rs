//! A replace rule, with its parts as automata.

use crate::automaton::{Fst, Side};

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
