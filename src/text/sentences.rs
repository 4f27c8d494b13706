//! Where sentences end: after a stop, and at most line ends.

use super::segment::is_sentence_end;
use super::tokens::Piece;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Role {
    /// It begins with a small letter, a comma or the like, and so begins no sentence.
    Continuing,
    Stop,
    /// A quote or a bracket, which may stand after a sentence's stop.
    Closing,
    #[default]
    Other,
}

impl Role {
    pub fn of(form: &str) -> Role {
        match form.chars().next().unwrap_or_default() {
            first if first.is_lowercase() || matches!(first, ',' | ';') => Role::Continuing,
            _ if form.chars().all(is_sentence_end) => Role::Stop,
            '"' | '\'' | ')' | ']' | '”' | '’' | '»' | '」' if form.chars().count() == 1 => Role::Closing,
            _ => Role::Other,
        }
    }
}

/// Ends a sentence at the last piece, and at each stop, with its closing marks, that a new sentence follows.
pub fn mark_stops(pieces: &mut [Piece]) {
    let mut index = 0;
    while let Some(skipped) = pieces[index..].iter().position(|piece| piece.kind.role == Role::Stop) {
        index += skipped + 1;
        while let [.., piece, next] = pieces.get_mut(..=index).unwrap_or_default() {
            let is_closing = next.kind.role == Role::Closing;
            piece.ends_sentence |= next.kind.role == Role::Other || (is_closing && next.start > piece.end);
            if piece.ends_sentence || !is_closing {
                break;
            }
            index += 1;
        }
    }
    if let Some(last) = pieces.last_mut() {
        last.ends_sentence = true;
    }
}

/// Whether the LF, CR or NUL at `at` ends a sentence. With `by_line`, every line end does.
#[inline]
pub fn is_break(text: &[u8], at: usize, by_line: bool) -> bool {
    match text[at] {
        b'\n' => by_line || breaks_sentence(&text[..at], &text[at + 1..]),
        b'\r' => text.get(at + 1) != Some(&b'\n'),
        _ => true,
    }
}

/// Whether a line end parts two sentences. It does, unless the next line plainly goes on with an unfinished one.
pub fn breaks_sentence(before: &[u8], after: &[u8]) -> bool {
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
pub fn is_finished(text: &[u8]) -> bool {
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    let last = text.iter().rev().find(|byte| !matches!(byte, b' ' | b'\t'));
    last.is_none_or(|byte| matches!(byte, b'.' | b'!' | b'?' | b'\n'))
}
