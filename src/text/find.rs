//! The matches of a model's surface language in a text: leftmost, longest, and not overlapping.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use crate::Error;
use crate::lookup::Prefixes;

fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || is_combining_mark(letter)
}

/// As in grep, no match is empty or crosses a line end.
pub fn matches(prefixes: &mut Prefixes, text: &str, whole_words: bool) -> Result<Vec<Range<usize>>, Error> {
    let mut found = Vec::new();
    let mut at = 0;
    let mut line_end = 0;
    while let Some(letter) = text[at..].chars().next() {
        if line_end <= at {
            line_end = memchr::memchr2(b'\n', b'\r', &text.as_bytes()[at..]).map_or(text.len(), |length| at + length);
        }
        let mut length = 0;
        if !(whole_words && text[..at].ends_with(is_word_letter)) {
            prefixes.search(&text[at..line_end])?;
            let ends_word = |length: &&usize| !(whole_words && text[at + **length..].starts_with(is_word_letter));
            length = prefixes.lengths.iter().rfind(ends_word).copied().unwrap_or(0);
        }
        found.extend((length > 0).then_some(at..at + length));
        at += length.max(letter.len_utf8());
    }
    Ok(found)
}
