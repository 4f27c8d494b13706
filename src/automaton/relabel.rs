//! Operations that change each arc by itself: inversion, projection and dropping weights.
//! Each is linear, but a result that has become nondeterministic is determinised again.

use std::borrow::Cow;

use super::{Algebra, Arc, Fst, FstBuilder, NOT_FINAL, Outcome, Side, Symbol};

impl Fst {
    /// Replaces or drops each arc. The result need not be deterministic.
    pub fn map_arcs(&self, change: impl Fn(Arc) -> Option<Arc>) -> Fst {
        let mut changed = FstBuilder::with_capacity(self.alphabet.clone(), self.state_count(), self.arcs.len());
        for state in self.states() {
            changed.extend(self.arcs(state).iter().filter_map(|&arc| change(arc)));
            changed.end_state(self.final_weight(state));
        }
        changed.finish()
    }

    pub fn inverted(&self) -> Fst {
        self.map_arcs(|arc| Some(Arc { upper: arc.lower, lower: arc.upper, ..arc }))
    }
}

impl Algebra {
    pub fn project(self, fst: &Fst, side: Side) -> Outcome {
        if fst.is_acceptor() {
            return Ok(fst.clone());
        }
        self.optimize(fst.map_arcs(|arc| {
            let symbol = if arc.on(side) == Symbol::UNKNOWN { Symbol::IDENTITY } else { arc.on(side) };
            Some(Arc { upper: symbol, lower: symbol, ..arc })
        }))
    }

    /// The same paths at no weight, so that each pair of symbols has at most one arc from a state.
    pub fn unweighted(self, fst: &Fst) -> Outcome<Cow<'_, Fst>> {
        if !fst.is_weighted() {
            return Ok(Cow::Borrowed(fst));
        }
        let mut plain = fst.map_arcs(|arc| Some(Arc { weight: 0.0, ..arc }));
        plain.finals.iter_mut().filter(|weight| **weight != NOT_FINAL).for_each(|weight| *weight = 0.0);
        self.optimize(plain).map(Cow::Owned)
    }

    /// The strings on one side, as a deterministic acceptor without weights.
    pub fn language(self, fst: &Fst, side: Side) -> Outcome {
        self.project(&*self.unweighted(fst)?, side)
    }
}
