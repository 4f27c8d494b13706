//! Finds the runs between the spaces of a text, and the line ends that part sentences.

use std::ops::Range;

pub struct Run {
    pub start: usize,
    pub end: usize,
    pub ends_sentence: bool,
    /// The tokenizer fills in these two: the run's number among the distinct ones, and its tokens.
    pub number: u32,
    pub parts: Range<u32>,
}

/// With `by_line`, every line end ends a sentence.
pub fn find_runs(text: &str, by_line: bool, runs: &mut Vec<Run>) {
    runs.clear();
    let (bytes, mut at) = (text.as_bytes(), 0);
    while at < bytes.len() {
        let space = space_length(text, at);
        if space > 0 {
            let is_break = match bytes[at] {
                b'\n' => by_line || breaks_sentence(&bytes[..at], &bytes[at + 1..]),
                b'\r' => bytes.get(at + 1) != Some(&b'\n'),
                byte => byte == 0,
            };
            if is_break && let Some(last) = runs.last_mut() {
                last.ends_sentence = true;
            }
            at += space;
            continue;
        }
        let mut end = at + 1;
        while end < bytes.len() && ((b'!'..0xC2).contains(&bytes[end]) || space_length(text, end) == 0) {
            end += 1;
        }
        runs.push(Run { start: at, end, ends_sentence: false, number: 0, parts: 0..0 });
        at = end;
    }
}

/// Whether a line end parts two sentences. It does, unless the next line plainly goes on with an unfinished one.
pub fn breaks_sentence(before: &[u8], after: &[u8]) -> bool {
    let next = after
        .iter()
        .position(|byte| !matches!(byte, b' ' | b'\t'))
        .map_or(&[][..], |at| &after[at..after.len().min(at + 4)]);
    let goes_on = next.utf8_chunks().next().is_some_and(|chunk| chunk.valid().starts_with(char::is_lowercase));
    !goes_on || is_finished(before)
}

/// Whether the last line of `text`, which has no line end, is blank or ends in a stop.
pub fn is_finished(text: &[u8]) -> bool {
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    text.iter().rev().find(|byte| !matches!(byte, b' ' | b'\t')).is_none_or(|byte| b".!?\n".contains(byte))
}

/// The length of the white space that `text` begins with.
#[inline]
fn space_length(text: &str, at: usize) -> usize {
    match text.as_bytes()[at] {
        0..=b' ' => 1,
        0xC2 | 0xE1..=0xE3 => {
            text[at..].chars().next().filter(|letter| letter.is_whitespace()).map_or(0, char::len_utf8)
        }
        _ => 0,
    }
}
