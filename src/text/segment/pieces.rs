//! Cuts a run of text without spaces at Unicode's word boundaries (UAX #29), mended for what is common on the web.

use unicode_segmentation::UnicodeSegmentation;

use crate::text::forms::is_wordlike;
use crate::text::words::is_sentence_end;

/// No scheme or mailbox is longer, and looking further would take quadratic time.
pub const LONGEST_NAME: usize = 64;

/// Fills `ends` with the offset at which each piece of `run` ends.
pub fn cut_into_pieces(run: &str, ends: &mut Vec<usize>) {
    ends.clear();
    let may_have_address = run.contains(['@', '/']) || run.contains("www.") || run.contains("mailto:");
    let mut at = 0;
    while at < run.len() {
        let rest = &run[at..];
        let address = may_have_address.then(|| address_length(rest)).flatten();
        let marked = || if run[..at].ends_with(char::is_alphanumeric) { None } else { marked_length(rest) };
        at += address
            .or_else(marked)
            .or_else(|| number_length(rest))
            .or_else(|| initials_length(rest))
            .unwrap_or_else(|| plain_length(rest));
        ends.push(at);
    }
}

fn length_while(text: &str, accepts: impl Fn(char) -> bool) -> usize {
    text.find(|letter| !accepts(letter)).unwrap_or(text.len())
}

/// `#topic`, `@name` or `.5`
fn marked_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'#' | b'@', ..] if text[1..].starts_with(char::is_alphabetic) => {
            Some(1 + text[1..].split_word_bounds().next()?.split(['.', ':', '\'', '’']).next()?.len())
        }
        [b'.', b'0'..=b'9', ..] => Some(1 + length_while(&text[1..], |letter| letter.is_ascii_digit())),
        _ => None,
    }
}

/// `AT&T` or `R&D`
fn initials_length(text: &str) -> Option<usize> {
    let capitals = |text: &str| {
        Some(text.bytes().take(4).take_while(u8::is_ascii_uppercase).count()).filter(|count| (1..=3).contains(count))
    };
    let first = capitals(text)?;
    let length = first + 1 + capitals(text[first..].strip_prefix('&')?)?;
    (!text[length..].starts_with(char::is_alphanumeric)).then_some(length)
}

pub fn is_address(piece: &str) -> bool {
    piece.contains(['@', '/', '#']) && is_wordlike(piece) || piece.starts_with("www.")
}

/// A word, or a run of like punctuation such as `...` and `?!`.
fn plain_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let letters = bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let may_go_on = match bytes[letters..] {
        [b'.' | b'\'' | b':' | b',' | b';', next, ..] => next.is_ascii_alphanumeric() || !next.is_ascii(),
        [next, ..] => next == b'_' || !next.is_ascii(),
        [] => false,
    };
    if letters > 0 && !may_go_on {
        return letters;
    }
    let is_plain_mark = bytes[0].is_ascii_punctuation() && bytes[0] != b'_' && bytes.get(1).is_none_or(u8::is_ascii);
    let first = if is_plain_mark { &text[..1] } else { text.split_word_bounds().next().unwrap_or(text) };
    match first {
        "." | "!" | "?" => length_while(text, |letter| matches!(letter, '.' | '!' | '?')),
        "-" | "*" | "=" | "+" | "~" | "<" | ">" | "#" | "$" => length_while(text, |letter| first.starts_with(letter)),
        _ => missing_space(first).unwrap_or(first.len()),
    }
}

/// The standard keeps `end.Next` and `note:this` whole.
fn missing_space(word: &str) -> Option<usize> {
    let at = word.find(['.', ':']).filter(|&at| at > 0)?;
    let before = &word[..at];
    let mut after = word[at + 1..].chars();
    let begins_sentence = after.next()?.is_uppercase() && after.next().is_none_or(char::is_lowercase);
    (word[at..].starts_with(':') || (begins_sentence && before.len() > 2 && before.ends_with(char::is_lowercase)))
        .then_some(at)
}

/// A time, a date or a telephone number.
fn number_length(text: &str) -> Option<usize> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let first = Some(digits(text)).filter(|&count| count > 0)?;
    let separator = text[first..].chars().next().filter(|letter| matches!(letter, ':' | '/' | '-'))?;
    let mut end = first;
    let mut groups = 1;
    let mut last = 0;
    while let Some(count) = text[end..].strip_prefix(separator).map(digits).filter(|&count| count > 0) {
        (end, groups, last) = (end + 1 + count, groups + 1, count);
    }
    // `1990-1995` is a range, with a token for each end.
    let is_one_number = groups > 2 || (groups == 2 && (separator != '-' || (first, last) == (3, 4)));
    is_one_number.then_some(end)
}

/// A URL or an e-mail address, without the punctuation of the sentence round it.
fn address_length(text: &str) -> Option<usize> {
    if !text.starts_with(char::is_alphanumeric) {
        return None;
    }
    let is_name_letter = |letter: char| letter.is_alphanumeric() || "._%+-".contains(letter);
    let ends_name = |&(at, letter): &(usize, char)| at + letter.len_utf8() > LONGEST_NAME || !is_name_letter(letter);
    let name = text.char_indices().find(ends_name).map_or(text.len(), |(at, _)| at);
    // `example.org/cats` has no scheme.
    let is_host = |name: &str| {
        let domain = name.rsplit_once('.').filter(|(host, _)| host.len() > 1).map_or("", |(_, domain)| domain);
        (2..=4).contains(&domain.len()) && domain.bytes().all(|byte| byte.is_ascii_lowercase())
    };
    let is_url = text[name..].starts_with("://") || (text[name..].starts_with('/') && is_host(&text[..name]));
    let mut length = if is_url || text.starts_with("www.") || text.starts_with("mailto:") {
        length_while(text, |letter| !"<>\"“”«»[]{}".contains(letter) && (letter.is_ascii() || !is_sentence_end(letter)))
    } else {
        let host = text[name..].strip_prefix('@').filter(|host| host.starts_with(char::is_alphanumeric))?;
        name + 1 + length_while(host, |letter| letter.is_alphanumeric() || ".-_".contains(letter))
    };
    let mut unopened = text[..length].matches(')').count().saturating_sub(text[..length].matches('(').count());
    while let Some(last) = text[..length].chars().next_back() {
        match last {
            ')' if unopened > 0 => unopened -= 1,
            '.' | ',' | ';' | ':' | '!' | '?' | '\'' | '’' => {}
            _ => break,
        }
        length -= last.len_utf8();
    }
    Some(length)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_belongs_together() {
        for expected in [
            "(|https://example.org/a_b?c=1&d|)|.",
            "<|ann.lee+x@mail.example.org|>|,",
            "(|https://example.org/a_(b)|)",
            "example.org/cats|.",
            "#topic|,|@name|:|F|#|(|.5",
            "1,000.50|%",
            "10:30|-|11:00",
            "1990|-|1995",
            "2026-12-21",
            "hy\u{AD}phen|!?",
            "l’eau|...",
            "cafe\u{301}|/|bar",
            "👩‍👩‍👧|👍🏽|ok",
            "end|.|Next",
            "example.org",
        ] {
            let (run, mut ends) = (expected.replace('|', ""), Vec::new());
            cut_into_pieces(&run, &mut ends);
            let starts = [0].into_iter().chain(ends.iter().copied());
            assert_eq!(starts.zip(&ends).map(|(start, &end)| &run[start..end]).collect::<Vec<_>>().join("|"), expected);
        }
    }
}
