//! Cross product: every string of one language paired with every string of another. At most O(m₁ m₂).
//!
//! Symbols are paired from the left, and the shorter string is padded with ε at its end.

use super::{Algebra, Arc, Fst, FstBuilder, Outcome, PairTable, Side, StateId, Symbol};

fn alone(symbol: Symbol) -> Symbol {
    if symbol == Symbol::IDENTITY { Symbol::UNKNOWN } else { symbol }
}

impl Algebra {
    /// Of operands that are transducers, the upper side of the first and the lower side of the second count.
    pub fn cross(self, upper: &Fst, lower: &Fst) -> Outcome {
        let upper = self.project(upper, Side::Upper)?;
        let lower = self.project(lower, Side::Lower)?;
        let (upper, lower, alphabet) = self.harmonize(&upper, &lower)?;
        let upper_ended = upper.state_count() as StateId;
        let lower_ended = lower.state_count() as StateId;
        let mut states = PairTable::new(upper.state_count() + 1, 0);
        let mut product = FstBuilder::new(alphabet);
        while let Some((p, q)) = states.get(product.current_state()) {
            let (above, upper_final) = arcs_and_final(&upper, p);
            let (below, lower_final) = arcs_and_final(&lower, q);
            self.allow(product.bytes() + states.bytes() + above.len() * size_of_val(below))?;
            for a in above {
                for b in below {
                    let arc = a.plus(b.weight).to(states.number(a.target, b.target));
                    product.push(Arc { upper: alone(a.upper), lower: alone(b.lower), ..arc });
                    if a.upper == Symbol::IDENTITY && b.lower == Symbol::IDENTITY {
                        product.push(arc);
                    }
                }
                if lower_final.is_finite() {
                    let arc = a.plus(lower_final).to(states.number(a.target, lower_ended));
                    product.push(Arc { upper: alone(a.upper), lower: Symbol::EPSILON, ..arc });
                }
            }
            if upper_final.is_finite() {
                for b in below {
                    let arc = b.plus(upper_final).to(states.number(upper_ended, b.target));
                    product.push(Arc { upper: Symbol::EPSILON, lower: alone(b.lower), ..arc });
                }
            }
            product.end_state(upper_final + lower_final);
        }
        self.optimize(product.finish())
    }
}

/// The number after the last state stands for a string that has ended.
fn arcs_and_final(fst: &Fst, state: StateId) -> (&[Arc], f32) {
    if fst.states().contains(&state) { (fst.arcs(state), fst.final_weight(state)) } else { (&[], 0.0) }
}
