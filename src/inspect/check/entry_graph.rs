//! Which entries of a lexicon lie on a path from its root to the end of a word, under some condition.
//!
//! The graph is the product of the continuation classes with the states of the condition: flag values, or the states
//! of an automaton. It is searched forwards and then backwards, in time linear in its edges.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use crate::automaton::Continuation;

/// Past so many tries of an entry, a lexicon gets the benefit of the doubt.
const MOST_TRIES: usize = 6_000_000;
const MOST_PLACES: usize = 300_000;

/// What a word must keep to as it goes through the entries. Its first state is 0.
pub trait Condition {
    /// Adds the states that the entry with this number can lead to.
    fn step(&mut self, state: u32, entry: usize, targets: &mut Vec<u32>);
    fn may_end(&self, state: u32) -> bool;
}

/// The entries of all classes, numbered.
pub struct Links {
    pub root: u32,
    /// The numbers of the entries of each class.
    pub classes: Vec<Vec<usize>>,
    /// What follows each entry.
    pub next: Vec<Continuation>,
}

#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
    entry: u32,
}

pub struct EntryGraph {
    /// For each place, the edge by which it is reached soonest; `None` for the root.
    ways_in: Vec<Option<Edge>>,
    /// Likewise the first edge of its shortest way to an end.
    ways_out: Vec<Option<Edge>>,
    /// For each entry, one of its edges that lies on a whole word.
    uses: Vec<Option<Edge>>,
}

impl EntryGraph {
    /// `None` if it is too large.
    pub fn new(links: &Links, condition: &mut impl Condition) -> Option<EntryGraph> {
        let mut places: IndexSet<_, DefaultHashBuilder> =
            [(Continuation::Lexicon(links.root), 0)].into_iter().collect();
        let (mut edges, mut ways_in, mut ends) = (Vec::new(), vec![None], Vec::new());
        let (mut from, mut tries, mut targets) = (0, 0, Vec::new());
        while let Some(&(class, state)) = places.get_index(from as usize) {
            let entries = match class {
                Continuation::Lexicon(class) => links.classes.get(class as usize).map_or(&[][..], Vec::as_slice),
                Continuation::End => &[],
            };
            ends.extend((class == Continuation::End && condition.may_end(state)).then_some(from));
            tries += entries.len();
            if tries.max(edges.len()) > MOST_TRIES || places.len() > MOST_PLACES {
                return None;
            }
            for &entry in entries {
                condition.step(state, entry, &mut targets);
                for target in targets.drain(..) {
                    let (to, is_new) = places.insert_full((links.next[entry], target));
                    let edge = Edge { from, to: to as u32, entry: entry as u32 };
                    ways_in.extend(is_new.then_some(Some(edge)));
                    edges.push(edge);
                }
            }
            from += 1;
        }

        edges.sort_unstable_by_key(|edge| edge.to);
        let mut graph = EntryGraph { ways_out: vec![None; places.len()], uses: vec![None; links.next.len()], ways_in };
        let mut is_queued = vec![false; places.len()];
        let mut queue = std::collections::VecDeque::from(ends);
        while let Some(place) = queue.pop_front() {
            for &edge in
                edges[edges.partition_point(|edge| edge.to < place)..].iter().take_while(|edge| edge.to == place)
            {
                // Places are numbered by their distance from the root, so this keeps the words short.
                let known = &mut graph.uses[edge.entry as usize];
                *known = Some(known.filter(|known| known.from <= edge.from).unwrap_or(edge));
                if !std::mem::replace(&mut is_queued[edge.from as usize], true) {
                    graph.ways_out[edge.from as usize] = Some(edge);
                    queue.push_back(edge.from);
                }
            }
        }
        Some(graph)
    }

    pub fn is_used(&self, entry: usize) -> bool {
        self.uses[entry].is_some()
    }

    /// The entries of a short word that has this one.
    pub fn word_with(&self, entry: usize) -> Vec<usize> {
        let own = self.uses[entry];
        let mut edges: Vec<Edge> = std::iter::successors(own, |edge| self.ways_in[edge.from as usize]).collect();
        edges.reverse();
        edges.extend(std::iter::successors(own, |edge| self.ways_out[edge.to as usize]).skip(1));
        edges.iter().map(|edge| edge.entry as usize).collect()
    }
}
