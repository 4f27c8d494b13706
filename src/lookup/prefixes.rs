//! Finds the beginnings of a text that are words of the model. Each place is visited once, so the time is polynomial.

use hashbrown::HashSet;

use crate::Error;
use crate::model::binary::{ACCEPT, END, Table};
use crate::support::interner::SliceInterner;

/// Most searches end sooner than this, and never pay for noting where they have been.
const STEPS_UNCHECKED: usize = 200;
const MAX_PLACES: usize = 4_000_000;

/// A node, an offset in the text, and the number of the flag values.
type Place = (u32, usize, u32);

pub(crate) struct Prefixes<'m> {
    table: Table<'m>,
    pending: Vec<Place>,
    visited: HashSet<Place>,
    settings: SliceInterner<i32>,
    values: Vec<i32>,
    /// The lengths of the words that the last text began with, in rising order.
    pub lengths: Vec<usize>,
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
        }
    }

    /// Fills `lengths`.
    pub fn search(&mut self, text: &str) -> Result<(), Error> {
        self.explore(text)?;
        self.lengths.sort_unstable();
        self.lengths.dedup();
        Ok(())
    }

    #[inline(always)]
    fn explore(&mut self, text: &str) -> Result<(), Error> {
        self.lengths.clear();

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
                let Some(()) = self.expand(text, place) else { return Err(Error::Damaged) };
            }
        }
        Ok(())
    }

    /// The codes that may come in each of the next three places, as guards take them.
    #[inline(always)]
    fn ahead(&self, mut rest: &str) -> [u64; 3] {
        std::array::from_fn(|_| {
            let Some((code, length)) = self.table.letters.first(rest) else { return u64::MAX };
            rest = &rest[length..];
            1u64.wrapping_shl(code) | 1 << END
        })
    }

    #[inline(always)]
    fn expand(&mut self, text: &str, (offset, at, setting): Place) -> Option<()> {
        let table = &self.table;
        let node = table.node(offset)?;
        let next = table.letters.first(&text[at..]);

        let reading = match next {
            Some((code, _)) => table.reading(&node, code)?,
            None => 0..0,
        };
        let ending = table.reading(&node, END)?;
        if node.silent == 0 && reading.is_empty() && ending.is_empty() {
            return Some(());
        }
        let [first, second, third] = self.ahead(&text[at..]);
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
