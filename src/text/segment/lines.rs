//! Tells a line end that parts sentences from one within a sentence that was wrapped.
//!
//! Only the line before it and the first character after it count, so that a stream can be cut at any such line end.

use std::ops::RangeInclusive;

use crate::syntax::context::ContextFile;
use crate::text::cohort::Cohort;
use crate::text::forms::composed;
use crate::text::words::Traits;

/// The lengths at which text is usually wrapped, in characters.
const WRAPPED_LINE: RangeInclusive<usize> = 60..=100;
/// A line that is shorter is more likely a title or an item, whatever it begins and ends with.
const SHORTEST_PROSE: usize = 40;
/// No more than this many bytes of a line are looked at.
const LONGEST_LOOK: usize = 1200;
/// Enough of the next line to show a bullet and its space.
const SHOWN_OF_NEXT: usize = 4;

/// Which line ends part sentences.
#[derive(Clone, Copy, PartialEq)]
pub enum LineEnds {
    All,
    /// Not those within a sentence that was wrapped.
    Likely,
}

/// The length of `text` up to the last line end or NUL that parts sentences whatever comes after `text`.
pub fn settled_length(text: &[u8], line_ends: LineEnds, rules: &ContextFile) -> usize {
    let is_settled = |&at: &usize| {
        let shows_next_line = text[at..].trim_ascii_start().len() >= SHOWN_OF_NEXT;
        text[at] == 0
            || line_ends == LineEnds::All
            || is_finished(&text[..at])
            || (shows_next_line && breaks_sentence(&text[..at], &text[at + 1..], rules))
    };
    memchr::memchr2_iter(b'\n', 0, text).rev().find(is_settled).map_or(0, |at| at + 1)
}

/// Lets the last of `cohorts` end its sentence, if the LF, CR or NUL at `at` does so.
#[inline]
pub fn end_sentence_at_line_end(
    cohorts: &mut [Cohort],
    text: &[u8],
    at: usize,
    line_ends: LineEnds,
    rules: &ContextFile,
) {
    let Some(last) = cohorts.last_mut().filter(|last| !last.ends_sentence()) else { return };
    let is_break = match text[at] {
        b'\n' => line_ends == LineEnds::All || breaks_sentence(&text[..at], &text[at + 1..], rules),
        b'\r' => text.get(at + 1) != Some(&b'\n'),
        _ => true,
    };
    last.traits.set(Traits::ENDS_SENTENCE, is_break);
}

fn breaks_sentence(before: &[u8], after: &[u8], rules: &ContextFile) -> bool {
    if is_finished(before) {
        return true;
    }
    let next = &after[after.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()..];
    if next.first().is_some_and(u8::is_ascii_lowercase) {
        return false;
    }
    let next = next[..next.len().min(SHOWN_OF_NEXT)].utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let is_item =
        next.starts_with(char::is_numeric) && next.trim_start_matches(char::is_numeric).starts_with([')', '.']);
    match next.chars().next() {
        Some(first) if first.is_lowercase() => false,
        Some(first) if (first.is_alphanumeric() && !is_item) || "\"'(“‘„«$€£".contains(first) => {
            !is_wrapped(before, rules)
        }
        _ => true,
    }
}

/// Whether the last line of `text`, which has no line end, is blank or ends in a stop.
fn is_finished(text: &[u8]) -> bool {
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    let last = text.iter().rev().find(|byte| !matches!(byte, b' ' | b'\t'));
    last.is_none_or(|byte| matches!(byte, b'.' | b'!' | b'?' | b'\n'))
}

/// Whether the last line of `text` looks like prose that was cut short.
fn is_wrapped(text: &[u8], rules: &ContextFile) -> bool {
    let tail = &text[text.len().saturating_sub(LONGEST_LOOK)..];
    let start = memchr::memrchr2(b'\n', 0, tail).map_or(0, |at| at + 1);
    let line = composed(tail[start..].utf8_chunks().last().map_or("", |chunk| chunk.valid()).trim_ascii_end());
    let last_word = line.rsplit([' ', '(']).next().unwrap_or_default();
    if !line.ends_with(|last: char| last.is_alphanumeric() || last == ',') || !line.trim_ascii_start().contains(' ') {
        return false;
    }
    let length = line.chars().count();
    let is_prose = || {
        let is_short_word = last_word.chars().count() <= 3 && last_word.starts_with(char::is_lowercase);
        line.ends_with(',')
            || line.trim_ascii_start().starts_with(char::is_lowercase)
            || line.contains(". ")
            || (is_short_word && rules.goes_on.is_empty())
    };
    WRAPPED_LINE.contains(&length)
        || rules.goes_on.contains(last_word)
        || ((SHORTEST_PROSE..*WRAPPED_LINE.start()).contains(&length) && is_prose())
}
