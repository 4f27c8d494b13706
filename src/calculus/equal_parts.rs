//! `_eq(X, L, R)`: the paths of X whose lower side has the same string between each L and R (Hulden 2009).
//!
//! The strings that can stand both first and last are listed, so there must be finitely many.
//! Their number multiplies the cost.

use crate::automaton::{Algebra, FlagMode, Fst, Outcome, Side, Symbol};

impl Algebra {
    /// `None` if infinitely many strings could be repeated, which no transducer can check.
    pub fn equal_parts(self, fst: &Fst, open: &Fst, close: &Fst) -> Outcome<Option<Fst>> {
        let plain = self.lacks(&self.union(&[open, close])?)?;
        let part = self.concat(&[open, &plain, close, &plain])?;
        let with_parts = self.concat(&[&plain, &self.repeat(&part, 2, None)?])?;
        let checked = self.intersect(&self.language(fst, Side::Lower)?, &with_parts)?;

        let before_first = self.concat(&[&plain, open])?;
        let before_last = self.concat(&[&Fst::universal(), open])?;
        let after_first = self.concat(&[close, &Fst::universal()])?;
        let after_last = self.concat(&[close, &plain])?;
        let firsts = self.right_quotient(&self.left_quotient(&before_first, &checked)?, &after_first)?;
        let lasts = self.right_quotient(&self.left_quotient(&before_last, &checked)?, &after_last)?;
        let candidates = self.intersect(&self.intersect(&firsts, &lasts)?, &plain)?;
        if candidates.path_count().is_none() || candidates.has_wildcards() {
            return Ok(None);
        }

        let mut allowed = vec![self.complement(&with_parts)?];
        let mut bytes = 0;
        for path in candidates.shortest_paths() {
            let repeated = Fst::string(&path.arcs.iter().map(|arc| arc.upper).collect::<Vec<Symbol>>());
            let parts = self.star(&self.concat(&[open, &repeated, close, &plain])?)?;
            bytes += parts.bytes();
            self.allow(bytes)?;
            allowed.push(self.concat(&[&plain, &parts])?);
        }
        let filter = self.union(&allowed.iter().collect::<Vec<_>>())?;
        self.compose(fst, &filter, FlagMode::Matched).map(Some)
    }
}
