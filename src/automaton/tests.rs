//! Each algorithm against a naive reference, on seeded random transducers.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::refine::Classes;
use super::*;

/// The least weight of each sequence of pairs, up to a length.
type Paths = BTreeMap<Vec<(Symbol, Symbol)>, f32>;

const LENGTH: usize = 4;

fn random_symbol(random: &mut Rng) -> Symbol {
    if random.u8(..4) == 0 { Symbol::EPSILON } else { Symbol::anonymous(random.usize(..2)) }
}

fn random_nfa(random: &mut Rng, states: u32, is_weighted: bool) -> Fst {
    let mut nfa = Nfa::default();
    (1..states).for_each(|_| _ = nfa.add_state());
    let weight = |random: &mut Rng| if is_weighted { f32::from(random.u8(..3)) } else { 0.0 };
    for _ in 0..random.u32(..3 * states) {
        let upper = random_symbol(random);
        let lower = if random.u8(..4) == 0 { random_symbol(random) } else { upper };
        nfa.add_arc(random.u32(..states), Arc { upper, lower, weight: weight(random), target: random.u32(..states) });
    }
    (0..random.u32(1..3)).for_each(|_| nfa.set_final(random.u32(..states), weight(random)));
    nfa.finish((0..2).map(Symbol::anonymous).collect())
}

fn keep_lighter<K: Ord>(map: &mut BTreeMap<K, f32>, key: K, weight: f32) -> bool {
    let known = map.entry(key).or_insert(f32::INFINITY);
    let is_lighter = weight < *known;
    *known = known.min(weight);
    is_lighter
}

fn paths(fst: &Fst) -> Paths {
    let mut best = BTreeMap::new();
    let mut found = Paths::new();
    let mut pending = vec![(0, Vec::new(), 0.0)];
    while let Some((state, path, weight)) = pending.pop() {
        if path.len() > LENGTH || !keep_lighter(&mut best, (state, path.clone()), weight) {
            continue;
        }
        if fst.is_final(state) {
            keep_lighter(&mut found, path.clone(), weight + fst.final_weight(state));
        }
        for arc in fst.arcs(state) {
            let longer = path.iter().copied().chain((!arc.is_epsilon()).then_some((arc.upper, arc.lower)));
            pending.push((arc.target, longer.collect(), weight + arc.weight));
        }
    }
    found
}

fn joined(left: &Paths, right: &Paths) -> Paths {
    let mut all = Paths::new();
    for (a, x) in left {
        for (b, y) in right.iter().filter(|(b, _)| a.len() + b.len() <= LENGTH) {
            keep_lighter(&mut all, [&a[..], b].concat(), x + y);
        }
    }
    all
}

/// Moore's algorithm.
fn naive_class_count(dfa: &Fst) -> usize {
    let mut classes = vec![0; dfa.state_count()];
    for _ in 0..=dfa.state_count() {
        let signature = |state| {
            let arcs: Vec<_> = dfa.arcs(state).iter().map(|arc| (arc.label(), classes[arc.target as usize])).collect();
            (dfa.final_weight(state).to_bits(), arcs)
        };
        let distinct: Vec<_> = dfa.states().map(signature).collect::<BTreeSet<_>>().into_iter().collect();
        classes = dfa.states().map(|state| distinct.binary_search(&signature(state)).unwrap()).collect();
    }
    classes.into_iter().collect::<BTreeSet<_>>().len()
}

#[test]
fn optimizing_keeps_the_paths_and_gives_the_fewest_states() {
    let mut random = Rng::with_seed(1);
    let algebra = Algebra::default();
    for round in 0..1500 {
        let nfa = random_nfa(&mut random, 2 + round % 7, round % 3 == 0);
        let dfa = algebra.determinize(nfa.clone().trimmed()).unwrap().trimmed();
        let minimal = algebra.optimize(nfa.clone()).unwrap();
        assert_eq!(paths(&minimal), paths(&nfa));
        assert_eq!(minimal.state_count(), naive_class_count(&dfa));
        let one_class = Classes { of_state: vec![0; dfa.state_count()], count: 1 };
        assert_eq!(refine::refine(&dfa, &dfa.postorder().states, &one_class).count, minimal.state_count());
    }
}

#[test]
fn long_cycles_are_trimmed_and_minimised_by_the_fallbacks() {
    let (a, b) = (Symbol::anonymous(0), Symbol::anonymous(1));
    let mut nfa = Nfa::default();
    (1..400).for_each(|_| _ = nfa.add_state());
    for state in 0..400 {
        nfa.add_arc(state, Arc::new(a, a, (state + 1).min(399)));
        nfa.add_arc(state, Arc::new(b, b, state.saturating_sub(1)));
    }
    nfa.set_final(0, 0.0);
    assert_eq!(Algebra::default().optimize(nfa.finish(Alphabet::default())).unwrap().state_count(), 400);

    let mut ring = Nfa::default();
    (1..400).for_each(|_| _ = ring.add_state());
    (0..400).for_each(|state| ring.add_arc(state, Arc::new(a, a, (state + 1) % 400)));
    [0, 200].into_iter().for_each(|state| ring.set_final(state, 0.0));
    assert_eq!(Algebra::default().optimize(ring.finish(Alphabet::default())).unwrap().state_count(), 200);
}

#[test]
fn operations_on_paths_agree_with_sets() {
    let mut random = Rng::with_seed(2);
    let algebra = Algebra::default();
    for round in 0..400 {
        let [a, b] = [3, 4].map(|states| algebra.optimize(random_nfa(&mut random, states, round % 2 == 0)).unwrap());
        let (of_a, of_b) = (paths(&a), paths(&b));
        let mut either = of_a.clone();
        of_b.iter().for_each(|(path, &weight)| _ = keep_lighter(&mut either, path.clone(), weight));
        let both = of_a.iter().filter_map(|(path, x)| Some((path.clone(), x + of_b.get(path)?))).collect();
        let only_a = of_a.clone().into_iter().filter(|(path, _)| !of_b.contains_key(path)).collect();
        let mirrored = of_a.iter().map(|(path, &weight)| (path.iter().rev().copied().collect(), weight)).collect();
        let mut step = of_a.clone();
        step.insert(Vec::new(), 0.0);
        let repeated = (0..LENGTH).fold(step.clone(), |all, _| joined(&all, &step));

        assert_eq!(paths(&algebra.union(&[&a, &b]).unwrap()), either);
        assert_eq!(paths(&algebra.concat(&[&a, &b]).unwrap()), joined(&of_a, &of_b));
        assert_eq!(paths(&algebra.intersect(&a, &b).unwrap()), both);
        assert_eq!(paths(&algebra.subtract(&a, &b).unwrap()), only_a);
        assert_eq!(paths(&algebra.reverse(&a).unwrap()), mirrored);
        assert_eq!(paths(&algebra.star(&a).unwrap()), repeated);
    }
}

#[test]
fn a_lexicon_has_exactly_its_entries() {
    let mut random = Rng::with_seed(3);
    for _ in 0..300 {
        let mut lexicons = Lexicons::default();
        let mut expected = [Paths::new(), Paths::new()];
        for (lexicon, next) in [(0, Continuation::Lexicon(1)), (1, Continuation::End)] {
            for _ in 0..random.usize(..24) {
                let word: Vec<Symbol> = (0..random.usize(..3)).map(|_| Symbol::anonymous(random.usize(..2))).collect();
                let weight = f32::from(random.u8(..2));
                lexicons.add(lexicon, &word, &word, weight, next);
                keep_lighter(
                    &mut expected[lexicon as usize],
                    word.iter().map(|&symbol| (symbol, symbol)).collect(),
                    weight,
                );
            }
        }
        lexicons.place_weights();
        let fst = Algebra::default().lexicon(&lexicons, 0, &[]).unwrap();
        assert_eq!(paths(&fst), joined(&expected[0], &expected[1]));
        assert_eq!(fst.path_count(), Some(fst.shortest_paths().count() as u128));
    }
}
