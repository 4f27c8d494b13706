//! Tests of a transducer's relation: identity, functionality and ambiguity (Hulden 2009). At most quadratic.

use std::collections::VecDeque;

use crate::automaton::{Algebra, Arc, FlagMode, Fst, FstBuilder, Outcome, Side, Symbol};

/// The symbols by which one side is ahead of the other.
#[derive(Clone, Default, PartialEq)]
struct Lead {
    upper: VecDeque<Symbol>,
    lower: VecDeque<Symbol>,
}

impl Lead {
    fn is_level(&self) -> bool {
        self.upper.is_empty() && self.lower.is_empty()
    }

    /// `None` if the sides can then differ.
    fn after(&self, arc: &Arc) -> Option<Lead> {
        if arc.has_wildcard() {
            return (arc.upper == Symbol::IDENTITY && self.is_level()).then(Lead::default);
        }
        let mut lead = self.clone();
        lead.upper.extend((arc.upper != Symbol::EPSILON).then_some(arc.upper));
        lead.lower.extend((arc.lower != Symbol::EPSILON).then_some(arc.lower));
        let both_have_one = !lead.upper.is_empty() && !lead.lower.is_empty();
        (!both_have_one || lead.upper.pop_front() == lead.lower.pop_front()).then_some(lead)
    }
}

impl Fst {
    /// Whether every string is paired with itself only, however the two sides are aligned.
    pub fn is_identity(&self) -> bool {
        let mut leads = vec![None; self.state_count()];
        leads[0] = Some(Lead::default());
        let mut pending = vec![(0, Lead::default())];
        while let Some((state, lead)) = pending.pop() {
            if self.is_final(state) && !lead.is_level() {
                return false;
            }
            for arc in self.arcs(state) {
                let Some(next) = lead.after(arc) else { return false };
                match &mut leads[arc.target as usize] {
                    Some(known) if *known != next => return false,
                    Some(_) => {}
                    unseen => pending.push((arc.target, unseen.insert(next).clone())),
                }
            }
        }
        true
    }

    /// Whether no state leaves a choice for any upper symbol.
    pub fn is_sequential(&self) -> bool {
        self.states()
            .map(|state| self.arcs(state))
            .all(|arcs| arcs.windows(2).all(|two| two[0].upper != two[1].upper && two[0].upper != Symbol::EPSILON))
    }
}

impl Algebra {
    /// Whether each upper string has at most one lower string.
    pub fn is_functional(self, fst: &Fst) -> Outcome<bool> {
        Ok(self.compose(&fst.inverted(), fst, FlagMode::Matched)?.is_identity())
    }

    /// Whether each upper string has at most one path.
    pub fn is_unambiguous(self, fst: &Fst) -> Outcome<bool> {
        // Each arc writes its place among the arcs of its state, so that different paths write different strings.
        let first_free = fst.alphabet().symbols().last().map_or(0, |symbol| symbol.index());
        let mut numbered = FstBuilder::new(fst.alphabet().clone());
        for state in fst.states() {
            for (place, arc) in fst.arcs(state).iter().enumerate() {
                let upper = if arc.on(Side::Upper) == Symbol::IDENTITY { Symbol::UNKNOWN } else { arc.upper };
                numbered.push(Arc::new(upper, Symbol::anonymous(first_free + place), arc.target));
            }
            numbered.end_state(fst.final_weight(state));
        }
        self.is_functional(&numbered.finish())
    }
}
