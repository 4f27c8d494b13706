//! Lookup that no loop and no ambiguity can slow down.
//!
//! All places that the word can reach (a node, a position and the flag values) are listed once. A* search with exact
//! distances (Mohri and Riley 2002) then spells the distinct answers, lightest first, and meets no dead end.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use hashbrown::{HashMap, HashSet};

use super::Answers;
use super::cursor::{Ahead, Cursor, Walker};
use super::input::Input;
use crate::model::binary::Table;
use crate::support::components::strong_components;
use crate::support::interner::SliceInterner;

/// How many answers a word may have, unless the user says otherwise.
pub const USUAL_LIMIT: usize = 10_000;
/// How many answers are listed when a loop gives infinitely many, unless the limit on answers has been raised.
const ANSWERS_OF_A_LOOP: usize = 32;
/// The most edges of a lattice, and steps of its search, before the answers count as cut.
const MAX_WORK: usize = 4_000_000;

struct Edge<'a> {
    source: u32,
    target: u32,
    weight: f32,
    /// The weight that orders the search.
    rank: f32,
    /// The copied input, and the action's own text.
    text: [&'a [u8]; 2],
}

/// Place 0 is the start and place 1 the end.
struct Lattice<'a> {
    edges: Vec<Edge<'a>>,
    first_edge: Vec<usize>,
    is_whole: bool,
}

/// A weight, then a length in bytes: the order in which answers are wanted.
type Cost = (f64, u64);

/// Where a path stands in the table and in the word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    cursor: Cursor,
    position: usize,
}

impl<'a> Lattice<'a> {
    fn new(table: &Table<'a>, word: &'a str, input: &Input) -> Option<Self> {
        let mut walker = Walker::new(*table);
        let mut places = SliceInterner::default();
        places.intern(&[Place { cursor: walker.start(), position: 0 }]);
        places.intern(&[]);
        let mut lattice = Lattice { edges: Vec::new(), first_edge: vec![0], is_whole: true };
        let mut work = 0;
        let mut taken = Vec::new();
        while lattice.first_edge.len() <= places.len() as usize {
            let source = lattice.first_edge.len() as u32 - 1;
            lattice.is_whole &= work < MAX_WORK;
            if let &[Place { cursor, position }] = places.get(source)
                && lattice.is_whole
            {
                let code = |at: usize| input.symbols.get(at).map(|&(code, _)| code);
                let ways =
                    [(walker.silent(cursor)?, position), (walker.reading(cursor, code(position)?)?, position + 1)];
                for (steps, position) in ways {
                    // Each step may make a new state of the flags.
                    work += steps.count() * (1 + table.feature_count / 64);
                    let ahead = Ahead { first: Ahead::bit(code(position)?), second: Ahead::bit(code(position + 1)?) };
                    walker.take_all(steps, ahead, |action, cursor| taken.push((action, Place { cursor, position })))?;
                }
            }
            for (action, place) in taken.drain(..) {
                let target = if place.cursor.is_accepted() { 1 } else { places.intern(&[place]) };
                let action = table.action(action).filter(|action| action.weight.is_finite())?;
                let copied = if action.copies_input { input.text_before(word, place.position)? } else { &[] };
                let text = [copied, action.text()];
                lattice.edges.push(Edge { source, target, weight: action.weight, rank: action.weight, text });
            }
            lattice.first_edge.push(lattice.edges.len());
        }
        Some(lattice)
    }

    fn edges_from(&self, place: u32) -> &[Edge<'a>] {
        &self.edges[self.first_edge[place as usize]..self.first_edge[place as usize + 1]]
    }

    /// The least cost from each place to the end. Components are settled one by one, those nearest the end first.
    /// `None` if a loop of negative weight leaves no least cost.
    fn remaining_costs(&self, components: &[u32]) -> Option<Vec<Option<Cost>>> {
        let mut incoming: Vec<&Edge> = self.edges.iter().collect();
        incoming.sort_unstable_by_key(|edge| edge.target);
        let mut order: Vec<u32> = (0..components.len() as u32).collect();
        order.sort_by_key(|&place| components[place as usize]);
        let mut remaining: Vec<Option<Cost>> = vec![None; components.len()];
        remaining[1] = Some((0.0, 0));
        for members in order.chunk_by(|&a, &b| components[a as usize] == components[b as usize]) {
            let mut queue: VecDeque<u32> = members.iter().copied().collect();
            let mut improvements = (members.len() * members.len()).min(MAX_WORK) + 64 * members.len();
            while let Some(place) = queue.pop_front() {
                let Some(onward) = remaining[place as usize] else { continue };
                for edge in incoming[incoming.partition_point(|edge| edge.target < place)..]
                    .iter()
                    .take_while(|edge| edge.target == place)
                {
                    let cost = plus(onward, edge);
                    let known = &mut remaining[edge.source as usize];
                    let is_inside = components[edge.source as usize] == components[place as usize];
                    if known.is_none_or(|known| cost < known) {
                        *known = Some(cost);
                        improvements = improvements.checked_sub(usize::from(is_inside))?;
                        queue.extend(is_inside.then_some(edge.source));
                    }
                }
            }
        }
        Some(remaining)
    }
}

fn plus(cost: Cost, edge: &Edge) -> Cost {
    (cost.0 + f64::from(edge.rank), cost.1 + (edge.text[0].len() + edge.text[1].len()) as u64)
}

/// A path from the start, known by where it is and what it has written.
struct Partial {
    estimate: Cost,
    serial: usize,
    cost: Cost,
    weight: f32,
    place: u32,
    prefix: u32,
}

impl Ord for Partial {
    /// The greatest has the least estimate. Of equals it is the newest, so that the search heads for the end.
    fn cmp(&self, other: &Self) -> Ordering {
        let by_weight = other.estimate.0.total_cmp(&self.estimate.0);
        by_weight.then(other.estimate.1.cmp(&self.estimate.1)).then(self.serial.cmp(&other.serial))
    }
}

impl PartialOrd for Partial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Partial {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl Eq for Partial {}

/// What has been written, as a trie over bytes, so that equal texts have one number. 0 is the empty text.
#[derive(Default)]
struct WrittenTexts {
    numbers: HashMap<(u32, u8), u32>,
    links: Vec<(u32, u8)>,
}

impl WrittenTexts {
    fn extended(&mut self, prefix: u32, byte: u8) -> u32 {
        *self.numbers.entry((prefix, byte)).or_insert_with(|| {
            self.links.push((prefix, byte));
            self.links.len() as u32
        })
    }

    fn write(&self, mut prefix: u32, output: &mut Vec<u8>) {
        let start = output.len();
        while let Some(&(shorter, byte)) = prefix.checked_sub(1).map(|index| &self.links[index as usize]) {
            output.push(byte);
            prefix = shorter;
        }
        output[start..].reverse();
    }
}

/// `None` if the model is damaged.
pub fn run(table: &Table, word: &str, input: &Input, mut limit: usize, answers: &mut Answers) -> Option<()> {
    let mut lattice = Lattice::new(table, word, input)?;
    let components = strong_components(lattice.first_edge.len() - 1, |place| {
        lattice.edges_from(place).iter().map(|edge| edge.target)
    });
    let remaining = lattice.remaining_costs(&components).or_else(|| {
        // No answer is the lightest, so the shortest are listed.
        lattice.edges.iter_mut().for_each(|edge| edge.rank = 0.0);
        lattice.remaining_costs(&components)
    })?;
    let writes_in_a_loop = |edge: &Edge| {
        components[edge.source as usize] == components[edge.target as usize]
            && remaining[edge.source as usize].is_some()
            && plus((0.0, 0), edge).1 > 0
    };
    if limit == USUAL_LIMIT && lattice.edges.iter().any(writes_in_a_loop) {
        limit = ANSWERS_OF_A_LOOP;
    }

    let mut prefixes = WrittenTexts::default();
    let mut visited = HashSet::new();
    let mut work = 0;
    let mut queue =
        BinaryHeap::from([Partial { estimate: (0.0, 0), serial: 0, cost: (0.0, 0), weight: 0.0, place: 0, prefix: 0 }]);
    answers.is_cut = !lattice.is_whole;
    while let Some(Partial { cost, weight, place, prefix, .. }) = queue.pop() {
        if !visited.insert((place, prefix)) {
            continue;
        }
        if (place == 1 && answers.len() == limit) || work > MAX_WORK.max(400 * limit) {
            answers.is_cut = true;
            break;
        }
        if place == 1 {
            prefixes.write(prefix, &mut answers.text);
            answers.end_answer(weight);
            work += cost.1 as usize / 16;
        }
        for edge in lattice.edges_from(place) {
            let Some(onward) = remaining[edge.target as usize] else { continue };
            let prefix = edge.text.into_iter().flatten().fold(prefix, |prefix, &byte| prefixes.extended(prefix, byte));
            let cost = plus(cost, edge);
            work += 1 + edge.text[1].len() / 4;
            queue.push(Partial {
                estimate: (cost.0 + onward.0, cost.1 + onward.1),
                serial: work,
                cost,
                weight: weight + edge.weight,
                place: edge.target,
                prefix,
            });
        }
    }
    Some(())
}
