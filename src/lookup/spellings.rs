//! Looks a word up in all its letter cases, and notes what could follow it, in one walk.
//!
//! The text commands do this once for each distinct word, which is half of their time.

use unicode_normalization::char::is_combining_mark;

use super::Answers;
use super::cursor::{Ahead, Cursor, Walker};
use super::folds::{Folds, small_before};
use super::input::Input;
use super::matcher::{Effort, Ending, Matcher, Move, Path, Walk};
use super::output::AnswerWriter;
use super::prefixes::Prefixes;
use super::word::Lookup;
use crate::Error;
use crate::model::binary::{END, OTHER, Table};
use crate::support::casing::Casing;

/// Past these bounds, each spelling is looked up by itself, which no loop can slow down.
const MOST_STEPS: usize = 5_000;
const DEPTH: usize = 120;
const DEPTH_A_SYMBOL: usize = 4;
const LONGEST_WALKED: usize = 1000;
const MOST_SPELLINGS: usize = 16;

/// A set of the characters that a caller wants to hear of, as its own bits.
pub type Marks = u32;

/// One way in which the model has a word.
#[derive(Default)]
pub struct Spelling {
    pub folds: Folds,
    pub answers: Answers,
}

/// The spellings of one word. The buffers of earlier words lie behind them.
#[derive(Default)]
struct Found {
    buffers: Vec<Spelling>,
    count: usize,
}

impl Found {
    /// `None` if there are too many.
    #[inline]
    fn answers_of(&mut self, folds: Folds) -> Option<&mut Answers> {
        if let Some(known) = self.buffers[..self.count].iter().position(|spelling| spelling.folds == folds) {
            return Some(&mut self.buffers[known].answers);
        }
        if self.count == MOST_SPELLINGS {
            return None;
        }
        if self.count == self.buffers.len() {
            self.buffers.push(Spelling::default());
        }
        let new = &mut self.buffers[self.count];
        self.count += 1;
        new.folds = folds;
        new.answers.clear();
        Some(&mut new.answers)
    }
}

/// What may be read at one place of a word.
#[derive(Clone, Copy)]
struct Slot {
    /// The code of the small letter, where the word has a capital; otherwise `END`.
    folded: u32,
    /// All that may be read here, as guards take it.
    codes: u64,
}

pub struct Spellings<'m> {
    walker: Walker<'m>,
    walk: Walk<Read>,
    prefixes: Prefixes<'m>,
    lookup: Lookup<'m>,
    most_answers: usize,
    /// By code, the caller's bit for that symbol.
    marks: Vec<Marks>,
    /// The codes that have such a bit, as guards take them.
    mark_codes: u64,
    input: Input,
    slots: Vec<Slot>,
    writer: AnswerWriter,
    found: Found,
}

impl<'m> Spellings<'m> {
    /// `marks` are the characters for which `search` tells whether an entry goes on with them.
    pub fn new(table: Table<'m>, most_answers: usize, marks: impl Iterator<Item = (char, Marks)>) -> Self {
        let mut by_code = Vec::new();
        let mut mark_codes = 0;
        for (mark, bit) in marks.filter(|&(mark, _)| table.letters.reads(mark)) {
            let code = table.letters.code_of(mark);
            by_code.resize(by_code.len().max(code.min(u16::MAX.into()) as usize + 1), 0);
            if let Some(bits) = by_code.get_mut(code as usize) {
                *bits |= bit;
            }
            mark_codes |= Ahead::bit(code);
        }
        Spellings {
            walker: Walker::new(table),
            walk: Walk::default(),
            prefixes: Prefixes::new(table),
            lookup: Lookup::new(table, None).max_answers(most_answers),
            most_answers,
            marks: by_code,
            mark_codes,
            input: Input::default(),
            slots: Vec::new(),
            writer: AnswerWriter::default(),
            found: Found::default(),
        }
    }

    /// Those of the last word, with the fewest and earliest folds first. Each has at least one answer.
    pub fn found(&self) -> &[Spelling] {
        &self.found.buffers[..self.found.count]
    }

    /// Fills `found` with the answers to exactly this word.
    pub fn search_exactly(&mut self, word: &str) -> Result<(), Error> {
        self.found.count = 0;
        self.add_exactly(word, Folds::NONE)
    }

    /// Fills `found`, and returns the marks with which some entry may go on after the word.
    pub fn search(&mut self, word: &str, casing: Casing) -> Result<Marks, Error> {
        match self.walk(word, casing, true)? {
            Some(marks) => {
                let found = &mut self.found.buffers[..self.found.count];
                found.iter_mut().for_each(|spelling| spelling.answers.settle(self.most_answers));
                found.sort_unstable_by_key(|spelling| spelling.folds);
                Ok(marks)
            }
            None => self.search_one_by_one(word, casing).map(|()| Marks::MAX),
        }
    }

    /// As `search`, without writing any answer.
    pub fn marks_after(&mut self, word: &str, casing: Casing) -> Result<Marks, Error> {
        Ok(self.walk(word, casing, false)?.unwrap_or(Marks::MAX))
    }

    /// `None` if one walk cannot do it.
    fn walk(&mut self, word: &str, casing: Casing, wants_answers: bool) -> Result<Option<Marks>, Error> {
        self.found.count = 0;
        if word.len() > LONGEST_WALKED || self.fill_slots(word, casing).is_none() {
            return Ok(None);
        }
        let length = self.slots.len() - 2;
        let mut matcher = WordMatcher {
            word,
            input: &self.input,
            slots: &self.slots,
            length: length as u32,
            marks: &self.marks,
            marks_after: 0,
            output: wants_answers.then_some((&mut self.writer, &mut self.found)),
            has_all: true,
        };
        let effort = Effort::EachPath { steps: MOST_STEPS, depth: DEPTH + DEPTH_A_SYMBOL * length };
        let ending = self.walk.run(&mut self.walker, &mut matcher, effort).ok_or(Error::Damaged)?;
        Ok((ending == Ending::Complete && matcher.has_all).then_some(matcher.marks_after))
    }

    /// `None` if the word's letter cases are cut into different symbols, or only a wildcard could read one of them.
    fn fill_slots(&mut self, word: &str, casing: Casing) -> Option<()> {
        let letters = &self.walker.table.letters;
        letters.split(word, &mut self.input.symbols);
        self.slots.clear();
        self.slots.extend(self.input.symbols.iter().map(|&(code, _)| Slot { folded: END, codes: Ahead::bit(code) }));
        self.slots.push(Slot { folded: END, codes: Ahead::bit(END) | self.mark_codes });
        self.slots.push(Slot { folded: END, codes: u64::MAX });
        if word.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return Some(());
        }

        let mut has_capital = false;
        let mut is_letter_by_letter = true;
        let mut rest = word.chars();
        for index in 0.. {
            let Some(letter) = rest.next() else { break };
            let small = small_before(casing, letter, rest.as_str());
            is_letter_by_letter &=
                !letters.begins_multichar(letter) && (letter.is_ascii() || !is_combining_mark(letter));
            if small != letter && index < Folds::CAPACITY as usize {
                has_capital = true;
                let code =
                    Some(letters.code_of(small)).filter(|&code| code != OTHER && !letters.begins_multichar(small))?;
                let slot = self.slots.get_mut(index)?;
                *slot = Slot { folded: code, codes: slot.codes | Ahead::bit(code) };
            }
        }
        (is_letter_by_letter || !has_capital).then_some(())
    }

    fn search_one_by_one(&mut self, word: &str, casing: Casing) -> Result<(), Error> {
        self.found.count = 0;
        let capitals = Folds::all(word, casing);
        let mut spellings = vec![Folds::NONE, Folds(capitals.0 & 1), capitals.without_first(), capitals];
        if capitals != Folds::NONE && word.len() <= LONGEST_WALKED {
            self.prefixes.search(word, Some(casing))?;
            let whole = self.prefixes.found.iter().filter(|entry| entry.length() == word.len());
            spellings.extend(whole.map(|entry| entry.folds).take(MOST_SPELLINGS - spellings.len()));
        }
        spellings.sort_unstable();
        spellings.dedup();
        for folds in spellings {
            self.add_exactly(&folds.apply(word, casing).collect::<String>(), folds)?;
        }
        Ok(())
    }

    fn add_exactly(&mut self, spelling: &str, folds: Folds) -> Result<(), Error> {
        match self.lookup.lookup(spelling) {
            Ok(answers) if answers.is_empty() => {}
            Ok(_) => {
                if let Some(kept) = self.found.answers_of(folds) {
                    self.lookup.swap_answers(kept);
                }
            }
            Err(Error::WordTooLong { .. }) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

/// How much of the word a path has read, and how.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Read {
    symbols: u32,
    folds: Folds,
}

struct WordMatcher<'a> {
    word: &'a str,
    input: &'a Input,
    /// One for each symbol, and two for what comes after the word.
    slots: &'a [Slot],
    /// In symbols.
    length: u32,
    marks: &'a [Marks],
    marks_after: Marks,
    output: Option<(&'a mut AnswerWriter, &'a mut Found)>,
    /// False once a spelling has found no room.
    has_all: bool,
}

impl Matcher for WordMatcher<'_> {
    type State = Read;

    #[inline(always)]
    fn moves(&self, Read { symbols, folds }: Read) -> [Option<Move<Read>>; 2] {
        let Some(&(code, _)) = self.input.symbols.get(symbols as usize) else { return [None; 2] };
        let written = Move { code, to: Read { symbols: symbols + 1, folds } };
        let code = self.slots[symbols as usize].folded;
        let folded = || Move { code, to: Read { symbols: symbols + 1, folds: Folds(folds.0 | 1 << symbols) } };
        [Some(written), (code != END).then(folded)]
    }

    #[inline(always)]
    fn ahead(&self, state: Read) -> Ahead {
        Ahead { first: self.slots[state.symbols as usize].codes, second: self.slots[state.symbols as usize + 1].codes }
    }

    #[inline(always)]
    fn may_end(&self, state: Read) -> bool {
        state.symbols == self.length
    }

    #[inline(always)]
    fn position(&self, state: Read) -> u32 {
        state.symbols
    }

    #[inline(always)]
    fn arrive(&mut self, walker: &Walker, cursor: Cursor, state: Read) -> Option<()> {
        if state.symbols < self.length {
            return Some(());
        }
        walker.for_each_code(cursor, |code| self.marks_after |= self.marks.get(code as usize).copied().unwrap_or(0))
    }

    fn accept(&mut self, walker: &Walker, state: Read, path: &Path) -> Option<()> {
        let Some((writer, found)) = &mut self.output else { return Some(()) };
        match found.answers_of(state.folds).filter(|answers| !answers.is_too_long()) {
            Some(answers) => writer.write(&walker.table, path, self.word, self.input, answers)?,
            None => self.has_all = false,
        }
        Some(())
    }
}
