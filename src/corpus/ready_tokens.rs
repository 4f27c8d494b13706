//! Reads tokens that are already cut: one on each line, or the words of a CoNLL-U file.

use std::ops::Range;

use crate::support::conllu::columns_of;
use crate::support::lines::{lines, offset_in};

/// Puts the tokens of the first sentence of `text` in `tokens`, and returns the sentence's length.
pub fn first_sentence(text: &str, tokens: &mut Vec<Range<usize>>) -> usize {
    let range_of = |token: &str| offset_in(text, token)..offset_in(text, token) + token.len();
    tokens.clear();
    let mut is_conllu = false;
    for line in lines(text) {
        if line.trim_ascii().is_empty() {
            if !tokens.is_empty() {
                return offset_in(text, line);
            }
        } else if let Some([id, form, ..]) = columns_of(line) {
            if !std::mem::replace(&mut is_conllu, true) {
                // Here a comment needs no space after its mark.
                tokens.retain(|token| !text[token.start..].starts_with('#'));
            }
            // `1-2` stands for two words that follow, and `1.1` for one that is not there.
            tokens.extend((!form.is_empty() && !id.contains(['-', '.'])).then(|| range_of(form)));
        } else {
            // Further columns are not part of the token.
            let token = line.trim_ascii().split('\t').next().unwrap_or_default();
            tokens.extend((!token.starts_with(if is_conllu { "#" } else { "# " })).then(|| range_of(token)));
        }
    }
    text.len()
}
