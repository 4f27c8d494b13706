//! Priority union (Kaplan 1987) and lenient composition (Karttunen 1998).
//! Each costs a projection of both operands, which is determinised, and a few products.

use crate::automaton::{Algebra, FlagMode, Fst, Outcome, Side};

impl Algebra {
    /// `preferred`, and `fallback` for the strings on `side` that `preferred` lacks.
    pub fn priority_union(self, preferred: &Fst, fallback: &Fst, side: Side) -> Outcome {
        // Subtracting from the fallback's own strings spares a complement, which is dense for a large lexicon.
        let left_over = self.subtract(&self.language(fallback, side)?, &self.language(preferred, side)?)?;
        let rest = match side {
            Side::Upper => self.compose(&left_over, fallback, FlagMode::Matched)?,
            Side::Lower => self.compose(fallback, &left_over, FlagMode::Matched)?,
        };
        self.union(&[preferred, &rest])
    }

    pub fn compose_leniently(self, first: &Fst, constraint: &Fst, flags: FlagMode) -> Outcome {
        self.priority_union(&self.compose(first, constraint, flags)?, first, Side::Upper)
    }
}
