//! Partition refinement for automata with missing arcs (Valmari and Lehtinen 2008), in O(m log n).

use hashbrown::HashMap;

use super::{Fst, StateId};

/// Sets of numbers that can be split in time proportional to the smaller part.
struct Partition {
    /// Each set is a range of this, with its marked elements first.
    elements: Vec<u32>,
    position: Vec<u32>,
    set_of: Vec<u32>,
    sets: Vec<Set>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Set {
    start: u32,
    marked_end: u32,
    end: u32,
}

impl Partition {
    /// Elements with equal keys share a set.
    fn by_key<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> Partition {
        let mut numbers = HashMap::new();
        let number = |key| {
            let next = numbers.len() as u32;
            *numbers.entry(key).or_insert(next)
        };
        let set_of: Vec<u32> = keys.map(number).collect();
        let mut sizes = vec![0; numbers.len()];
        set_of.iter().for_each(|&set| sizes[set as usize] += 1);
        let mut sets = Vec::with_capacity(sizes.len());
        let mut start = 0;
        for size in sizes {
            sets.push(Set { start, marked_end: start, end: start });
            start += size;
        }
        let (mut elements, mut position) = (vec![0; set_of.len()], vec![0; set_of.len()]);
        for (element, &set) in set_of.iter().enumerate() {
            let end = &mut sets[set as usize].end;
            elements[*end as usize] = element as u32;
            position[element] = *end;
            *end += 1;
        }
        Partition { elements, position, set_of, sets, touched: Vec::new() }
    }

    fn members(&self, set: usize) -> &[u32] {
        &self.elements[self.sets[set].start as usize..self.sets[set].end as usize]
    }

    /// Marks an element that is not yet marked.
    fn mark(&mut self, element: u32) {
        let number = self.set_of[element as usize];
        let set = &mut self.sets[number as usize];
        if set.marked_end == set.start {
            self.touched.push(number);
        }
        let (from, to) = (self.position[element as usize], set.marked_end);
        self.position[self.elements[to as usize] as usize] = from;
        self.position[element as usize] = to;
        self.elements.swap(from as usize, to as usize);
        set.marked_end += 1;
    }

    /// Parts the marked elements from the others. The smaller part becomes a new set.
    fn split(&mut self) {
        while let Some(number) = self.touched.pop() {
            let Set { start, marked_end, end } = self.sets[number as usize];
            let marked = Set { start, marked_end: start, end: marked_end };
            let unmarked = Set { start: marked_end, marked_end, end };
            let (small, large) =
                if marked_end - start <= end - marked_end { (marked, unmarked) } else { (unmarked, marked) };
            self.sets[number as usize] = large;
            if small.start < small.end {
                for &element in &self.elements[small.start as usize..small.end as usize] {
                    self.set_of[element as usize] = self.sets.len() as u32;
                }
                self.sets.push(small);
            }
        }
    }
}

/// Splits `rough`, which never parts equivalent states, into the classes of equivalent states.
pub(super) fn refine(fst: &Fst, reachable: &[StateId], rough: &Classes) -> Classes {
    let mut index_of = vec![0; fst.state_count()];
    for (index, &state) in reachable.iter().enumerate() {
        index_of[state as usize] = index as u32;
    }
    let mut incoming: Vec<(u32, u32, (u64, u32))> = Vec::new();
    for (source, &state) in reachable.iter().enumerate() {
        incoming.extend(fst.arcs(state).iter().map(|arc| (index_of[arc.target as usize], source as u32, arc.label())));
    }
    incoming.sort_unstable_by_key(|arc| arc.0);
    let mut first_incoming = vec![0u32; reachable.len() + 1];
    incoming.iter().for_each(|arc| first_incoming[arc.0 as usize + 1] += 1);
    for index in 0..reachable.len() {
        first_incoming[index + 1] += first_incoming[index];
    }

    let start_key = |&state: &StateId| (rough.of_state[state as usize], fst.final_weight(state).to_bits());
    let mut blocks = Partition::by_key(reachable.iter().map(start_key));
    let mut cords = Partition::by_key(incoming.iter().map(|arc| arc.2));
    let mut block = 1;
    let mut cord = 0;
    while cord < cords.sets.len() {
        for &arc in cords.members(cord) {
            blocks.mark(incoming[arc as usize].1);
        }
        blocks.split();
        cord += 1;
        while block < blocks.sets.len() {
            for &state in blocks.members(block) {
                (first_incoming[state as usize]..first_incoming[state as usize + 1]).for_each(|arc| cords.mark(arc));
            }
            cords.split();
            block += 1;
        }
    }
    let of_state = index_of.iter().map(|&index| blocks.set_of[index as usize]).collect();
    Classes { of_state, count: blocks.sets.len() }
}

/// The classes of the reachable states, numbered from 0.
pub(super) struct Classes {
    pub of_state: Vec<u32>,
    pub count: usize,
}
