//! The questions that `test` and `assert` ask.

use crate::automaton::{Algebra, Fst, Outcome, Side};
use crate::syntax::script::{Property, Tapes};

/// `fsts` has the top of the stack, and for a comparison the network below it.
pub fn holds(property: Property, fsts: &[&Fst], algebra: Algebra) -> Outcome<bool> {
    let top = fsts[0];
    let language = |tapes| algebra.language(top, if tapes == Tapes::Lower { Side::Lower } else { Side::Upper });
    let is_within = |part: &Fst, whole: &Fst| Ok(algebra.subtract(part, whole)?.is_empty());
    Ok(match property {
        Property::Null => top.is_empty(),
        Property::NonNull => !top.is_empty(),
        Property::Equivalent => is_within(top, fsts[1])? && is_within(fsts[1], top)?,
        Property::Overlap => !algebra.intersect(top, fsts[1])?.is_empty(),
        Property::Sublanguage => is_within(top, fsts[1])?,
        Property::Identity => top.is_identity(),
        Property::Functional => algebra.is_functional(top)?,
        Property::Unambiguous => algebra.is_unambiguous(top)?,
        Property::Sequential => top.is_sequential(),
        Property::Universal(tapes) => algebra.complement(&language(tapes)?)?.is_empty(),
        Property::Bounded(tapes) => language(tapes)?.path_count().is_some(),
    })
}
