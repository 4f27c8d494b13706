//! The nom pieces that the parsers share.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while1};
use nom::character::complete::{anychar, char, digit0, digit1, one_of, satisfy};
use nom::combinator::{map_opt, opt, recognize};
use nom::multi::{many0_count, many1_count};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use crate::diagnostic::{Report, Reported, Source, Span};

pub type Scanned<'a, T> = IResult<&'a str, T, ()>;

pub fn check_depth(source: Source, depth: usize, span: Span) -> Reported<()> {
    if depth > source.max_depth {
        let report =
            Report::error(span, format!("this is nested deeper than the limit of {} levels", source.max_depth));
        return Err(report.help("give an inner part a name of its own, or raise the limit with `--max-depth`"));
    }
    Ok(())
}

/// Only ASCII spaces part tokens: a no-break space can be a symbol.
pub fn is_space(letter: char) -> bool {
    letter.is_ascii_whitespace() || letter == '\x0B'
}

/// Skips spaces, and comments that begin with one of `markers`.
pub fn skip_blank<'a>(input: &'a str, markers: &str) -> &'a str {
    let comment = recognize((one_of(markers), take_till(|letter| letter == '\n')));
    let skipped: Scanned<usize> = many0_count(alt((take_while1(is_space), comment))).parse(input);
    skipped.map_or(input, |(rest, _)| rest)
}

/// The rest of the line, and what follows it.
pub fn split_line(input: &str) -> (&str, &str) {
    input.split_at(memchr::memchr(b'\n', input.as_bytes()).unwrap_or(input.len()))
}

/// A run of characters that `continues` accepts, given the text from there on, or that `escape` precedes.
pub fn escaped_word(input: &str, escape: char, continues: impl Fn(&str) -> bool) -> Scanned<'_, &str> {
    let plain = |rest| if continues(rest) { anychar(rest) } else { Err(nom::Err::Error(())) };
    recognize(many1_count(alt((preceded(char(escape), anychar), plain)))).parse(input)
}

/// Drops each `escape` and keeps the character after it.
pub fn unescape(text: &str, escape: char) -> Cow<'_, str> {
    if !text.contains(escape) {
        return Cow::Borrowed(text);
    }
    let mut letters = text.chars();
    let next = || letters.next().map(|letter| if letter == escape { letters.next().unwrap_or(escape) } else { letter });
    Cow::Owned(std::iter::from_fn(next).collect())
}

/// The inside of double quotes on one line, in which `escape` protects the next character.
pub fn quoted(input: &str, escape: Option<char>) -> Scanned<'_, &str> {
    let protected = preceded(satisfy(|letter| Some(letter) == escape), satisfy(|letter| letter != '\n'));
    let inside = recognize(many0_count(alt((protected, satisfy(|letter| letter != '"' && letter != '\n')))));
    delimited(char('"'), inside, char('"')).parse(input)
}

/// A finite decimal number.
pub fn weight(input: &str) -> Scanned<'_, f32> {
    let digits = alt((recognize((digit0, char('.'), digit1)), digit1));
    let number = recognize((opt(one_of("+-")), digits, opt((one_of("eE"), opt(one_of("+-")), digit1))));
    map_opt(number, parse_weight).parse(input)
}

pub fn parse_weight(text: &str) -> Option<f32> {
    // Adding zero turns -0 into 0, which would otherwise be a label of its own.
    text.parse::<f32>().ok().filter(|weight| weight.is_finite()).map(|weight| weight + 0.0)
}

/// A count; one that overflows is as good as the largest, which the size limit refuses.
pub fn count(input: &str) -> Scanned<'_, usize> {
    digit1.map(|digits: &str| digits.parse().unwrap_or(usize::MAX)).parse(input)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Escapes {
    /// `\uXXXX`
    OnlyUnicode,
    /// Also `\t`, `\n`, `\xHH` and their kin.
    All,
}

pub fn resolve_backslashes(text: &str, escapes: Escapes) -> String {
    let code = |digits: Option<&str>| char::from_u32(u32::from_str_radix(digits?, 16).ok()?);
    let mut result = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        let resolved = match after.bytes().next() {
            Some(b'u') => code(after.get(1..5)).map(|letter| (letter, 5)),
            _ if escapes == Escapes::OnlyUnicode => None,
            Some(b'x') => code(after.get(1..3)).map(|letter| (letter, 3)),
            Some(b't') => Some(('\t', 1)),
            Some(b'n') => Some(('\n', 1)),
            Some(b'r') => Some(('\r', 1)),
            Some(plain @ (b'"' | b'\\')) => Some((char::from(plain), 1)),
            _ => None,
        };
        let (letter, length) = resolved.unwrap_or(('\\', 0));
        result.push_str(before);
        result.push(letter);
        rest = &after[length..];
    }
    result + rest
}
