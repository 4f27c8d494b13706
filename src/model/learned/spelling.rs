//! What the letters of a word show.

use super::hash::Hash;
pub use crate::support::casing::Casing;

pub const LONGEST_ENDING: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Shape {
    #[default]
    Lower,
    Capitalised,
    Upper,
    /// Such as `iPad`.
    Mixed,
    LettersAndDigits,
    Number,
    Marks,
    /// A URL or an e-mail address.
    Address,
}

impl Shape {
    pub fn of(form: &str) -> Shape {
        let mut letters = 0;
        let mut capitals = 0;
        let mut has_digit = false;
        for letter in form.chars() {
            // Most are small letters, and that is the cheapest question.
            let is_small = letter.is_lowercase();
            letters += usize::from(is_small || letter.is_alphabetic());
            capitals += usize::from(!is_small && letter.is_uppercase());
            has_digit |= letter.is_ascii_digit();
        }
        let may_be_address = letters < form.len() && letters > 1;
        match (letters, has_digit) {
            (0, true) => Shape::Number,
            (0, false) => Shape::Marks,
            _ if may_be_address && (form.contains("://") || form.starts_with("www.") || form.contains('@')) => {
                Shape::Address
            }
            (_, true) => Shape::LettersAndDigits,
            _ if capitals == 0 => Shape::Lower,
            _ if capitals == letters && letters > 1 => Shape::Upper,
            _ if form.starts_with(char::is_uppercase) => Shape::Capitalised,
            _ => Shape::Mixed,
        }
    }
}

#[derive(Default)]
pub struct Spelling {
    pub form: String,
    pub lower: String,
    /// In lower case but for its first letter.
    pub capitalised: String,
    pub shape: Shape,
    pub hash: Hash,
    pub lower_hash: Hash,
    /// Of its last 0, 1, 2… letters in lower case, as far as it has any, and once more for the whole word.
    pub endings: Vec<Hash>,
}

impl Spelling {
    pub fn set(&mut self, form: &str, casing: Casing) {
        self.form.clear();
        self.form.push_str(form);
        self.lower.clear();
        self.hash = Hash::of_text(form);
        if !form.is_empty() && form.chars().all(char::is_lowercase) {
            self.lower.push_str(form);
            self.shape = Shape::Lower;
            self.lower_hash = self.hash;
        } else {
            casing.push_lower(form, &mut self.lower);
            self.shape = Shape::of(form);
            self.lower_hash = Hash::of_text(&self.lower);
        }
        self.capitalised.clear();
        casing.push_capitalised(&self.lower, &mut self.capitalised);
        let mut ending = Hash::of_kind(0);
        self.endings.clear();
        self.endings.push(ending);
        for letter in self.lower.chars().rev().take(LONGEST_ENDING) {
            ending = ending.with(if letter.is_ascii_digit() { '0' } else { letter });
            self.endings.push(ending);
        }
        if self.endings.len() <= LONGEST_ENDING {
            self.endings.push(ending.with('\0'));
        }
    }

    pub fn ending(&self, length: usize) -> Hash {
        self.endings[length.min(self.endings.len() - 1)]
    }
}

pub fn hash_of_letters(letters: impl Iterator<Item = char>) -> Hash {
    letters.fold(Hash::of_kind(0), Hash::with)
}
