//! Where sentences end: after a stop, and at most line ends.

use super::occurrence::{Occurrence, SentenceRole};

/// Which line ends part sentences.
#[derive(Clone, Copy, PartialEq)]
pub enum LineEnds {
    All,
    /// Not those within a sentence that was wrapped.
    Likely,
}

/// Ends a sentence at the last token, and at each stop, with its closing marks, that a new sentence follows.
pub fn mark_stops<Note>(tokens: &mut [Occurrence<Note>]) {
    let mut index = 0;
    while let Some(skipped) = tokens[index..].iter().position(|token| token.traits.role == SentenceRole::Stop) {
        index += skipped + 1;
        while let Some([token, next]) = tokens.get_mut(index - 1..=index) {
            let is_closing = next.traits.role == SentenceRole::Closing;
            token.ends_sentence |= next.traits.role == SentenceRole::Other || (is_closing && next.start > token.end);
            if token.ends_sentence || !is_closing {
                break;
            }
            index += 1;
        }
    }
    if let Some(last) = tokens.last_mut() {
        last.ends_sentence = true;
    }
}

/// The length of `text` up to the last line end or NUL that parts sentences whatever comes after `text`.
pub fn settled_length(text: &[u8], line_ends: LineEnds) -> usize {
    const LONGEST_CHARACTER: usize = 4;
    let is_settled = |&at: &usize| {
        let shows_next_line = text[at..].trim_ascii_start().len() >= LONGEST_CHARACTER;
        text[at] == 0
            || line_ends == LineEnds::All
            || is_finished(&text[..at])
            || (shows_next_line && breaks_sentence(&text[..at], &text[at + 1..]))
    };
    memchr::memchr2_iter(b'\n', 0, text).rev().find(is_settled).map_or(0, |at| at + 1)
}

/// Whether the LF, CR or NUL at `at` ends a sentence.
#[inline]
pub fn is_break(text: &[u8], at: usize, line_ends: LineEnds) -> bool {
    match text[at] {
        b'\n' => line_ends == LineEnds::All || breaks_sentence(&text[..at], &text[at + 1..]),
        b'\r' => text.get(at + 1) != Some(&b'\n'),
        _ => true,
    }
}

/// Whether a line end parts two sentences. It does, unless the next line plainly goes on with an unfinished one.
fn breaks_sentence(before: &[u8], after: &[u8]) -> bool {
    let goes_on = match &after[after.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()..] {
        [first, ..] if first.is_ascii() => first.is_ascii_lowercase(),
        next => {
            let first = next[..next.len().min(4)].utf8_chunks().next();
            first.is_some_and(|chunk| chunk.valid().starts_with(char::is_lowercase))
        }
    };
    !goes_on || is_finished(before)
}

/// Whether the last line of `text`, which has no line end, is blank or ends in a stop.
fn is_finished(text: &[u8]) -> bool {
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    let last = text.iter().rev().find(|byte| !matches!(byte, b' ' | b'\t'));
    last.is_none_or(|byte| matches!(byte, b'.' | b'!' | b'?' | b'\n'))
}
