//! Finds the words of a table that an automaton of slips reads, cheapest first.
//!
//! It is Dijkstra's search of their product, with a queue of one bucket for each cost (Dial 1969). A path that may make
//! no more edits goes on only where the table's guards admit the next two letters, and that ends most of them at once.

use hashbrown::HashSet;

use super::slips::{Cost, Slips};
use crate::lookup::{Ahead, Cursor, Walker};
use crate::model::binary::END;

/// The search gives up after so many, with what it has.
const MOST_PLACES: usize = 400_000;
/// A node that reads so many symbols and leads back to itself is in a pattern, as for addresses, and in no word.
const FEWEST_OF_A_PATTERN: usize = 10;

/// A path so far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    cursor: Cursor,
    state: u32,
    edits_left: u8,
    /// Of the codes that it has read.
    hash: u64,
}

/// The last code of a path, where that led, and the number of the spelling before that. Number 0 is the empty one.
struct Spelling {
    before: u32,
    code: u32,
    cursor: Cursor,
}

pub struct Search<'a> {
    walker: Walker<'a>,
    slips: &'a Slips<'a>,
    /// By cost, each with the number of its spelling.
    queue: Vec<Vec<(Place, u32)>>,
    cost: usize,
    seen: HashSet<Place>,
    spellings: Vec<Spelling>,
    /// Nothing costlier is looked at.
    pub bound: usize,
    /// Scratch space for the codes of a node, and for the ends of some steps.
    codes: Vec<u32>,
    ends: Vec<Cursor>,
}

impl<'a> Search<'a> {
    pub fn new(mut walker: Walker<'a>, slips: &'a Slips<'a>, most_edits: u8, bound: usize) -> Search<'a> {
        let start = Place { cursor: walker.start(), state: 0, edits_left: most_edits, hash: 0 };
        Search {
            walker,
            slips,
            queue: vec![vec![(start, 0)]],
            cost: 0,
            seen: HashSet::new(),
            spellings: vec![Spelling { before: 0, code: 0, cursor: start.cursor }],
            bound,
            codes: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// The codes of the next word, and its cost. A word may come again at a higher cost. `None` if the table is damaged.
    pub fn next_word(&mut self) -> Option<Option<(Vec<u32>, usize)>> {
        while self.cost < self.queue.len() && self.cost <= self.bound && self.seen.len() < MOST_PLACES {
            match self.queue[self.cost].pop() {
                None => self.cost += 1,
                Some((place, _)) if !self.seen.insert(place) => {}
                Some((place, spelling)) if place.cursor.is_accepted() => {
                    if let Some(codes) = self.word_spelt(spelling)? {
                        return Some(Some((codes, self.cost)));
                    }
                }
                Some((place, spelling)) => self.go_on(place, spelling)?,
            }
        }
        Some(None)
    }

    /// Without the last code, which is the end of the word. `Some(None)` if the path goes through a pattern.
    fn word_spelt(&mut self, last: u32) -> Option<Option<Vec<u32>>> {
        let mut codes = Vec::new();
        let mut number = self.spellings[last as usize].before;
        while number > 0 {
            let Spelling { before, code, cursor } = self.spellings[number as usize];
            if self.is_in_pattern(cursor)? {
                return Some(None);
            }
            codes.push(code);
            number = before;
        }
        codes.reverse();
        Some(Some(codes))
    }

    fn ahead(&self, state: u32, edits_left: u8) -> Ahead {
        if edits_left == 0 { self.slips.states[state as usize].without_edits } else { Ahead::ANY }
    }

    fn enqueue(&mut self, place: Place, spelling: u32, added: Cost) {
        let cost = self.cost + usize::from(added);
        if cost <= self.bound {
            self.queue.resize_with(self.queue.len().max(cost + 1), Vec::new);
            self.queue[cost].push((place, spelling));
        }
    }

    fn go_on(&mut self, place: Place, spelling: u32) -> Option<()> {
        let (silent, ahead) = (self.walker.silent(place.cursor)?, self.ahead(place.state, place.edits_left));
        self.walker
            .take_all(silent, ahead, |_, cursor| self.queue[self.cost].push((Place { cursor, ..place }, spelling)))?;

        let state = &self.slips.states[place.state as usize];
        for arc in &state.arcs {
            let Some(edits_left) = place.edits_left.checked_sub(arc.is_edit.into()) else { continue };
            let next = Place { state: arc.to, edits_left, ..place };
            match arc.code {
                Some(code) => self.read(code, next, spelling, arc.cost)?,
                None => self.enqueue(next, spelling, arc.cost),
            }
        }
        let Some(edits_left) = place.edits_left.checked_sub(1) else { return Some(()) };
        let mut codes = std::mem::take(&mut self.codes);
        codes.clear();
        self.walker.for_each_code(place.cursor, |code| codes.push(code))?;
        codes.dedup();
        for &code in &codes {
            let Some(surcharge) = self.slips.surcharge(place.state, code) else { continue };
            for &(to, cost) in &state.wild_arcs {
                self.read(code, Place { state: to, edits_left, ..place }, spelling, cost + surcharge)?;
            }
        }
        self.codes = codes;
        Some(())
    }

    /// `next` is where the slips go on, with the cursor from which `code` is read.
    #[inline]
    fn read(&mut self, code: u32, next: Place, before: u32, added: Cost) -> Option<()> {
        let steps = self.walker.reading(next.cursor, code)?;
        if steps.count() == 0 || self.cost + usize::from(added) > self.bound {
            return Some(());
        }
        let ahead = if code == END { Ahead::ANY } else { self.ahead(next.state, next.edits_left) };
        self.walker.take_all(steps, ahead, |_, cursor| self.ends.push(cursor))?;
        while let Some(cursor) = self.ends.pop() {
            if cursor == next.cursor && self.is_in_pattern(cursor)? {
                continue;
            }
            let hash = (next.hash.rotate_left(29) ^ (u64::from(code) + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            self.spellings.push(Spelling { before, code, cursor });
            self.enqueue(Place { cursor, hash, ..next }, self.spellings.len() as u32 - 1, added);
        }
        Some(())
    }

    fn is_in_pattern(&mut self, cursor: Cursor) -> Option<bool> {
        let (mut codes, mut loops) = (Vec::new(), 0);
        self.walker.for_each_code(cursor, |code| codes.push(code))?;
        codes.dedup();
        if codes.len() < FEWEST_OF_A_PATTERN {
            return Some(false);
        }
        for code in codes {
            let steps = self.walker.reading(cursor, code)?;
            self.walker.take_all(steps, Ahead::ANY, |_, end| loops += usize::from(end == cursor))?;
        }
        Some(loops >= FEWEST_OF_A_PATTERN)
    }
}
