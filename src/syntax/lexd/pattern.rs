//! The lines of a lexd pattern.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, one_of, space0};
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded};

use super::entry::{self, Segment};
use crate::diagnostic::{Report, Reported, Source, Span};
use crate::syntax::scan::{Scanned, check_depth, count};
use nom::bytes::complete::take_while1;

/// Parts between sieves. `A < B > C` is B, perhaps with A before it and C after it.
pub struct Line<'a> {
    /// Each part is a sequence of slots, and each slot has its alternatives.
    pub parts: Vec<Vec<Vec<Item<'a>>>>,
    /// The part that is always there.
    pub core: usize,
}

pub type Quantifier = (usize, Option<usize>);

pub struct Item<'a> {
    pub atom: Atom<'a>,
    /// One of these must hold.
    pub filters: Vec<Filter<'a>>,
    pub quantifier: Quantifier,
    pub span: Span,
}

pub enum Atom<'a> {
    /// A pattern, or the columns that give the upper and the lower side.
    Named(Option<Column<'a>>, Option<Column<'a>>),
    Entry(Segment<'a>),
    Group(Line<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Column<'a> {
    pub name: &'a str,
    /// Counted from 1.
    pub number: usize,
    /// `Name?(1)`: all mentions of the lexicon may be left out together.
    pub optional: bool,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Filter<'a> {
    pub required: Vec<&'a str>,
    pub banned: Vec<&'a str>,
}

impl<'a> Filter<'a> {
    pub fn and(&self, other: &Filter<'a>) -> Filter<'a> {
        let merged = |first: &[&'a str], second: &[&'a str]| {
            let mut tags = [first, second].concat();
            tags.sort_unstable();
            tags.dedup();
            tags
        };
        Filter { required: merged(&self.required, &other.required), banned: merged(&self.banned, &other.banned) }
    }

    pub fn admits(&self, tags: &[&str]) -> bool {
        self.required.iter().all(|tag| tags.contains(tag)) && !self.banned.iter().any(|tag| tags.contains(tag))
    }
}

/// Each way to meet one of `first` and one of `second`.
fn both<'a>(first: &[Filter<'a>], second: &[Filter<'a>]) -> Vec<Filter<'a>> {
    first.iter().flat_map(|a| second.iter().map(|b| a.and(b))).collect()
}

/// `[a,-b,|[c,d],^[e,f]]`: for each item, its alternatives.
fn conditions(input: &str) -> Scanned<'_, Vec<Vec<Filter<'_>>>> {
    let some_of = (one_of("|^"), entry::tags).map(|(operator, tags)| {
        let others = |tag| tags.iter().copied().filter(|&other| operator == '^' && other != tag).collect();
        tags.iter().map(|&tag| Filter { required: vec![tag], banned: others(tag) }).collect()
    });
    let banned = preceded(char('-'), entry::tag_name).map(|tag| vec![Filter { required: vec![], banned: vec![tag] }]);
    let required = entry::tag_name.map(|tag| vec![Filter { required: vec![tag], banned: vec![] }]);
    let item = delimited(space0, alt((some_of, banned, required)), space0);
    delimited(char('['), separated_list1(char(','), item), char(']')).parse(input)
}

fn column(input: &str) -> Scanned<'_, Column<'_>> {
    let numbered = (name, opt((opt(char('?')), column_number)));
    let column = |(name, number)| match number {
        Some((mark, number)) => Column { name, number, optional: Option::is_some(&mark) },
        None => Column { name, number: 1, optional: false },
    };
    numbered.map(column).parse(input)
}

const MAX_FILTERS: usize = 4096;

pub fn line<'a>(source: Source<'a>, text: &'a str) -> Reported<Line<'a>> {
    let mut parser = LineParser { source, rest: text };
    let line = parser.line(0)?;
    if parser.rest.is_empty() { Ok(line) } else { Err(parser.error("this `)` closes nothing")) }
}

struct LineParser<'a> {
    source: Source<'a>,
    rest: &'a str,
}

impl<'a> LineParser<'a> {
    fn eat(&mut self, letter: char) -> bool {
        self.rest.strip_prefix(letter).map(|rest| self.rest = rest).is_some()
    }

    fn eat_after_spaces(&mut self, letter: char) -> bool {
        self.rest = self.rest.trim_start();
        self.eat(letter)
    }

    fn error(&self, message: &str) -> Box<Report> {
        Report::error(self.source.at(self.rest), message)
    }

    fn line(&mut self, depth: usize) -> Reported<Line<'a>> {
        check_depth(self.source, depth, self.source.at(self.rest))?;
        let mut line = Line { parts: vec![self.part(depth)?], core: 0 };
        while self.eat('<') {
            line.parts.push(self.part(depth)?);
            line.core += 1;
        }
        while self.eat('>') {
            line.parts.push(self.part(depth)?);
        }
        if self.rest.starts_with('<') { Err(self.error("a `<` cannot come after a `>`")) } else { Ok(line) }
    }

    fn part(&mut self, depth: usize) -> Reported<Vec<Vec<Item<'a>>>> {
        let mut slots = Vec::new();
        loop {
            let mut alternatives = vec![self.token(depth)?];
            while self.eat_after_spaces('|') {
                alternatives.push(self.token(depth)?);
            }
            slots.push(alternatives);
            if self.rest.is_empty() || self.rest.starts_with(['<', '>', ')']) {
                return Ok(slots);
            }
        }
    }

    fn token(&mut self, depth: usize) -> Reported<Item<'a>> {
        self.rest = self.rest.trim_start();
        let start = self.rest;
        let mut filters = vec![Filter::default()];
        let atom = if self.eat('(') {
            let inner = self.line(depth + 1)?;
            self.eat(')').then_some(Atom::Group(inner)).ok_or_else(|| self.error("expected `)`"))?
        } else if self.eat('[') {
            let (rest, segment) = entry::segment(self.source, self.rest.trim_start(), &[])?;
            self.rest = rest;
            self.eat_after_spaces(']').then_some(Atom::Entry(segment)).ok_or_else(|| self.error("expected `]`"))?
        } else {
            let upper = self.column();
            if upper.is_some() {
                self.filter(&mut filters)?;
            }
            let lower = if self.eat(':') { self.column() } else { upper };
            if upper.is_none() && lower.is_none() {
                return Err(self.error("expected the name of a lexicon or a pattern, `(` or `[`"));
            }
            Atom::Named(upper, lower)
        };
        if !matches!(atom, Atom::Entry(_)) {
            self.filter(&mut filters)?;
        }
        let marks = [('?', (0, Some(1))), ('*', (0, None)), ('+', (1, None))];
        let quantifier = marks.into_iter().find(|mark| self.eat(mark.0)).map_or((1, Some(1)), |mark| mark.1);
        Ok(Item { atom, filters, quantifier, span: self.source.between(start, self.rest) })
    }

    fn column(&mut self) -> Option<Column<'a>> {
        let (rest, column) = column(self.rest).ok()?;
        self.rest = rest;
        Some(column)
    }

    fn filter(&mut self, filters: &mut Vec<Filter<'a>>) -> Reported<()> {
        if !self.rest.starts_with('[') {
            return Ok(());
        }
        let (rest, conditions) = conditions(self.rest).map_err(|_| self.error("expected tags, as in `[a,-b]`"))?;
        for alternatives in conditions {
            if filters.len() * alternatives.len() > MAX_FILTERS {
                return Err(self.error(&format!("these tags combine in more than the limit of {MAX_FILTERS} ways")));
            }
            *filters = both(filters, &alternatives);
        }
        self.rest = rest;
        Ok(())
    }
}

pub fn name(input: &str) -> Scanned<'_, &str> {
    take_while1(|letter: char| !letter.is_whitespace() && !"[]()<>:?*+|,".contains(letter)).parse(input)
}

pub fn column_number(input: &str) -> Scanned<'_, usize> {
    delimited(char('('), count, char(')')).parse(input)
}
