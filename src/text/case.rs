//! Letter case, and the typographic details that do not make another word.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// The token without invisible marks such as soft hyphens, with straight apostrophes, and with ligatures spelt out.
pub fn plain(form: &str) -> Cow<'_, str> {
    let is_ligature = |letter: char| ('ﬀ'..='ﬆ').contains(&letter);
    let is_typographic = |letter: char| straight(letter) != letter || is_ligature(letter) || is_invisible(letter);
    if form.is_ascii() || !form.contains(is_typographic) {
        return Cow::Borrowed(form);
    }
    let mut plain = String::with_capacity(form.len());
    for letter in form.chars().filter(|&letter| !is_invisible(letter)) {
        if is_ligature(letter) {
            plain.extend(letter.nfkc());
        } else {
            plain.push(straight(letter));
        }
    }
    Cow::Owned(plain)
}

fn is_invisible(letter: char) -> bool {
    // Most scripts have none, and need no table.
    !matches!(letter, '\0'..='\u{AC}' | '\u{AE}'..='\u{5FF}') && letter.general_category() == GeneralCategory::Format
}

fn straight(letter: char) -> char {
    if matches!(letter, '’' | 'ʼ') { '\'' } else { letter }
}

pub fn is_apostrophe(letter: char) -> bool {
    straight(letter) == '\''
}

/// In lower case, as one character: `İ` loses its dot.
pub fn small(letter: char) -> char {
    if letter.is_ascii() { letter.to_ascii_lowercase() } else { letter.to_lowercase().next().unwrap_or(letter) }
}

/// Turkic languages pair their dotted and dotless letters in another way.
pub fn small_in_turkic(letter: char) -> char {
    if letter == 'I' { 'ı' } else { small_and_straight(letter) }
}

pub fn small_and_straight(letter: char) -> char {
    straight(small(letter))
}

/// The token as it is compared: plain, in lower case and composed.
pub fn folded(form: &str) -> Cow<'_, str> {
    if !form.is_ascii() {
        Cow::Owned(plain(form).to_lowercase().nfc().collect())
    } else if form.bytes().any(|byte| byte.is_ascii_uppercase()) {
        Cow::Owned(form.to_ascii_lowercase())
    } else {
        Cow::Borrowed(form)
    }
}

/// As `folded`, but into a buffer that is used again.
pub fn fold_into(form: &str, buffer: &mut String) {
    buffer.clear();
    if form.is_ascii() {
        buffer.push_str(form);
        buffer.make_ascii_lowercase();
    } else {
        buffer.push_str(&folded(form));
    }
}

/// Appends `text` with its first letter changed.
pub fn push_with_first<I: Iterator<Item = char>>(text: &str, change: impl Fn(char) -> I, buffer: &mut String) {
    let mut letters = text.chars();
    if let Some(first) = letters.next() {
        buffer.extend(change(first));
    }
    buffer.push_str(letters.as_str());
}
