//! The tokens of twolc. A pair is one token, since a space beside its colon changes its meaning.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::char;
use nom::combinator::{opt, recognize};
use nom::sequence::preceded;

use crate::syntax::scan::{Scanned, count, escaped_word, is_space, quoted};

/// The sides as written, with their escapes. An empty side is open, like `?`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair<'a> {
    pub upper: &'a str,
    /// `None` without a colon.
    pub lower: Option<&'a str>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Pair(Pair<'a>),
    RuleName(&'a str),
    Power(usize, usize),
    Keyword(&'a str),
    Mark(&'a str),
    End,
}

pub const SECTIONS: [&str; 6] = ["Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules"];
const KEYWORDS: [&str; 7] = ["where", "except", "in", "matched", "mixed", "freely", "and"];
const LONG_MARKS: [&str; 11] = ["<==>", "/<==", "<==", "==>", "<=>", "/<=", "<=", "=>", "<[", "]>", "$."];

fn continues_name(rest: &str) -> bool {
    let ends_name = |letter| is_space(letter) || "*+/\\=\"$?|&^-{}[]():;_!%~".contains(letter);
    !rest.is_empty() && !rest.starts_with(ends_name) && !rest.starts_with("<=") && !rest.starts_with("<[")
}

fn side(input: &str) -> Scanned<'_, &str> {
    alt((tag("?"), tag(".#."), |rest| escaped_word(rest, '%', continues_name))).parse(input)
}

fn pair(input: &str) -> Scanned<'_, Pair<'_>> {
    let with_colon = (recognize(opt(side)), char(':'), recognize(opt(side)));
    let with_colon = with_colon.map(|(upper, _, lower)| Pair { upper, lower: Some(lower) });
    alt((with_colon, side.map(|upper| Pair { upper, lower: None }))).parse(input)
}

/// The token at the start of `input`, which does not begin with a space or a comment.
pub fn token(input: &str) -> (&str, Token<'_>) {
    let Some(first) = input.chars().next() else { return (input, Token::End) };
    if let Some(mark) = LONG_MARKS.iter().find(|mark| input.starts_with(**mark)) {
        return (&input[mark.len()..], Token::Mark(mark));
    }
    if let Some(rest) = input.strip_prefix("Rule-variables") {
        return (rest, Token::Keyword("Rule-variables"));
    }
    let word_or_pair = pair.map(|pair| match pair {
        Pair { upper, lower: None } if SECTIONS.contains(&upper) || KEYWORDS.contains(&upper) => Token::Keyword(upper),
        _ => Token::Pair(pair),
    });
    let bounds = (count, opt(preceded(char(','), count)));
    let power = preceded(char('^'), bounds).map(|(least, most)| Token::Power(least, most.unwrap_or(least)));
    let scanned = alt((word_or_pair, power, (|rest| quoted(rest, Some('%'))).map(Token::RuleName))).parse(input);
    scanned.unwrap_or((&input[first.len_utf8()..], Token::Mark(&input[..first.len_utf8()])))
}
