//! Which capitals of a text a model has as small letters: `MCLUMA` is `McLuma` with four of them.

use crate::support::casing::Casing;

/// A bit for each character that was folded, lowest first. Those past the last bit are taken as they stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Folds(pub u64);

/// The small form of `letter`, where `rest` comes after it.
#[inline]
pub fn small_before(casing: Casing, letter: char, rest: &str) -> char {
    if letter == 'Σ' && !rest.starts_with(char::is_alphabetic) { 'ς' } else { casing.small(letter) }
}

impl Folds {
    pub const NONE: Folds = Folds(0);
    pub const FIRST: Folds = Folds(1);
    pub const CAPACITY: u32 = u64::BITS;

    /// All the capitals of `text`.
    pub fn all(text: &str, casing: Casing) -> Folds {
        let letters = text.chars().zip(0..Folds::CAPACITY);
        Folds(letters.fold(0, |bits, (letter, index)| bits | u64::from(casing.small(letter) != letter) << index))
    }

    pub fn without_first(self) -> Folds {
        Folds(self.0 & !1)
    }

    /// The characters of `text` as the model has them.
    pub fn apply(self, text: &str, casing: Casing) -> impl Iterator<Item = char> {
        text.char_indices().zip(0..).map(move |((at, letter), index)| {
            let is_folded = self.0.checked_shr(index).is_some_and(|bits| bits & 1 == 1);
            if is_folded { small_before(casing, letter, &text[at + letter.len_utf8()..]) } else { letter }
        })
    }
}
