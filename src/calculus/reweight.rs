//! Changes the weights of chosen arcs by a formula. Linear.

use crate::automaton::{Arc, Fst, Symbol};

/// A weight `w` within the bounds becomes `factor * function(w) + addend`.
#[derive(Clone)]
pub struct Reweighting {
    pub addend: f32,
    pub factor: f32,
    pub function: fn(f32) -> f32,
    pub bounds: std::ops::RangeInclusive<f32>,
    pub changes_arcs: bool,
    pub changes_finals: bool,
    /// An arc must have these: above, below, and on either side.
    pub upper: Option<Symbol>,
    pub lower: Option<Symbol>,
    pub either: Option<Symbol>,
}

impl Reweighting {
    #[inline]
    fn applies_to(&self, arc: Option<&Arc>) -> bool {
        let Some(arc) = arc else { return self.changes_finals };
        self.changes_arcs
            && self.either.is_none_or(|symbol| symbol == arc.upper || symbol == arc.lower)
            && self.upper.is_none_or(|symbol| symbol == arc.upper)
            && self.lower.is_none_or(|symbol| symbol == arc.lower)
    }
}

impl Fst {
    /// Applies each change in turn. `None` if a weight becomes infinite or no number.
    pub fn reweighted_by(self, changes: &[Reweighting]) -> Option<Fst> {
        let is_sound = std::cell::Cell::new(true);
        let changed = self.reweighted(|mut weight, arc| {
            for change in changes.iter().filter(|change| change.applies_to(arc)) {
                if change.bounds.contains(&weight) {
                    weight = change.factor * (change.function)(weight) + change.addend;
                }
            }
            is_sound.set(is_sound.get() && weight.is_finite());
            weight
        });
        is_sound.get().then_some(changed)
    }
}
