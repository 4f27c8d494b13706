//! Difference and complement, over pairs of symbols. At most O(m₁ n₂ log m₂).
//!
//! The product with the completed right operand. Its trap state and the arcs to it are implied, not stored.

use super::{Algebra, Arc, Fst, FstBuilder, NOT_FINAL, Outcome, PairTable, StateId, Symbol};

const TRAP: StateId = StateId::MAX;

fn step_or_trap(fst: &Fst, state: StateId, pair: u64) -> StateId {
    let arcs = if state == TRAP { &[] } else { fst.arcs(state) };
    arcs.binary_search_by_key(&pair, Arc::pair).map_or(TRAP, |index| arcs[index].target)
}

impl Algebra {
    /// The paths of `left` that `right` lacks, with the weights of `left`.
    pub fn subtract(self, left: &Fst, right: &Fst) -> Outcome {
        let right = self.unweighted(right)?;
        let (left, right, alphabet) = self.harmonize(left, &right)?;
        let mut states = PairTable::new(left.state_count(), 0);
        let mut product = FstBuilder::new(alphabet);
        while let Some((p, q)) = states.get(product.current_state()) {
            for arc in left.arcs(p) {
                product.push(arc.to(states.number(arc.target, step_or_trap(&right, q, arc.pair()))));
            }
            let is_excluded = q != TRAP && right.is_final(q);
            product.end_sorted_state(if is_excluded { NOT_FINAL } else { left.final_weight(p) });
            self.allow(product.bytes() + states.bytes())?;
        }
        drop(states);
        self.optimize(product.finish())
    }

    /// The paths of `fst` whose lower side, flags aside, `unwanted` lacks; not yet minimal. Neither has wildcards.
    /// It spares building the complement, which has an arc for every symbol from every state.
    pub fn without_lower_strings(self, fst: &Fst, unwanted: &Fst) -> Outcome {
        let unwanted = self.unweighted(unwanted)?;
        let mut states = PairTable::new(fst.state_count(), 0);
        let mut product = FstBuilder::new(fst.alphabet.clone());
        while let Some((p, q)) = states.get(product.current_state()) {
            for arc in fst.arcs(p) {
                let is_silent = arc.lower == Symbol::EPSILON || arc.lower.is_flag();
                let next = if is_silent || q == TRAP { q } else { unwanted.step(q, arc.lower).unwrap_or(TRAP) };
                product.push(arc.to(states.number(arc.target, next)));
            }
            let is_excluded = q != TRAP && unwanted.is_final(q);
            product.end_state(if is_excluded { NOT_FINAL } else { fst.final_weight(p) });
            self.allow(product.bytes() + states.bytes())?;
        }
        Ok(product.finish())
    }

    pub fn complement(self, fst: &Fst) -> Outcome {
        self.subtract(&Fst::universal(), fst)
    }
}
