//! Sorts the arcs of a large subset by putting each target into the bucket of its label, in linear time but for the
//! distinct targets. Most arcs of such a subset repeat one another.

use std::ops::Range;

use hashbrown::HashMap;

use super::{Arc, Fst, StateId};

pub struct Buckets {
    /// For each arc of the automaton, the place of its label among `labels`, which are sorted.
    label_of_arc: Vec<u32>,
    labels: Vec<Arc>,
    targets: Vec<Vec<StateId>>,
    filled: Vec<u32>,
    /// All are false between calls.
    is_seen: Vec<bool>,
}

impl Buckets {
    pub fn new(nfa: &Fst) -> Buckets {
        let mut places: HashMap<Arc, u32> = nfa.arcs.iter().map(|arc| (arc.to(0), 0)).collect();
        let mut labels: Vec<Arc> = places.keys().copied().collect();
        labels.sort_unstable();
        places.extend(labels.iter().copied().zip(0..));
        Buckets {
            label_of_arc: nfa.arcs.iter().map(|arc| places[&arc.to(0)]).collect(),
            targets: vec![Vec::new(); labels.len()],
            labels,
            filled: Vec::new(),
            is_seen: vec![false; nfa.state_count()],
        }
    }

    /// Adds the distinct arcs in some `ranges` of the automaton's to `sorted`.
    pub fn sort(&mut self, nfa: &Fst, ranges: &[Range<usize>], sorted: &mut Vec<Arc>) {
        for range in ranges {
            for (arc, &label) in nfa.arcs[range.clone()].iter().zip(&self.label_of_arc[range.clone()]) {
                let bucket = &mut self.targets[label as usize];
                if bucket.is_empty() {
                    self.filled.push(label);
                }
                bucket.push(arc.target);
            }
        }
        self.filled.sort_unstable();
        for label in self.filled.drain(..) {
            let bucket = &mut self.targets[label as usize];
            bucket.retain(|&target| !std::mem::replace(&mut self.is_seen[target as usize], true));
            bucket.sort_unstable();
            for target in bucket.drain(..) {
                self.is_seen[target as usize] = false;
                sorted.push(self.labels[label as usize].to(target));
            }
        }
    }
}
