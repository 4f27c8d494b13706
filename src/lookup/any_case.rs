//! Finds the words that a text begins with, where a capital may stand for a small letter: `MCLUMA` is `McLuma`.
//!
//! As in `prefixes`, each place is visited once. A place also knows which letters were taken for others, so that the
//! model's own spelling of each word can be looked up afterwards.

use hashbrown::HashSet;

use crate::Error;
use crate::model::binary::{ACCEPT, END, Record, Table};
use crate::support::interner::SliceInterner;

/// Most searches end sooner than this, and never pay for noting where they have been.
const STEPS_UNCHECKED: usize = 400;
/// A model that takes every letter in both cases has exponentially many spellings of a word in capitals.
const MAX_PLACES: usize = 20_000;
/// In characters.
const LONGEST_SYMBOL: usize = 8;

/// The other character that a model may have for one of the text; or else that one itself.
pub type Fold = fn(char) -> char;

/// A word at the start of a text.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Beginning {
    pub length: usize,
    /// A bit for each byte of the text that was folded. Later bytes are taken as they stand.
    folded: u128,
}

impl Beginning {
    pub fn is_folded(&self) -> bool {
        self.folded != 0
    }

    /// As the model has it.
    pub fn spelling(&self, text: &str, fold: Fold) -> impl Iterator<Item = char> {
        let is_folded = |at: usize| self.folded.checked_shr(at as u32).is_some_and(|bits| bits & 1 == 1);
        text[..self.length].char_indices().map(move |(at, letter)| if is_folded(at) { fold(letter) } else { letter })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    node: u32,
    /// The number of the flag values.
    setting: u32,
    read: Beginning,
}

/// A symbol that the text may go on with.
#[derive(Clone, Copy)]
struct Next {
    code: u32,
    bytes: usize,
}

/// What a search is for.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Beginnings,
    /// One path that reads all of the text. Guards rule out far more when no word may end on the way.
    WholeText,
}

impl Aim {
    /// The codes that a guard must admit one of.
    #[inline(always)]
    fn possible(self, [written, folded]: [Option<Next>; 2]) -> u64 {
        let bit = |next: Option<Next>| next.map_or(0, |next| 1u64.wrapping_shl(next.code));
        let end = u64::from(self == Aim::Beginnings) << END;
        if written.is_none() { u64::MAX } else { end | bit(written) | bit(folded) }
    }
}

pub struct AnyCase<'m> {
    table: Table<'m>,
    pub fold: Fold,
    pending: Vec<Place>,
    visited: HashSet<Place>,
    settings: SliceInterner<i32>,
    values: Vec<i32>,
    /// Those of the last text, shortest first.
    pub found: Vec<Beginning>,
    /// How many bytes of the last text some path read. Nothing after the first space from there on was looked at.
    pub reach: usize,
}

impl<'m> AnyCase<'m> {
    pub fn new(table: Table<'m>, fold: Fold) -> Self {
        AnyCase {
            table,
            fold,
            pending: Vec::new(),
            visited: HashSet::new(),
            settings: SliceInterner::default(),
            values: Vec::new(),
            found: Vec::new(),
            reach: 0,
        }
    }

    /// Fills `found` and `reach`.
    pub fn search(&mut self, text: &str) -> Result<(), Error> {
        self.walk(text, Aim::Beginnings)?;
        if self.found.len() > 1 {
            self.found.sort_unstable();
            self.found.dedup();
        }
        Ok(())
    }

    /// Whether some path reads all of `text`.
    pub fn begins_a_word(&mut self, text: &str) -> Result<bool, Error> {
        self.walk(text, Aim::WholeText)?;
        Ok(self.reach == text.len())
    }

    #[inline(always)]
    fn walk(&mut self, text: &str, aim: Aim) -> Result<(), Error> {
        self.found.clear();
        self.reach = 0;
        if !self.visited.is_empty() {
            self.visited = HashSet::new();
        }
        if !(1..10_000).contains(&self.settings.len()) {
            self.settings = SliceInterner::default();
            self.settings.intern(&vec![0; self.table.feature_count]);
        }
        self.pending.clear();
        self.pending.push(Place { node: self.table.root, setting: 0, read: Beginning::default() });
        let mut steps = 0;
        while let Some(place) = self.pending.pop().filter(|_| steps < MAX_PLACES) {
            steps += 1;
            if steps < STEPS_UNCHECKED || self.visited.insert(place) {
                let place = self.read_on(text, place, aim);
                self.reach = self.reach.max(place.read.length);
                if aim == Aim::WholeText && self.reach == text.len() {
                    break;
                }
                let Some(()) = self.expand(text, place, aim) else { return Err(Error::Damaged) };
            }
        }
        Ok(())
    }

    /// The symbol that `rest` begins with as it stands, and the one that it begins with when it is folded.
    #[inline(always)]
    fn next(&self, rest: &str) -> [Option<Next>; 2] {
        let Some((code, bytes)) = self.table.letters.first(rest) else { return [None; 2] };
        let may_fold = |first: &char| !first.is_ascii_lowercase() && (self.fold)(*first) != *first;
        [Some(Next { code, bytes }), rest.chars().next().filter(may_fold).and_then(|first| self.folded(first, rest))]
    }

    fn folded(&self, first: char, rest: &str) -> Option<Next> {
        let letters = &self.table.letters;
        let small = (self.fold)(first);
        if !letters.begins_multichar(small) {
            let (code, _) = letters.first(small.encode_utf8(&mut [0; 4])).filter(|_| letters.reads(small))?;
            return Some(Next { code, bytes: first.len_utf8() });
        }
        let folded: String = rest.chars().take(LONGEST_SYMBOL).map(self.fold).collect();
        let (code, length) = letters.first(&folded)?;
        Some(Next { code, bytes: rest.chars().take(folded[..length].chars().count()).map(char::len_utf8).sum() })
    }

    /// Most of a word leaves no choice, and goes through this small loop.
    #[inline(always)]
    fn read_on(&self, text: &str, mut place: Place, aim: Aim) -> Place {
        while let [Some(Next { code, bytes }), None] = self.next(&text[place.read.length..])
            && let Some(record) = self.table.only_way_on(place.node, code)
            && (aim == Aim::WholeText || !self.table.may_end(place.node))
            && self.table.target(record) != ACCEPT
        {
            place.node = self.table.target(record);
            place.read.length += bytes;
        }
        place
    }

    #[inline(always)]
    fn expand(&mut self, text: &str, place: Place, aim: Aim) -> Option<()> {
        let table = self.table;
        let node = table.node(place.node)?;
        let at = place.read.length;
        let [written, folded] = self.next(&text[at..]);
        let firsts = aim.possible([written, folded]);
        // Looking past a space would make `reach` say too little.
        let is_plain_letter = folded.is_none() && !text[at..].starts_with(' ');
        let seconds = match written {
            Some(next) if is_plain_letter => aim.possible(self.next(&text[at + next.bytes..])),
            _ => u64::MAX,
        };
        for number in 0..node.silent {
            let record = table.record(&node, number)?;
            if table.admits_some(record, firsts, seconds)? {
                self.follow(record, place)?;
            }
        }
        if aim == Aim::Beginnings {
            for number in table.reading(&node, END)? {
                self.follow(table.record(&node, number)?, place)?;
            }
        }
        if let Some(Next { code, bytes }) = folded.filter(|next| at + next.bytes < u128::BITS as usize) {
            let read = Beginning { length: at + bytes, folded: place.read.folded | ((1 << bytes) - 1) << at };
            let onward = if aim == Aim::WholeText { aim.possible(self.next(&text[read.length..])) } else { u64::MAX };
            for number in table.reading(&node, code)? {
                let record = table.record(&node, number)?;
                if table.admits_some(record, onward, u64::MAX)? {
                    self.follow(record, Place { read, ..place })?;
                }
            }
        }
        if let Some(Next { code, bytes }) = written {
            let read = Beginning { length: at + bytes, ..place.read };
            for number in table.reading(&node, code)? {
                let record = table.record(&node, number)?;
                if table.admits_some(record, seconds, u64::MAX)? {
                    self.follow(record, Place { read, ..place })?;
                }
            }
        }
        Some(())
    }

    /// `place` has read what the record reads, and is yet to move to its target.
    #[inline(always)]
    fn follow(&mut self, record: Record, mut place: Place) -> Option<()> {
        let action = self.table.action_number(record);
        if self.table.has_flags(action) {
            self.values.clear();
            self.values.extend_from_slice(self.settings.get(place.setting));
            if !self.table.run_flags(action, &mut self.values, |_, _| {})? {
                return Some(());
            }
            place.setting = self.settings.intern(&self.values);
        }
        match self.table.target(record) {
            ACCEPT if self.found.last() == Some(&place.read) => {}
            ACCEPT => self.found.push(place.read),
            node => self.pending.push(Place { node, ..place }),
        }
        Some(())
    }
}

#[cfg(all(test, feature = "compiler"))]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{Compiler, Direction};

    #[test]
    fn finds_each_word_whose_capitals_the_text_has() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut word =
            || -> String { (0..random.usize(1..5)).map(|_| ['a', 'A', 'ж', 'Ж'][random.usize(..4)]).collect() };
        let small = |letter: char| letter.to_lowercase().next().unwrap();
        for _ in 0..30 {
            let words: BTreeSet<String> = (0..20).map(|_| word()).collect();
            let list = Vec::from_iter(words.iter().cloned()).join("\n");
            let model = Compiler::new().source("a.txt", list).compile(["a.txt"]).unwrap().model;
            let mut search = AnyCase::new(model.table(Direction::Analyze), small);
            for text in (0..50).map(|_| word()) {
                let fits = |entry: &&String| {
                    entry.len() <= text.len() && entry.chars().zip(text.chars()).all(|(a, b)| a == b || a == small(b))
                };
                let goes_on = |entry: &String| {
                    entry.len() >= text.len() && entry.chars().zip(text.chars()).all(|(a, b)| a == b || a == small(b))
                };
                assert_eq!(search.begins_a_word(&text).unwrap(), words.iter().any(goes_on), "{text}");
                search.search(&text).unwrap();
                let found: BTreeSet<String> =
                    search.found.iter().map(|one| one.spelling(&text, small).collect()).collect();
                assert_eq!(found, words.iter().filter(fits).cloned().collect(), "{text}");
            }
        }
    }
}
