//! The typographic details and normal forms that do not make another word.

use std::borrow::Cow;

use unicode_normalization::char::{canonical_combining_class, is_combining_mark};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick, is_nfd};
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use crate::support::casing::Casing;

pub fn is_wordlike(text: &str) -> bool {
    text.chars().any(char::is_alphanumeric)
}

/// A letter, a digit, or a mark on one.
pub fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || is_combining_mark(letter)
}

pub fn is_apostrophe(letter: char) -> bool {
    matches!(letter, '\'' | '’' | 'ʼ')
}

/// What a ligature, a curly apostrophe or an invisible mark stands for; `None` for any other character.
#[inline]
pub fn plain_letter(letter: char) -> Option<&'static str> {
    const LIGATURES: [&str; 7] = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];
    match letter {
        '’' | 'ʼ' => Some("'"),
        // Most scripts have nothing of the kind, and need no table.
        '\0'..='\u{AC}' | '\u{AE}'..='\u{5FF}' => None,
        // A space of no width stands between words.
        '\u{200B}' => None,
        'ﬀ'..='ﬆ' => Some(LIGATURES[letter as usize - 'ﬀ' as usize]),
        _ => (letter.general_category() == GeneralCategory::Format).then_some(""),
    }
}

/// Whether `mark` only shows the stress of a Cyrillic vowel, as in a reader or an encyclopaedia.
fn is_stress_mark(before: char, mark: char) -> bool {
    matches!(mark, '\u{300}' | '\u{301}') && "аеёиоуыэюяіїєАЕЁИОУЫЭЮЯІЇЄ".contains(before)
}

/// The token without invisible marks such as soft hyphens, without stress marks, with straight apostrophes, and with
/// ligatures spelt out.
pub fn plain(form: &str) -> Cow<'_, str> {
    let may_change = |letter| plain_letter(letter).is_some() || matches!(letter, '\u{300}' | '\u{301}');
    if form.is_ascii() || !form.contains(may_change) {
        return Cow::Borrowed(form);
    }
    let mut plain = String::with_capacity(form.len());
    let mut before = ' ';
    for letter in form.chars() {
        match plain_letter(letter) {
            Some(letters) => plain.push_str(letters),
            None if is_stress_mark(before, letter) => {}
            None => plain.push(letter),
        }
        before = letter;
    }
    if plain == form { Cow::Borrowed(form) } else { Cow::Owned(plain) }
}

/// The token as it is compared: plain, composed and in lower case.
pub fn folded(form: &str, casing: Casing) -> Cow<'_, str> {
    if !form.is_ascii() {
        Cow::Owned(casing.lower_as_written(&plain(form).nfc().collect::<String>()))
    } else if form.bytes().any(|byte| byte.is_ascii_uppercase()) {
        Cow::Owned(casing.lower(form))
    } else {
        Cow::Borrowed(form)
    }
}

/// A text with some stretches written in another way, and the way back to its own offsets.
#[derive(Default)]
pub struct Respelt {
    pub text: String,
    changes: Vec<Change>,
}

struct Change {
    /// In the new text.
    start: usize,
    end: usize,
    /// In the old one.
    original_end: usize,
}

impl Respelt {
    /// Adds what is written in the place of a stretch of the original, which ends at `original_end`.
    pub fn push_changed(&mut self, letters: impl Iterator<Item = char>, original_end: usize) {
        let start = self.text.len();
        self.text.extend(letters);
        self.changes.push(Change { start, end: self.text.len(), original_end });
    }

    pub fn is_changed(&self) -> bool {
        !self.changes.is_empty()
    }

    /// The offset in the original. Within a changed stretch there is none, and the error has the end of that stretch.
    pub fn original(&self, offset: usize) -> Result<usize, usize> {
        let begun = self.changes.partition_point(|change| change.start < offset || change.end <= offset);
        match self.changes[..begun].last() {
            None => Ok(offset),
            Some(change) if offset < change.end => Err(change.original_end),
            Some(change) => Ok(change.original_end + offset - change.end),
        }
    }

    /// `text` with what it has in NFD turned into NFC; `None` if that changes nothing. What is in neither form stays as it
    /// is, since a model may have it just so.
    pub fn composed(text: &str) -> Option<Respelt> {
        // These begin the only characters that can be composed with the one before.
        let may_compose = |byte: u8| matches!(byte, 0xCC | 0xCD | 0xD9 | 0xE0 | 0xE1 | 0xE3 | 0xF0);
        if text.is_ascii() || !text.bytes().fold(false, |any, byte| any | may_compose(byte)) {
            return None;
        }
        if is_nfc_quick(text.chars()) == IsNormalized::Yes {
            return None;
        }
        let stands_alone = |letter: char| {
            letter < '\u{300}'
                || (canonical_combining_class(letter) == 0 && is_nfc_quick([letter].into_iter()) != IsNormalized::Maybe)
        };
        let ends = text.char_indices().skip(1).filter(|&(_, letter)| stands_alone(letter)).map(|(at, _)| at);
        let mut composed = Respelt::default();
        let mut start = 0;
        for end in ends.chain([text.len()]) {
            let cluster = &text[start..end];
            if cluster.chars().nth(1).is_some() && is_nfd(cluster) && !cluster.nfc().eq(cluster.chars()) {
                composed.push_changed(cluster.nfc(), end);
            } else {
                composed.text.push_str(cluster);
            }
            start = end;
        }
        composed.is_changed().then_some(composed)
    }
}

/// As `Respelt::composed`, where the way back is not needed.
#[inline]
pub fn composed(text: &str) -> Cow<'_, str> {
    Respelt::composed(text).map_or(Cow::Borrowed(text), |composed| Cow::Owned(composed.text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_has_a_decomposition_is_composed_again() {
        for letter in ('\0'..=char::MAX).filter(|&letter| !is_nfd(letter.encode_utf8(&mut [0; 4]))) {
            let decomposed: String = format!("a{letter}b").nfd().collect();
            assert!(composed(&decomposed).chars().eq(decomposed.nfc()), "{letter:?}");
        }
    }

    #[test]
    fn offsets_lead_back() {
        let composed = Respelt::composed("e\u{301}t e\u{301}").unwrap();
        assert_eq!(composed.text, "ét é");
        assert_eq!([0, 1, 2, 3, 4, 6].map(|at| composed.original(at)), [Ok(0), Err(3), Ok(3), Ok(4), Ok(5), Ok(8)]);
    }
}
