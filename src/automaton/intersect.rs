//! Intersection by the product construction, over pairs of symbols. Weights add. At most O(m₁ m₂).

use super::{Algebra, Arc, Fst, FstBuilder, Outcome, PairTable};

/// Calls `visit` for each two arcs with equal keys. Both lists are sorted by their key.
#[inline]
pub(super) fn join<K: Ord>(
    (left, left_key): (&[Arc], impl Fn(&Arc) -> K),
    (right, right_key): (&[Arc], impl Fn(&Arc) -> K),
    mut visit: impl FnMut(&Arc, &Arc),
) {
    if left.len() <= right.len() {
        for a in left {
            with_key(right, &right_key, left_key(a)).for_each(|b| visit(a, b));
        }
    } else {
        for b in right {
            with_key(left, &left_key, right_key(b)).for_each(|a| visit(a, b));
        }
    }
}

#[inline]
fn with_key<K: Ord>(arcs: &[Arc], key: impl Fn(&Arc) -> K, wanted: K) -> impl Iterator<Item = &Arc> {
    let first = arcs.partition_point(|arc| key(arc) < wanted);
    arcs[first..].iter().take_while(move |arc| key(arc) == wanted)
}

impl Algebra {
    pub fn intersect(self, left: &Fst, right: &Fst) -> Outcome {
        let (left, right, alphabet) = self.harmonize(left, right)?;
        let mut states = PairTable::new(left.state_count(), 0);
        let mut product = FstBuilder::new(alphabet);
        while let Some((p, q)) = states.get(product.current_state()) {
            join((left.arcs(p), Arc::pair), (right.arcs(q), Arc::pair), |a, b| {
                product.push(a.plus(b.weight).to(states.number(a.target, b.target)));
            });
            product.end_state(left.final_weight(p) + right.final_weight(q));
            self.allow(product.bytes() + states.bytes())?;
        }
        drop(states);
        self.optimize(product.finish())
    }
}
