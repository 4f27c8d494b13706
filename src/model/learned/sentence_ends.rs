//! Where a treebank's sentences end otherwise than the general rule says, which is at a stop before a capital.
//!
//! The weights are asked only at the kinds of gap at which the rule has been wrong in the treebank, and must outweigh it.

use unicode_normalization::UnicodeNormalization;

use super::cutting::{Cutting, UNIT};
use super::hash::Hash;
use super::map::Key;
use super::spelling::{Shape, hash_of_letters};

/// In letters. No more of a word is looked at, since some scripts have no spaces.
const LONGEST_LOOK: usize = 16;

/// A doubtful gap ends a sentence above this score. An end that is missed spoils two sentences, and a wrong one only one.
pub const LEAST_FOR_END: i32 = -UNIT / 4;

/// The place between two tokens.
#[derive(Clone, Copy)]
pub struct Juncture<'t> {
    /// The text up to the one, and from the other on. Neither reaches past a line end that ends a sentence.
    pub before: &'t str,
    pub after: &'t str,
    pub is_spaced: bool,
    /// What the general rule says.
    pub is_usual_end: bool,
}

/// Small letters are alike, and so are capitals, digits and emoji. Each other character is a kind of its own.
#[inline]
fn kind_of(letter: Option<char>) -> char {
    match letter.unwrap_or_default() {
        letter if letter.is_lowercase() => 'a',
        letter if letter.is_uppercase() => 'A',
        letter if letter.is_ascii_digit() => '0',
        '\u{2600}'..='\u{27BF}' | '\u{FE0F}' | '\u{1F000}'..='\u{1FAFF}' => '☺',
        other => other,
    }
}

fn last_word(text: &str) -> &str {
    let letters = text.char_indices().rev().take(LONGEST_LOOK).take_while(|(_, letter)| !letter.is_whitespace());
    &text[letters.last().map_or(text.len(), |(at, _)| at)..]
}

fn first_word(text: &str) -> &str {
    let letters = text.char_indices().take(LONGEST_LOOK).take_while(|(_, letter)| !letter.is_whitespace());
    &text[..letters.last().map_or(0, |(at, letter)| at + letter.len_utf8())]
}

impl Juncture<'_> {
    /// The key of its kind.
    #[inline]
    pub fn key(&self) -> Hash {
        let last = kind_of(self.before.chars().next_back());
        let next = match kind_of(self.after.chars().next()) {
            kind @ ('a' | 'A') => kind,
            other if other.is_alphanumeric() => '0',
            _ => '-',
        };
        Key::DoubtfulEnd
            .of(Hash::of_kind(u8::from(self.is_spaced) << 1 | u8::from(self.is_usual_end)).with(last).with(next))
    }

    /// The score with which it begins.
    pub fn prior(&self) -> i32 {
        if self.is_usual_end { UNIT / 2 } else { -UNIT / 2 }
    }

    pub fn features(&self, cutting: &Cutting, mut add: impl FnMut(Hash)) {
        let last = last_word(self.before);
        let second_last = last_word(self.before[..self.before.len() - last.len()].trim_end());
        let next = first_word(self.after);
        let second_next = first_word(self.after[next.len()..].trim_start());
        let letters = last.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        let marks = Hash::of_text(&last[letters.len()..]);
        let [second_last, left, right, second_next] = [second_last, letters, next, second_next]
            .map(|word| cutting.look_of(word.trim_matches(|letter: char| !letter.is_alphanumeric())));
        let next_letters = next.trim_matches(|letter: char| !letter.is_alphanumeric());
        let is_mostly_small =
            Shape::of(next_letters) == Shape::Capitalised && cutting.count_of(&cutting.lower(next_letters)) > 0;
        let start = kind_of(next.chars().next());

        // What holds after a stop need not hold after a word.
        let situation = Hash::of_kind(120).with(letters.len() == last.len()).with(self.is_usual_end);
        let mut number = 0u8;
        let mut add_detail = |detail: Hash| {
            number += 1;
            add(situation.with(number).with(detail));
        };
        add_detail(Hash::default());
        add_detail(self.key());
        add_detail(self.key().with(is_mostly_small));
        add_detail(marks);
        add_detail(Hash::of_kind((letters.len() == last.len()).into()).with(start).with(is_mostly_small));
        add_detail(marks.with(start));
        add_detail(marks.with(left.form));
        add_detail(marks.with(left.shape).with(right.shape));
        add_detail(marks.with(right.form));
        add_detail(left.shape.with(second_last.shape));
        add_detail(right.shape.with(second_next.shape));
        add_detail(second_last.form);
        add_detail(second_last.ending);
        add_detail(right.form.with(start));
        add_detail(right.ending);
        // The sounds of a Korean syllable tell more than it does.
        let mut sounds = Hash::default();
        for sound in letters.nfd().collect::<Vec<char>>().into_iter().rev().chain(['\0'; 5]).take(5) {
            sounds = sounds.with(sound);
            add_detail(sounds);
        }
        for count in 1..=3 {
            add_detail(hash_of_letters(letters.chars().rev().take(count)));
            add_detail(hash_of_letters(next.chars().take(count)));
        }
    }
}
