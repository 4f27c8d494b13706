//! The spelling that stands for all ways to type a word, and the way back to those that a model may have.

use unicode_normalization::UnicodeNormalization;

use crate::support::casing::Casing;
use crate::text::forms::plain_letter;

/// Each place of a word is tried by itself, so a longer one would take quadratic time.
const LONGEST_RESPELT: usize = 80;

/// What a normal spelling has, and what the model's may have in its place.
const LOST: [(&str, &str); 9] =
    [("е", "ё"), ("ss", "ß"), ("α", "ά"), ("ε", "έ"), ("η", "ή"), ("ι", "ί"), ("ο", "ό"), ("υ", "ύ"), ("ω", "ώ")];

/// Whether this mark only shows stress or a vowel that is usually left out.
fn is_optional(mark: char, base: char) -> bool {
    match mark {
        '\u{300}' | '\u{301}' => "аеиоуыэюяіє".contains(base) || matches!(base, 'α'..='ω'),
        '\u{308}' => base == 'е',
        // What a dotted capital leaves behind.
        '\u{307}' => base == 'i',
        _ => {
            matches!(mark, '\u{591}'..='\u{5BD}' | '\u{5BF}' | '\u{5C1}' | '\u{5C2}' | '\u{640}' | '\u{64B}'..='\u{652}')
        }
    }
}

/// In lower case and NFKC, without invisible characters and optional marks, with `ss` for `ß` and `σ` for `ς`.
pub fn normal(word: &str, casing: Casing) -> String {
    if word.is_ascii() {
        return casing.lower(word);
    }
    let small: String = word.nfkc().map(|letter| casing.small(letter)).collect();
    let mut kept = String::with_capacity(small.len());
    let mut base = ' ';
    for letter in small.nfd() {
        match (letter, plain_letter(letter)) {
            (_, Some(plain)) => kept.push_str(plain),
            ('ß', _) => kept.push_str("ss"),
            ('ς', _) => kept.push('σ'),
            _ if is_optional(letter, base) => {}
            _ => kept.push(letter),
        }
        if letter.is_alphabetic() {
            base = letter;
        }
    }
    kept.nfc().collect()
}

/// The spellings in lower case that have this normal one and lost no more than one letter to it, the plainest first.
pub fn spellings_of(normal: &str) -> Vec<String> {
    let plainest = normal.strip_suffix('σ').map_or_else(|| normal.to_owned(), |start| format!("{start}ς"));
    let mut spellings = vec![plainest.clone()];
    for (kept, lost) in LOST.into_iter().filter(|_| normal.len() <= LONGEST_RESPELT) {
        let places = plainest.char_indices().map(|(at, _)| at).filter(|&at| plainest[at..].starts_with(kept));
        spellings.extend(places.map(|at| [&plainest[..at], lost, &plainest[at + kept.len()..]].concat()));
    }
    spellings
}
