//! Reads tokens that are already cut: one on each line, or the words of a CoNLL-U file.

use std::ops::Range;

use super::lines::{lines, offset_in};

const CONLLU_COLUMNS: usize = 10;

/// Puts the tokens of the first sentence of `text` in `tokens`, and returns the sentence's length.
pub fn first_sentence(text: &str, tokens: &mut Vec<Range<usize>>) -> usize {
    tokens.clear();
    for line in lines(text) {
        if line.trim_ascii().is_empty() {
            if !tokens.is_empty() {
                return offset_in(text, line);
            }
        } else if let Some(token) = token_of(line) {
            tokens.push(offset_in(text, token)..offset_in(text, token) + token.len());
        }
    }
    text.len()
}

/// Further columns are not part of the token.
#[inline]
fn token_of(line: &str) -> Option<&str> {
    let line = line.trim_ascii();
    let Some((first, rest)) = line.split_once('\t') else { return Some(line).filter(|line| !line.starts_with("# ")) };
    if !first.starts_with(|digit: char| digit.is_ascii_digit()) || line.split('\t').count() != CONLLU_COLUMNS {
        return Some(first).filter(|first| !first.starts_with("# "));
    }
    // `1-2` stands for two words that follow, and `1.1` for one that is not there.
    rest.split('\t').next().filter(|form| !form.is_empty() && !first.contains(['-', '.']))
}
