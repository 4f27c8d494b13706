//! Quotients: what remains of one language when the strings of another are taken out of it.
//! Each is one composition and a projection, which is determinised.

use crate::automaton::{Algebra, FlagMode, Fst, Outcome, Side};

impl Algebra {
    /// What follows a `prefix` in `whole`.
    pub fn left_quotient(self, prefix: &Fst, whole: &Fst) -> Outcome {
        self.image(whole, &self.concat(&[&self.deleting(prefix)?, &Fst::universal()])?)
    }

    /// What comes before a `suffix` in `whole`.
    pub fn right_quotient(self, whole: &Fst, suffix: &Fst) -> Outcome {
        self.image(whole, &self.concat(&[&Fst::universal(), &self.deleting(suffix)?])?)
    }

    /// What can be shuffled into a `part` to give a string of `whole`.
    pub fn interleaving_quotient(self, part: &Fst, whole: &Fst) -> Outcome {
        self.image(whole, &self.shuffle(&self.deleting(part)?, &Fst::universal())?)
    }

    fn deleting(self, fst: &Fst) -> Outcome {
        self.cross(fst, &Fst::epsilon())
    }

    fn image(self, language: &Fst, relation: &Fst) -> Outcome {
        self.project(&self.compose(language, relation, FlagMode::Matched)?, Side::Lower)
    }
}
