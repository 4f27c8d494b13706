//! Containment (`$`, `$.`, `$?`), term complement (`\`) and order (`<`, `>`), as in Beesley and Karttunen (2003).
//! Containment determinises `?* A ?*`, which can be exponential in the states of A.

use super::replace::{Choice, Manner, Mapping, Rule};
use crate::automaton::{Algebra, Arc, FlagMode, Fst, Outcome, Side, Symbol};

impl Algebra {
    pub fn contains(self, fst: &Fst) -> Outcome {
        self.concat(&[&Fst::universal(), fst, &Fst::universal()])
    }

    /// As `contains`, with `weight` for each place at which an occurrence begins.
    pub fn contains_weighted(self, fst: &Fst, weight: f32) -> Outcome {
        let manner = Manner { optional: false, choice: Choice::Any, from_right: false, dotted: true, marks_up: false };
        let mark = Fst::string(&[Symbol::MARK]);
        let insertion = Mapping {
            centre: self.cross(&Fst::epsilon(), &mark)?,
            targets: vec![(Side::Upper, Fst::epsilon())],
            manner,
        };
        let anywhere = Fst::epsilon();
        let rule = Rule {
            mappings: vec![insertion],
            contexts: vec![(&anywhere, fst)],
            context_sides: (Side::Upper, Side::Upper),
        };
        let weigh = |arc: Arc| Some(if arc.lower == Symbol::MARK { Arc::epsilon(weight, arc.target) } else { arc });
        let weighing = self.optimize(self.replace(&[rule])?.map_arcs(weigh))?;
        self.compose(&self.contains(fst)?, &weighing, FlagMode::Matched)
    }

    /// Occurrences count even if they overlap or share their start.
    pub fn contains_one(self, fst: &Fst) -> Outcome {
        let (anything, something) = (Fst::universal(), self.repeat(&Fst::any(), 1, None)?);
        let starts_here = self.concat(&[fst, &anything])?;
        let another_later = self.intersect(&starts_here, &self.concat(&[&something, &starts_here])?)?;
        let another_longer = self.intersect(fst, &self.concat(&[fst, &something])?)?;
        let two = self.union(&[&another_later, &another_longer])?;
        self.subtract(&self.contains(fst)?, &self.contains(&two)?)
    }

    pub fn contains_at_most_one(self, fst: &Fst) -> Outcome {
        self.union(&[&self.contains_one(fst)?, &self.lacks(fst)?])
    }

    pub fn lacks(self, fst: &Fst) -> Outcome {
        self.complement(&self.contains(fst)?)
    }

    pub fn term_complement(self, fst: &Fst) -> Outcome {
        self.subtract(&Fst::any(), fst)
    }

    /// The strings in which no `early` comes after a `late`.
    pub fn precedes(self, early: &Fst, late: &Fst) -> Outcome {
        self.lacks(&self.concat(&[late, &Fst::universal(), early])?)
    }
}
