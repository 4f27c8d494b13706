//! The tokens of regular expressions.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till};
use nom::character::complete::{anychar, char, space0};
use nom::combinator::{opt, recognize, value};
use nom::sequence::{delimited, preceded, separated_pair};

use super::{ContextSides, FileFormat};
use crate::Dialect;
use crate::operators::{Arrow, Binary, Directed, Heading, Unary};
use crate::syntax::scan::{Scanned, count, escaped_word, is_space, quoted, weight};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Name(&'a str),
    Quoted(&'a str),
    Letters(&'a str),
    File(FileFormat, &'a str),
    Epsilon,
    Nothing,
    Any,
    Boundary,
    Prefix(Unary),
    Postfix(Unary),
    Infix(Binary),
    Weight(f32),
    Arrow(Arrow),
    /// `||`, `//`, `\\` or `\/`
    Where(ContextSides),
    /// Brackets and separators, in their usual spelling.
    Mark(&'static str),
    /// A character that foma passes over.
    Stray,
    End,
}

use Token::{Infix, Mark, Postfix, Prefix, Where};

/// Longer spellings come before their prefixes.
const OPERATORS: [(&str, Token); 61] = [
    (".#.", Token::Boundary),
    ("...", Mark("...")),
    (".o.", Infix(Binary::Compose)),
    (".O.", Infix(Binary::ComposeLeniently)),
    (".x.", Infix(Binary::Cross)),
    (".P.", Infix(Binary::UpperPriority)),
    (".p.", Infix(Binary::LowerPriority)),
    (".m>.", Infix(Binary::MergeRight)),
    (".<m.", Infix(Binary::MergeLeft)),
    ("./.", Infix(Binary::IgnoreInside)),
    (".<.", Infix(Binary::Precedes)),
    (".>.", Infix(Binary::Follows)),
    (".u", Postfix(Unary::Upper)),
    (".1", Postfix(Unary::Upper)),
    (".l", Postfix(Unary::Lower)),
    (".2", Postfix(Unary::Lower)),
    (".i", Postfix(Unary::Invert)),
    (".r", Postfix(Unary::Reverse)),
    (".f", Postfix(Unary::EliminateFlags)),
    (".]", Mark(".]")),
    ("[.", Mark("[.")),
    ("\\\\\\", Infix(Binary::LeftQuotient)),
    ("///", Infix(Binary::RightQuotient)),
    ("/\\/", Infix(Binary::InterleavingQuotient)),
    ("||", Where(ContextSides { left_on_output: false, right_on_output: false })),
    ("//", Where(ContextSides { left_on_output: true, right_on_output: false })),
    ("\\\\", Where(ContextSides { left_on_output: false, right_on_output: true })),
    ("\\/", Where(ContextSides { left_on_output: true, right_on_output: true })),
    ("$.", Prefix(Unary::ContainsOne)),
    ("$?", Prefix(Unary::ContainsAtMostOne)),
    ("<>", Infix(Binary::Shuffle)),
    ("=>", Mark("=>")),
    (",,", Mark(",,")),
    ("$", Prefix(Unary::Contains)),
    ("~", Prefix(Unary::Complement)),
    ("\\", Prefix(Unary::TermComplement)),
    ("*", Postfix(Unary::Repeat(0, None))),
    ("+", Postfix(Unary::Repeat(1, None))),
    ("|", Infix(Binary::Union)),
    ("&", Infix(Binary::Intersect)),
    ("-", Infix(Binary::Subtract)),
    ("/", Infix(Binary::Ignore)),
    ("<", Infix(Binary::Precedes)),
    (">", Infix(Binary::Follows)),
    ("?", Token::Any),
    ("[", Mark("[")),
    ("]", Mark("]")),
    ("(", Mark("(")),
    (")", Mark(")")),
    (":", Mark(":")),
    (";", Mark(";")),
    (",", Mark(",")),
    ("_", Mark("_")),
    ("`", Mark("`")),
    ("{", Mark("{")),
    ("}", Mark("}")),
    ("\"", Mark("\"")),
    ("^", Mark("^")),
    (".", Token::Stray),
    ("@", Token::Stray),
    ("%", Mark("%")),
];

/// Stands for the signs of foma's first-order logic, which is not supported.
pub const LOGIC: &str = "∀";

/// Operators in foma, symbols in HFST.
pub const UNICODE_OPERATORS: [(&str, Token); 24] = [
    ("ε", Token::Epsilon),
    ("Σ", Token::Any),
    ("∅", Token::Nothing),
    ("∪", Infix(Binary::Union)),
    ("∩", Infix(Binary::Intersect)),
    ("∨", Infix(Binary::Union)),
    ("∧", Infix(Binary::Intersect)),
    ("→", Infix(Binary::Implies)),
    ("↔", Infix(Binary::Equivalent)),
    ("∀", Mark(LOGIC)),
    ("∃", Mark(LOGIC)),
    ("∈", Mark(LOGIC)),
    ("≠", Mark(LOGIC)),
    ("≤", Token::Stray),
    ("≥", Token::Stray),
    ("×", Infix(Binary::Cross)),
    ("∘", Infix(Binary::Compose)),
    ("∥", Infix(Binary::Shuffle)),
    ("≺", Infix(Binary::Precedes)),
    ("≻", Infix(Binary::Follows)),
    ("¬", Prefix(Unary::Complement)),
    ("₁", Postfix(Unary::Upper)),
    ("₂", Postfix(Unary::Lower)),
    ("⁻¹", Postfix(Unary::Invert)),
];

fn one_of_table<'a>(input: &'a str, table: &[(&str, Token<'static>)]) -> Scanned<'a, Token<'a>> {
    let first = input.bytes().next();
    let mut candidates = table.iter().filter(|(spelling, _)| spelling.bytes().next() == first);
    candidates.find_map(|(spelling, token)| Some((input.strip_prefix(spelling)?, *token))).ok_or(nom::Err::Error(()))
}

fn arrow(input: &str) -> Scanned<'_, Token<'_>> {
    const LONGEST_FROM_LEFT: Directed = Directed { longest: true, from_right: false };
    const SHORTEST_FROM_LEFT: Directed = Directed { longest: false, from_right: false };
    const LONGEST_FROM_RIGHT: Directed = Directed { longest: true, from_right: true };
    const SHORTEST_FROM_RIGHT: Directed = Directed { longest: false, from_right: true };
    let bare = |input| {
        let spelt = |spelling, heading, directed| value(Arrow { heading, optional: false, directed }, tag(spelling));
        alt((
            spelt("<->", Heading::Both, None),
            spelt("@->", Heading::Down, Some(LONGEST_FROM_LEFT)),
            spelt("@>", Heading::Down, Some(SHORTEST_FROM_LEFT)),
            spelt("->@", Heading::Down, Some(LONGEST_FROM_RIGHT)),
            spelt(">@", Heading::Down, Some(SHORTEST_FROM_RIGHT)),
            spelt("<-@", Heading::Up, Some(LONGEST_FROM_LEFT)),
            spelt("<@", Heading::Up, Some(SHORTEST_FROM_LEFT)),
            spelt("@<-", Heading::Up, Some(LONGEST_FROM_RIGHT)),
            spelt("@<", Heading::Up, Some(SHORTEST_FROM_RIGHT)),
            spelt("->", Heading::Down, None),
            spelt("<-", Heading::Up, None),
        ))
        .parse(input)
    };
    let optional = delimited(char('('), bare, char(')')).map(|arrow| Arrow { optional: true, ..arrow });
    alt((optional, bare)).map(Token::Arrow).parse(input)
}

fn power(input: &str) -> Scanned<'_, Token<'_>> {
    let range = || separated_pair(count, (space0, char(','), space0), count).map(|(least, most)| (least, Some(most)));
    let bounds = alt((
        delimited((char('{'), space0), range(), (space0, char('}'))),
        delimited(char('{'), count, char('}')).map(|exactly| (exactly, Some(exactly))),
        range(),
        preceded(char('<'), count).map(|limit| if limit == 0 { (1, Some(0)) } else { (0, Some(limit - 1)) }),
        preceded(char('>'), count).map(|limit| (limit.saturating_add(1), None)),
        count.map(|exactly| (exactly, Some(exactly))),
    ));
    preceded((char('^'), space0), bounds).map(|(least, most)| Postfix(Unary::Repeat(least, most))).parse(input)
}

fn file(input: &str) -> Scanned<'_, Token<'_>> {
    let format = alt((
        value(FileFormat::Text, tag("txt")),
        value(FileFormat::SpacedText, tag("stxt")),
        value(FileFormat::Regex, tag("re")),
        value(FileFormat::Prolog, tag("pl")),
        value(FileFormat::Binary, opt(tag("bin"))),
    ));
    (char('@'), format, |rest| quoted(rest, None)).map(|(_, format, path)| Token::File(format, path)).parse(input)
}

fn continues_name(rest: &str, dialect: Dialect) -> bool {
    let Some(letter) = rest.chars().next() else { return false };
    match letter {
        _ if letter.is_ascii_alphanumeric() => true,
        '@' => dialect == Dialect::Hfst && arrow(rest).is_err() && file(rest).is_err(),
        '=' => !rest.starts_with("=>"),
        '\'' => true,
        '#' => dialect == Dialect::Hfst,
        '.' => dialect == Dialect::Hfst && matches!(one_of_table(rest, &OPERATORS), Ok((_, Token::Stray))),
        _ if letter.is_ascii() => !is_space(letter) && !letter.is_ascii_punctuation(),
        // ε and Σ are letters too, and operators only when they stand alone.
        'ε' | 'Σ' => true,
        _ => dialect == Dialect::Hfst || one_of_table(rest, &UNICODE_OPERATORS).is_err(),
    }
}

pub fn name(input: &str, dialect: Dialect) -> Scanned<'_, &str> {
    escaped_word(input, '%', |rest| continues_name(rest, dialect))
}

/// A name that may have underscores, which part tokens unless the whole is defined.
pub fn long_name(input: &str, dialect: Dialect) -> Scanned<'_, &str> {
    escaped_word(input, '%', |rest| rest.starts_with('_') || continues_name(rest, dialect))
}

fn string(input: &str, dialect: Dialect) -> Scanned<'_, &str> {
    let lone_quote = delimited(char('"'), tag("\""), char('"'));
    // `"\"` is a backslash, unless another quote follows at once.
    let protects = dialect == Dialect::Hfst && (!input.starts_with("\"\\\"") || input.starts_with("\"\\\"\""));
    alt((lone_quote, |rest| quoted(rest, protects.then_some('\\')))).parse(input)
}

/// The token at the start of `input`, which does not begin with a space or a comment.
pub fn token(input: &str, dialect: Dialect) -> (&str, Token<'_>) {
    if let Ok((rest, text)) = name(input, dialect) {
        return match (text, dialect) {
            ("0", _) | ("ε", Dialect::Foma) => (rest, Token::Epsilon),
            ("Σ", Dialect::Foma) => (rest, Token::Any),
            _ => (rest, Token::Name(text)),
        };
    }
    // foma's powers have no space, and no braces round a single number.
    if let (Dialect::Foma, Some(rest)) = (dialect, input.strip_prefix('^'))
        && (rest.starts_with(' ') || (char('{'), count, char('}')).parse(rest).is_ok() || power(input).is_err())
    {
        return (rest, Token::Stray);
    }
    let letters = alt((recognize((anychar, take_till(|letter| letter == '}' || letter == '\n'))), tag("")));
    let mut any_token = alt((
        value(Token::Epsilon, (tag("{}"), nom::combinator::not(char('}')))),
        value(Mark("["), (char('['), nom::combinator::peek(tag(".#.")))),
        value(Mark("_"), nom::bytes::complete::is_a("_")),
        preceded((tag("$::"), space0), weight).map(|weight| Prefix(Unary::ContainsWeighted(weight.to_bits()))),
        arrow,
        power,
        file,
        (|rest| string(rest, dialect)).map(Token::Quoted),
        delimited(char('{'), letters, char('}')).map(Token::Letters),
        preceded((tag("::"), space0), weight).map(Token::Weight),
        |rest| one_of_table(rest, &OPERATORS),
        |rest| one_of_table(rest, &UNICODE_OPERATORS),
    ));
    any_token.parse(input).unwrap_or((input, Token::End))
}
