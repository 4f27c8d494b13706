//! All that a typed word may have been meant as, as a weighted automaton over the codes of a table.
//!
//! State `n` has read `n` letters of what was typed, and later states lie within a slip of several letters. A cost is in
//! hundredths of a plain wrong letter. A slip in case or accents costs little, and does not count as an edit.

use unicode_normalization::char::is_combining_mark;

use super::habits::{Habits, base_of, vowels_like};
use crate::lookup::Ahead;
use crate::model::binary::{END, Letters};

pub type Cost = u16;

const ACCENT: Cost = 15;
/// Few people type an accent that they do not mean.
const TYPED_ACCENT: Cost = 30;
const CASE: Cost = 35;
const STAND_IN: Cost = 30;
const DOUBLING: Cost = 50;
const SWAP: Cost = 60;
const MISSING: Cost = 70;
pub const KNOWN_MISSPELLING: Cost = 80;
const EXTRA: Cost = 85;
const OTHER_VOWEL: Cost = 83;
const NEXT_KEY: Cost = 83;
const WRONG: Cost = 110;
pub const MISSING_SPACE: Cost = 135;
/// Added at the first letter, which is seldom wrong.
const AT_START: Cost = 30;
/// Added for a symbol that is no letter.
const NO_LETTER: Cost = 40;

#[derive(Clone, Copy)]
pub struct Arc {
    /// `None` passes over a typed letter.
    pub code: Option<u32>,
    pub to: u32,
    pub cost: Cost,
    pub is_edit: bool,
}

#[derive(Clone)]
pub struct State {
    pub arcs: Vec<Arc>,
    /// Each is an edit that reads any symbol: the state that it leads to, and its cost before that of the symbol.
    pub wild_arcs: Vec<(u32, Cost)>,
    /// What can be read from here without another edit.
    pub without_edits: Ahead,
}

impl State {
    const BLANK: State = State { arcs: Vec::new(), wild_arcs: Vec::new(), without_edits: Ahead::ANY };
}

/// Where the user's capitals say nothing of the word's own.
#[derive(Clone, Copy, PartialEq)]
pub enum Capitals {
    AsTyped,
    First,
    All,
}

pub struct Slips<'a> {
    pub states: Vec<State>,
    habits: &'a Habits,
    letters: Letters<'a>,
    typed: Vec<char>,
    capitals: Capitals,
}

impl<'a> Slips<'a> {
    /// `word` is in lower case wherever `capitals` says that they do not count.
    pub fn new(word: &str, capitals: Capitals, habits: &'a Habits, letters: Letters<'a>) -> Slips<'a> {
        let typed: Vec<char> = word.chars().collect();
        let mut slips = Slips { states: vec![State::BLANK; typed.len() + 1], habits, letters, typed, capitals };
        for (at, (offset, _)) in word.char_indices().enumerate() {
            slips.add_near_letters(at, &word[offset..]);
            slips.add_edits(at);
            slips.add_misspellings(at, &word[offset..]);
        }
        let end = slips.typed.len();
        slips.add_missing(end);
        slips.states[end].arcs.push(Arc { code: Some(END), to: end as u32, cost: 0, is_edit: false });
        slips.look_ahead();
        slips
    }

    /// What is added where a wild arc of `state` reads this symbol; `None` if no word has it.
    pub fn surcharge(&self, state: u32, code: u32) -> Option<Cost> {
        let first = self.habits.symbols.get(code as usize)?.chars().next()?;
        let kind = match first {
            _ if first.is_uppercase() => self.case_cost(state as usize),
            _ if first.is_alphabetic() || is_combining_mark(first) => 0,
            // A lexicon's `thank_you` is nothing that people type.
            '_' => return None,
            _ => NO_LETTER,
        };
        Some(kind + self.habits.rarities[code as usize])
    }

    fn case_cost(&self, at: usize) -> Cost {
        // Even where it is free, the common word comes before the name.
        if self.capitals == Capitals::All || (self.capitals == Capitals::First && at == 0) { 1 } else { CASE }
    }

    fn start_cost(at: usize) -> Cost {
        if at == 0 { AT_START } else { 0 }
    }

    fn add(&mut self, from: usize, code: Option<u32>, to: usize, cost: Cost, is_edit: bool) {
        self.states[from].arcs.push(Arc { code, to: to as u32, cost, is_edit });
    }

    /// The arcs that read `like` in any case and with any accents, for the typed letter at `at`.
    fn add_variants(&mut self, (from, to): (usize, usize), at: usize, like: char, cost: Cost, is_edit: bool) {
        let Habits { casing, rarities, .. } = self.habits;
        let small = casing.small(like);
        for &(letter, code) in self.habits.variants_of(like) {
            let accent = if base_of(small) == small { ACCENT } else { TYPED_ACCENT } + rarities[code as usize];
            let accent = if casing.small(letter) == small { 0 } else { accent };
            let case = if letter.is_uppercase() == like.is_uppercase() { 0 } else { self.case_cost(at) };
            self.add(from, Some(code), to, cost + accent + case, is_edit);
        }
    }

    fn new_state(&mut self) -> usize {
        self.states.push(State::BLANK);
        self.states.len() - 1
    }

    /// A way to read `meant` for the `length` typed letters from `at`.
    fn add_string(&mut self, at: usize, length: usize, meant: &str, cost: Cost, is_edit: bool) {
        let mut codes = Vec::new();
        self.letters.split(meant, &mut codes);
        let is_read =
            |&(code, _): &(u32, u32)| self.habits.symbols.get(code as usize).is_some_and(|text| !text.is_empty());
        if !codes.iter().all(is_read) {
            return;
        }
        let (mut from, mut price) = (at, (cost, is_edit));
        for (index, &(code, _)) in codes.iter().enumerate() {
            let to = if index + 1 == codes.len() { at + length } else { self.new_state() };
            self.add(from, Some(code), to, price.0, price.1);
            (from, price) = (to, (0, false));
        }
    }

    fn add_near_letters(&mut self, at: usize, rest: &str) {
        let habits = self.habits;
        let letter = self.typed[at];
        self.add_variants((at, at + 1), at, letter, 0, false);
        // The model may have `ch` as one symbol.
        for (symbol, code) in habits.symbols.iter().zip(0..).filter(|(symbol, _)| !symbol.is_empty()) {
            if symbol.len() > letter.len_utf8() && rest.starts_with(symbol) {
                self.add(at, Some(code), at + symbol.chars().count(), 0, false);
            }
        }
        for (typed, meant) in habits.stand_ins.iter().filter(|(typed, _)| rest.starts_with(typed)) {
            self.add_string(at, typed.chars().count(), meant, STAND_IN, false);
        }
    }

    fn add_missing(&mut self, at: usize) {
        self.states[at].wild_arcs.push((at as u32, MISSING + Self::start_cost(at)));
        if at > 0 {
            self.add_variants((at, at), at, self.typed[at - 1], DOUBLING, true);
        }
    }

    fn add_edits(&mut self, at: usize) {
        let (letter, start) = (self.typed[at], Self::start_cost(at));
        self.add_missing(at);
        let is_doubled = at > 0 && self.typed[at - 1] == letter;
        self.add(at, None, at + 1, if is_doubled { DOUBLING } else { EXTRA + start }, true);
        self.states[at].wild_arcs.push((at as u32 + 1, WRONG + start));
        let keys = self.habits.keys_beside(letter).map(|key| (key, NEXT_KEY));
        for (near, cost) in keys.chain(vowels_like(letter).map(|vowel| (vowel, OTHER_VOWEL))) {
            self.add_variants((at, at + 1), at, near, cost + start, true);
        }
        if let Some(&next) = self.typed.get(at + 1).filter(|&&next| next != letter) {
            let between = self.new_state();
            self.add_variants((at, between), at, next, SWAP + start / 2, true);
            self.add_variants((between, at + 2), at + 1, letter, 0, false);
        }
    }

    fn add_misspellings(&mut self, at: usize, rest: &str) {
        for (pattern, meant) in &self.habits.replacements {
            let typed = pattern.trim_start_matches('^').trim_end_matches('$');
            let is_in_place = (at == 0 || !pattern.starts_with('^')) && (typed == rest || !pattern.ends_with('$'));
            if !typed.is_empty() && rest.starts_with(typed) && is_in_place {
                self.add_string(at, typed.chars().count(), meant, KNOWN_MISSPELLING, true);
            }
        }
    }

    fn look_ahead(&mut self) {
        let free = |state: &State| {
            Vec::from_iter(state.arcs.iter().filter(|arc| !arc.is_edit).filter_map(|arc| Some((arc.code?, arc.to))))
        };
        let bits = |state: &State| free(state).iter().fold(0, |bits, &(code, _)| bits | Ahead::bit(code));
        let firsts: Vec<u64> = self.states.iter().map(bits).collect();
        for (state, &first) in self.states.iter_mut().zip(&firsts) {
            let after = |&(code, to): &(u32, u32)| if code == END { u64::MAX } else { firsts[to as usize] };
            state.without_edits =
                Ahead { first, second: free(state).iter().map(after).fold(0, |all, bits| all | bits) };
        }
    }
}
