//! Finds the beginnings of a text that are words of the model. Each place is visited once, so the time is polynomial.

use hashbrown::HashSet;

use crate::Error;
use crate::binary::{ACCEPT, END, Table};
use crate::support::interner::SliceInterner;

/// Most searches end sooner than this, and never pay for noting where they have been.
const STEPS_UNCHECKED: usize = 200;
const MAX_PLACES: usize = 4_000_000;

/// A node, an offset in the text, and the number of the flag values.
type Place = (u32, usize, u32);

#[derive(Clone, Copy, PartialEq)]
enum Sought {
    Words,
    /// Only how far some path reads.
    Reach,
}

pub(crate) struct Prefixes<'m> {
    table: Table<'m>,
    pending: Vec<Place>,
    visited: HashSet<Place>,
    settings: SliceInterner<i32>,
    values: Vec<i32>,
    /// The lengths of the words that the last text began with, in rising order.
    pub lengths: Vec<usize>,
    /// Whether some path read all of the last text.
    has_read_all: bool,
}

impl<'m> Prefixes<'m> {
    pub fn new(table: Table<'m>) -> Self {
        Prefixes {
            table,
            pending: Vec::new(),
            visited: HashSet::new(),
            settings: SliceInterner::default(),
            values: Vec::new(),
            lengths: Vec::new(),
            has_read_all: false,
        }
    }

    /// Fills `lengths`.
    pub fn search(&mut self, text: &str) -> Result<(), Error> {
        self.explore(text, Sought::Words)?;
        self.lengths.sort_unstable();
        self.lengths.dedup();
        Ok(())
    }

    /// Whether some path reads the whole of `text`.
    pub fn reads_all(&mut self, text: &str) -> Result<bool, Error> {
        self.explore(text, Sought::Reach)?;
        Ok(self.has_read_all)
    }

    #[inline(always)]
    fn explore(&mut self, text: &str, sought: Sought) -> Result<(), Error> {
        self.lengths.clear();
        self.has_read_all = false;
        if !self.visited.is_empty() {
            self.visited = HashSet::new();
        }
        if !(1..10_000).contains(&self.settings.len()) {
            self.settings = SliceInterner::default();
            self.settings.intern(&vec![0; self.table.feature_count]);
        }
        self.pending.clear();
        self.pending.push((self.table.root, 0, 0));
        let mut steps = 0;
        while let Some(place) = self.pending.pop().filter(|_| steps < MAX_PLACES) {
            steps += 1;
            if steps < STEPS_UNCHECKED || self.visited.insert(place) {
                let place = if sought == Sought::Reach { self.past_only_ways(text, place) } else { place };
                let Some(()) = self.expand(text, place, sought) else { return Err(Error::Damaged) };
            }
        }
        Ok(())
    }

    /// The codes that may come in each of the next three places, as guards take them.
    #[inline(always)]
    fn ahead(&self, mut rest: &str, sought: Sought) -> [u64; 3] {
        let ending = if sought == Sought::Reach { 0 } else { 1 << END };
        std::array::from_fn(|_| {
            let Some((code, length)) = self.table.letters.first(rest) else { return u64::MAX };
            rest = &rest[length..];
            1u64.wrapping_shl(code) | ending
        })
    }

    /// Reads on while there is no choice, and passes over the words that end on the way.
    #[inline]
    fn past_only_ways(&self, text: &str, (mut offset, mut at, setting): Place) -> Place {
        while let Some((code, length)) = self.table.letters.first(&text[at..])
            && let Some(record) = self.table.only_way_on(offset, code)
        {
            (offset, at) = (self.table.target(record), at + length);
        }
        (offset, at, setting)
    }

    #[inline(always)]
    fn expand(&mut self, text: &str, (offset, at, setting): Place, sought: Sought) -> Option<()> {
        let table = &self.table;
        let node = table.node(offset)?;
        let next = table.letters.first(&text[at..]);
        self.has_read_all |= next.is_none();
        let reading = match next {
            Some((code, _)) => table.reading(&node, code)?,
            None => 0..0,
        };
        let ending = if sought == Sought::Reach { 0..0 } else { table.reading(&node, END)? };
        if node.silent == 0 && reading.is_empty() && ending.is_empty() {
            return Some(());
        }
        let [first, second, third] = self.ahead(&text[at..], sought);
        for number in (0..node.silent).chain(ending).chain(reading) {
            let record = table.record(&node, number)?;
            let (firsts, seconds) = if number < node.silent { (first, second) } else { (second, third) };
            if table.target(record) != ACCEPT && !table.admits_some(record, firsts, seconds)? {
                continue;
            }
            let action = table.action_number(record);
            let mut setting = setting;
            if table.has_flags(action) {
                self.values.clear();
                self.values.extend_from_slice(self.settings.get(setting));
                if !table.run_flags(action, &mut self.values, |_, _| {})? {
                    continue;
                }
                setting = self.settings.intern(&self.values);
            }
            match table.target(record) {
                ACCEPT => self.lengths.push(at),
                target if number < node.silent => self.pending.push((target, at, setting)),
                target => self.pending.push((target, at + next?.1, setting)),
            }
        }
        Some(())
    }
}
