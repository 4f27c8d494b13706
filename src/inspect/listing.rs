//! Lists the paths of a transducer within limits, as `hfst-fst2strings` does.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use crate::automaton::{Arc, Fst, Path, Side, Towards};
use crate::transducer::Transducer;

/// What one side of a path must be like.
#[derive(Default)]
pub struct SideFilter {
    /// In bytes.
    pub longest: Option<usize>,
    pub prefix: String,
    pub excluded: Option<String>,
}

pub enum Order {
    /// Depth first, going round each cycle at most so often.
    Any(Option<usize>),
    Shortest,
    Lightest,
    Random(u64),
}

pub struct Listing {
    pub order: Order,
    pub limit: usize,
    /// How much heavier than the lightest a path may be.
    pub beam: Option<f32>,
    pub obeys_flags: bool,
    pub upper: SideFilter,
    pub lower: SideFilter,
}

/// Why no list can be made.
#[derive(Debug, thiserror::Error)]
pub enum Unlistable {
    #[error("the transducer is cyclic; use one or more of these options: -n, -N, -r, -l, -L, -c")]
    Cyclic,
    #[error("a cycle has a negative weight, so no path is the lightest")]
    NoLightest,
}

/// Of paths that are drawn or sorted without regard to the filters, so many are tried for each that is wanted.
const TRIES: usize = 10_000;

impl SideFilter {
    fn may_begin_with(&self, text: &str) -> bool {
        self.longest.is_none_or(|longest| text.len() <= longest)
            && (text.starts_with(&self.prefix) || self.prefix.starts_with(text))
            && self.excluded.as_ref().is_none_or(|excluded| !text.contains(excluded))
    }

    fn is_set(&self) -> bool {
        self.longest.is_some() || !self.prefix.is_empty() || self.excluded.is_some()
    }
}

impl Listing {
    /// `transducer` has no useless states. `visit` may end the listing.
    pub fn run(
        &self,
        transducer: &Transducer,
        visit: &mut dyn FnMut(&Path) -> ControlFlow<()>,
    ) -> Result<(), Unlistable> {
        let fst = &transducer.fst;
        let needs_weights = self.beam.is_some() || matches!(self.order, Order::Lightest);
        let rests =
            if needs_weights { fst.least_weights(Towards::End).ok_or(Unlistable::NoLightest)? } else { Vec::new() };
        let heaviest = self.beam.map_or(f32::INFINITY, |beam| rests[0] + beam);
        let mut count = 0;
        let mut offer = |path: Path| {
            let begins_well = |(side, filter): (Side, &SideFilter)| {
                filter.prefix.is_empty() || transducer.spell(&path.arcs, side).starts_with(&filter.prefix)
            };
            if path.weight <= heaviest
                && self.may_go_on(transducer, &path.arcs)
                && self.sides().into_iter().all(begins_well)
            {
                count += 1;
                visit(&path)?;
            }
            if count < self.limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let tries = self.limit.saturating_mul(TRIES);
        let longest = self.upper.longest.max(self.lower.longest);
        _ = match self.order {
            Order::Any(None) if longest.is_none() && fst.path_count().is_none() => return Err(Unlistable::Cyclic),
            Order::Any(cycles) => self.depth_first(transducer, cycles.or(longest).unwrap_or(0), &mut offer),
            Order::Shortest => fst.shortest_paths().take(tries).try_for_each(offer),
            Order::Lightest => lightest_paths(fst, &rests).take(tries).try_for_each(offer),
            Order::Random(seed) => fst.random_paths(seed).take(tries).try_for_each(offer),
        };
        Ok(())
    }

    fn sides(&self) -> [(Side, &SideFilter); 2] {
        [(Side::Upper, &self.upper), (Side::Lower, &self.lower)]
    }

    fn may_go_on(&self, transducer: &Transducer, arcs: &[Arc]) -> bool {
        let fits = |(side, filter): (Side, &SideFilter)| {
            !filter.is_set() || filter.may_begin_with(&transducer.spell(arcs, side))
        };
        self.sides().into_iter().all(fits) && (!self.obeys_flags || transducer.flags_allow(arcs))
    }

    fn depth_first(
        &self,
        transducer: &Transducer,
        cycles: usize,
        offer: &mut dyn FnMut(Path) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let fst = &transducer.fst;
        let mut visits = vec![0; fst.state_count()];
        let mut arcs: Vec<Arc> = Vec::new();
        let mut stack = Vec::new();
        let mut entered = Some(0);
        loop {
            if let Some(state) = entered.take() {
                visits[state as usize] += 1;
                stack.push((state, fst.arcs(state).iter()));
                if fst.is_final(state) {
                    offer(fst.path_of(arcs.clone(), state))?;
                }
            }
            let Some((state, untried)) = stack.last_mut() else { return ControlFlow::Continue(()) };
            if let Some(&arc) = untried.next() {
                arcs.push(arc);
                if visits[arc.target as usize] <= cycles && self.may_go_on(transducer, &arcs) {
                    entered = Some(arc.target);
                    continue;
                }
            } else {
                visits[*state as usize] -= 1;
                stack.pop();
            }
            arcs.pop();
        }
    }
}

/// By A*, with `rests` as the least weight from each state to the end. Of equals, the one nearest its end goes on first.
fn lightest_paths<'a>(fst: &'a Fst, rests: &'a [f32]) -> impl Iterator<Item = Path> + 'a {
    let distances = fst.distances_to_end();
    // Integers that are ordered as the floats are.
    let rank = |weight: f32| weight.to_bits() ^ if weight.is_sign_negative() { u32::MAX } else { 1 << 31 };
    // A prefix is its last arc, the prefix before that and its weight. An entry without a distance is a whole path.
    let mut prefixes: Vec<(Arc, usize, f32)> = vec![(Arc::epsilon(0.0, 0), 0, 0.0)];
    let mut queue = BinaryHeap::from([Reverse((0, Some(0), 0))]);
    std::iter::from_fn(move || {
        loop {
            let Reverse((_, distance, prefix)) = queue.pop()?;
            let (Arc { target: state, .. }, _, weight) = prefixes[prefix];
            if distance.is_none() {
                let backwards =
                    std::iter::successors(Some(prefix), |&at| Some(prefixes[at].1)).take_while(|&at| at > 0);
                let mut arcs: Vec<Arc> = backwards.map(|at| prefixes[at].0).collect();
                arcs.reverse();
                return Some(fst.path_of(arcs, state));
            }
            queue.extend(fst.is_final(state).then(|| Reverse((rank(weight + fst.final_weight(state)), None, prefix))));
            for &arc in fst.arcs(state) {
                let target = arc.target as usize;
                queue.push(Reverse((
                    rank(weight + arc.weight + rests[target]),
                    Some(distances[target]),
                    prefixes.len(),
                )));
                prefixes.push((arc, prefix, weight + arc.weight));
            }
        }
    })
}
