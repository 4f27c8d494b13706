//! Finds the words that a text begins with, perhaps where a capital may stand for a small letter.

use super::cursor::{Ahead, Cursor, Walker};
use super::folds::{Folds, small_before};
use super::matcher::{Effort, Matcher, Move, Path, Walk};
use crate::Error;
use crate::model::binary::{END, Letters, Table};
use crate::support::casing::Casing;

const MOST_PLACES: usize = 4_000_000;
/// A model that takes every letter in both cases has exponentially many spellings of a word in capitals.
const MOST_PLACES_IN_ANY_CASE: usize = 20_000;
/// In characters, of one that is matched in another case.
const LONGEST_SYMBOL: usize = 8;

/// The start of a text, as some path has read it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Beginning {
    bytes: u32,
    characters: u32,
    pub folds: Folds,
}

impl Beginning {
    /// In bytes.
    pub fn length(&self) -> usize {
        self.bytes as usize
    }
}

pub struct Prefixes<'m> {
    walker: Walker<'m>,
    walk: Walk<Beginning>,
    /// The words that the last text began with, shortest first.
    pub found: Vec<Beginning>,
    /// How many bytes of the last text some path read. Nothing after the first space from there on was looked at.
    pub reach: usize,
}

impl<'m> Prefixes<'m> {
    pub fn new(table: Table<'m>) -> Self {
        Prefixes { walker: Walker::new(table), walk: Walk::default(), found: Vec::new(), reach: 0 }
    }

    /// Fills `found` and `reach`. Without a casing, letters match only themselves.
    pub fn search(&mut self, text: &str, casing: Option<Casing>) -> Result<(), Error> {
        self.found.clear();
        let letters = self.walker.table.letters;
        let mut matcher = PrefixMatcher { text, letters, casing, found: &mut self.found, reach: 0 };
        let steps = if casing.is_some() { MOST_PLACES_IN_ANY_CASE } else { MOST_PLACES };
        self.walk.run(&mut self.walker, &mut matcher, Effort::EachPlace { steps }).ok_or(Error::Damaged)?;
        self.reach = matcher.reach;
        if self.found.len() > 1 {
            self.found.sort_unstable();
            self.found.dedup();
        }
        Ok(())
    }
}

struct PrefixMatcher<'a> {
    text: &'a str,
    letters: Letters<'a>,
    casing: Option<Casing>,
    found: &'a mut Vec<Beginning>,
    reach: usize,
}

impl PrefixMatcher<'_> {
    /// As `moves`, where a capital, a long symbol or a letter outside ASCII may come next.
    fn any_moves(&self, state: Beginning) -> [Option<Move<Beginning>>; 2] {
        let rest = &self.text[state.length()..];
        let Some((code, length)) = self.letters.first(rest) else { return [None; 2] };
        let written = Move { code, to: after(state, &rest[..length]) };
        let in_lower_case = |casing| {
            let mut letters = rest.chars();
            let first = letters.next().filter(|first| !first.is_ascii_lowercase())?;
            let small = Some(small_before(casing, first, letters.as_str())).filter(|&small| small != first)?;
            let (code, read) = self.folded(casing, small, rest)?;
            let to = Some(after(state, read)).filter(|to| to.characters <= Folds::CAPACITY)?;
            let folds = Folds(state.folds.0 | Folds::all(read, casing).0 << state.characters);
            Some(Move { code, to: Beginning { folds, ..to } })
        };
        [Some(written), self.casing.and_then(in_lower_case)]
    }

    /// The symbol that `rest` begins with in lower case, which is `small`, and the part of `rest` that it stands for.
    fn folded<'t>(&self, casing: Casing, small: char, rest: &'t str) -> Option<(u32, &'t str)> {
        let (code, characters) = if self.letters.begins_multichar(small) {
            let lower: String = rest.chars().take(LONGEST_SYMBOL).map(|letter| casing.small(letter)).collect();
            let (code, length) = self.letters.first(&lower)?;
            (code, lower[..length].chars().count())
        } else {
            (self.letters.reads(small).then(|| self.letters.code_of(small))?, 1)
        };
        Some((code, &rest[..rest.chars().take(characters).map(char::len_utf8).sum()]))
    }
}

#[inline(always)]
fn after(from: Beginning, read: &str) -> Beginning {
    let characters = if read.len() == 1 { 1 } else { read.chars().count() as u32 };
    Beginning { bytes: from.bytes + read.len() as u32, characters: from.characters + characters, ..from }
}

impl Matcher for PrefixMatcher<'_> {
    type State = Beginning;

    #[inline(always)]
    fn moves(&self, state: Beginning) -> [Option<Move<Beginning>>; 2] {
        if let Some(&byte) = self.text.as_bytes().get(state.length())
            && let Some(code) = self.letters.plain_code(byte).filter(|_| !byte.is_ascii_uppercase())
        {
            let to = Beginning { bytes: state.bytes + 1, characters: state.characters + 1, ..state };
            return [Some(Move { code, to }), None];
        }
        self.any_moves(state)
    }

    #[inline(always)]
    fn ahead(&self, state: Beginning) -> Ahead {
        let bits = |moves: [Option<Move<Beginning>>; 2]| match moves {
            [None, _] => u64::MAX,
            moves => moves.iter().flatten().fold(Ahead::bit(END), |bits, next| bits | Ahead::bit(next.code)),
        };
        let moves = self.moves(state);
        // Looking past a space would make `reach` say too little.
        let second = match moves {
            [Some(only), None] if !self.text[state.length()..].starts_with(' ') => bits(self.moves(only.to)),
            _ => u64::MAX,
        };
        Ahead { first: bits(moves), second }
    }

    fn may_end(&self, _: Beginning) -> bool {
        true
    }

    fn position(&self, state: Beginning) -> u32 {
        state.characters
    }

    #[inline]
    fn arrive(&mut self, _: &Walker, _: Cursor, state: Beginning) -> Option<()> {
        self.reach = self.reach.max(state.length());
        Some(())
    }

    fn accept(&mut self, _: &Walker, state: Beginning, _: &Path) -> Option<()> {
        if self.found.last() != Some(&state) {
            self.found.push(state);
        }
        Some(())
    }
}
