//! The entries of a lexd lexicon: strings, tags and regular expressions.

use nom::Parser;
use nom::bytes::complete::take_while1;
use nom::character::complete::{char, space0};
use nom::multi::separated_list1;
use nom::sequence::delimited;
use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::{Report, Reported, Source, Span};
use crate::syntax::scan::{Scanned, check_depth};

/// One column of an entry.
pub struct Segment<'a> {
    pub span: Span,
    pub spelling: Spelling<'a>,
    pub tags: Vec<&'a str>,
}

pub enum Spelling<'a> {
    Sides(Vec<&'a str>, Vec<&'a str>),
    Regex(Regex),
}

/// The regular expression of an entry.
pub enum Regex {
    Symbol(String),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Pair(Box<[Regex; 2]>),
    Repeat(Box<Regex>, usize, Option<usize>),
}

/// A no-break space is a letter of some scripts.
pub fn is_gap(letter: char) -> bool {
    letter.is_whitespace() && !matches!(letter, '\u{A0}' | '\u{2007}' | '\u{202F}')
}

pub fn tag_name(input: &str) -> Scanned<'_, &str> {
    take_while1(|letter: char| !letter.is_whitespace() && !"[],".contains(letter)).parse(input)
}

pub fn tags(input: &str) -> Scanned<'_, Vec<&str>> {
    delimited(char('['), separated_list1(char(','), delimited(space0, tag_name, space0)), char(']')).parse(input)
}

/// A `<tag>`, an `{archiphoneme}`, or a letter with its marks.
fn symbol<'a>(source: Source, input: &'a str) -> Reported<(&'a str, &'a str)> {
    let closer = match input.as_bytes() {
        [b'<', ..] => '>',
        [b'{', ..] => '}',
        _ => {
            let text = input.strip_prefix('\\').unwrap_or(input);
            let letter = text
                .graphemes(true)
                .next()
                .ok_or_else(|| Report::error(source.span(input), "nothing follows this `\\`"))?;
            return Ok((&text[letter.len()..], letter));
        }
    };
    let unclosed = || Report::error(source.at(input), format!("this symbol has no closing `{closer}`"));
    let end = input.find(closer).ok_or_else(|| unclosed().help("write `\\` before a character to take it as it is"))?;
    Ok((&input[end + 1..], &input[..=end]))
}

pub fn segments<'a>(source: Source<'a>, mut rest: &'a str, default_tags: &[&'a str]) -> Reported<Vec<Segment<'a>>> {
    let mut all = Vec::new();
    while !rest.is_empty() {
        let (after, next) = segment(source, rest, default_tags)?;
        if after.len() == rest.len() {
            return Err(
                Report::error(source.at(rest), "this `]` closes nothing").help("write `\\]` for the character itself")
            );
        }
        all.push(next);
        rest = after.trim_start_matches(is_gap);
    }
    Ok(all)
}

/// Reads up to a space or a `]`.
pub fn segment<'a>(
    source: Source<'a>,
    mut rest: &'a str,
    default_tags: &[&'a str],
) -> Reported<(&'a str, Segment<'a>)> {
    let mut upper = Vec::new();
    let mut lower = None::<Vec<&str>>;
    let mut regex = None;
    let start = rest;
    let mut own_tags = default_tags.to_vec();
    if let Some(inside) = rest.strip_prefix('/') {
        let mut parser = ShapeParser { source, rest: inside };
        regex = Some(parser.choice(0)?);
        let unclosed = || Report::error(source.at(rest), "this regular expression has no closing `/`");
        rest = parser.rest.strip_prefix('/').ok_or_else(|| unclosed().help("write `\\/` for a slash"))?;
    }
    while !rest.is_empty() && !rest.starts_with(|letter: char| is_gap(letter) || letter == ']') {
        if rest.starts_with('[') {
            let (after, listed) =
                tags(rest).map_err(|_| Report::error(source.at(rest), "expected tags, as in `[a,b]`"))?;
            for tag in listed {
                own_tags.retain(|own| *own != tag.trim_start_matches('-'));
                own_tags.extend((!tag.starts_with('-')).then_some(tag));
            }
            rest = after;
        } else if regex.is_some() {
            return Err(Report::error(source.at(rest), "only tags can follow a regular expression"));
        } else if let Some(after) = rest.strip_prefix(':') {
            if lower.replace(Vec::new()).is_some() {
                return Err(
                    Report::error(source.at(rest), "this entry has a second `:`").help("write `\\:` for a colon")
                );
            }
            rest = after;
        } else {
            let (after, name) = symbol(source, rest)?;
            lower.as_mut().unwrap_or(&mut upper).push(name);
            rest = after;
        }
    }
    let spelling = regex.map_or_else(|| Spelling::Sides(upper.clone(), lower.unwrap_or(upper)), Spelling::Regex);
    Ok((rest, Segment { span: source.span(&start[..start.len() - rest.len()]), spelling, tags: own_tags }))
}

struct ShapeParser<'a> {
    source: Source<'a>,
    rest: &'a str,
}

impl ShapeParser<'_> {
    fn eat(&mut self, letter: char) -> bool {
        self.rest.strip_prefix(letter).map(|rest| self.rest = rest).is_some()
    }

    fn error(&self, message: &str) -> Box<Report> {
        Report::error(self.source.at(self.rest), message)
    }

    fn choice(&mut self, depth: usize) -> Reported<Regex> {
        check_depth(self.source, depth, self.source.at(self.rest))?;
        let mut alternatives = Vec::new();
        loop {
            let mut shape = self.sequence(depth)?;
            if self.eat(':') {
                shape = Regex::Pair(Box::new([shape, self.sequence(depth)?]));
            }
            if self.rest.starts_with(':') {
                return Err(self.error("this alternative has a second `:`").help("put each pair in parentheses"));
            }
            alternatives.push(shape);
            if !self.eat('|') {
                return Ok(Regex::Choice(alternatives));
            }
        }
    }

    fn sequence(&mut self, depth: usize) -> Reported<Regex> {
        let mut items = Vec::new();
        while !self.rest.is_empty() && !self.rest.starts_with(['/', '|', ')', ':']) {
            let item = if self.eat('(') {
                let inner = self.choice(depth + 1)?;
                self.eat(')').then_some(inner).ok_or_else(|| self.error("expected `)`"))?
            } else if self.eat('[') {
                self.class()?
            } else if self.rest.starts_with(['?', '*', '+']) {
                return Err(self.error("nothing stands before this to be repeated"));
            } else {
                Regex::Symbol(self.symbol()?)
            };
            let bounds = [('?', 0, Some(1)), ('*', 0, None), ('+', 1, None)].into_iter().find(|mark| self.eat(mark.0));
            items.push(match bounds {
                Some((_, least, most)) => Regex::Repeat(Box::new(item), least, most),
                None => item,
            });
        }
        Ok(Regex::Sequence(items))
    }

    fn symbol(&mut self) -> Reported<String> {
        if self.rest.is_empty() {
            return Err(self.error("expected `]`"));
        }
        let (rest, name) = symbol(self.source, self.rest)?;
        self.rest = rest;
        Ok(name.to_owned())
    }

    fn class(&mut self) -> Reported<Regex> {
        let only_letter = |name: &str| name.parse::<char>().ok();
        let mut members = Vec::new();
        while !self.eat(']') {
            let first = self.symbol()?;
            if self.rest.starts_with("-]") || !self.eat('-') {
                members.push(first);
                continue;
            }
            match (only_letter(&first), only_letter(&self.symbol()?)) {
                (Some(first), Some(last)) if first <= last => members.extend((first..=last).map(String::from)),
                _ => return Err(self.error("a range goes from one character up to another")),
            }
        }
        Ok(Regex::Choice(members.into_iter().map(Regex::Symbol).collect()))
    }
}
