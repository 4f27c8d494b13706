//! Tests of a transducer's relation: identity, functionality and ambiguity (Hulden 2009). At most quadratic.

use std::collections::VecDeque;

use indexmap::IndexSet;

use crate::automaton::{Algebra, Arc, FlagMode, Fst, FstBuilder, NOT_FINAL, Outcome, Side, StateId, Symbol};

const LONGEST_LEAD: usize = 64;

/// The symbols by which one side is ahead of the other.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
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

    /// Each arc writes a symbol for its place among the arcs of its state, so different paths write different strings.
    pub fn with_numbered_arcs(&self, mut symbol_of: impl FnMut(usize) -> Symbol) -> Fst {
        let mut numbered = FstBuilder::new(self.alphabet().clone());
        for state in self.states() {
            for (place, arc) in self.arcs(state).iter().enumerate() {
                let upper = if arc.upper == Symbol::IDENTITY { Symbol::UNKNOWN } else { arc.upper };
                numbered.push(Arc::new(upper, symbol_of(place), arc.target));
            }
            numbered.end_state(self.final_weight(state));
        }
        let numbered = numbered.finish();
        let alphabet = self.alphabet().symbols().iter().chain(numbered.used_symbols().symbols()).copied().collect();
        numbered.with_alphabet(alphabet)
    }

    /// With numbers that have no names.
    fn with_numbered_paths(&self) -> Fst {
        let first_free = self.alphabet().symbols().last().map_or(0, |symbol| symbol.index());
        self.with_numbered_arcs(|place| Symbol::anonymous(first_free + place))
    }
}

impl Algebra {
    /// Whether each upper string has at most one lower string.
    pub fn is_functional(self, fst: &Fst) -> Outcome<bool> {
        Ok(self.compose(&fst.inverted(), fst, FlagMode::Matched)?.is_identity())
    }

    /// Whether each upper string has at most one path.
    pub fn is_unambiguous(self, fst: &Fst) -> Outcome<bool> {
        self.is_functional(&fst.with_numbered_paths())
    }

    /// The upper strings that have several paths.
    pub fn ambiguous_words(self, fst: &Fst) -> Outcome {
        let numbered = fst.with_numbered_paths();
        let with_rivals = self.changed_words(&self.compose(&numbered.inverted(), &numbered, FlagMode::Matched)?)?;
        let words = self.language(&self.limited_to(&numbered, &with_rivals, Side::Lower)?, Side::Upper)?;
        Ok(words.with_alphabet(fst.alphabet().clone()))
    }

    /// The upper strings that are paired with another. Sides that drift apart without bound count as different.
    pub fn changed_words(self, fst: &Fst) -> Outcome {
        // A state has its lead, or `None` once the sides differ.
        let mut states = IndexSet::from([(0, Some(Lead::default()))]);
        let mut changing = FstBuilder::new(fst.alphabet().clone());
        let longest_lead = fst.state_count().min(LONGEST_LEAD);
        while let Some((state, lead)) = states.get_index(changing.current_state() as usize).cloned() {
            for arc in fst.arcs(state) {
                let next = lead.as_ref().and_then(|lead| lead.after(arc));
                let next = next.filter(|lead| lead.upper.len() + lead.lower.len() <= longest_lead);
                changing.push(arc.to(states.insert_full((arc.target, next)).0 as StateId));
            }
            changing.end_state(if lead.is_some_and(|lead| lead.is_level()) {
                NOT_FINAL
            } else {
                fst.final_weight(state)
            });
            self.allow(changing.bytes() + states.len() * size_of::<[Lead; 2]>())?;
        }
        self.language(&self.optimize(changing.finish())?, Side::Upper)
    }

    /// The paths that have one of `words` on `side`.
    pub fn limited_to(self, fst: &Fst, words: &Fst, side: Side) -> Outcome {
        match side {
            Side::Upper => self.compose(words, fst, FlagMode::Matched),
            Side::Lower => self.compose(fst, words, FlagMode::Matched),
        }
    }
}
