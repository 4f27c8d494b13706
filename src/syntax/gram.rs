//! The `.gram` language: linear rules over strings, pairs, imports and regular expressions.

use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::char;
use nom::combinator::recognize;
use unicode_normalization::char::is_combining_mark;

use super::regex::{self, Context, Expr};
use super::scan::{Escapes, Scanned, check_depth, is_space, quoted, resolve_backslashes, skip_blank, weight};
use crate::diagnostic::{Report, Reported, Source, Span};

#[derive(Default)]
pub struct Tree<'a> {
    pub starts: Vec<&'a str>,
    /// In the order of the text.
    pub rules: Vec<Rule<'a>>,
    pub applications: Vec<Application>,
    /// `stopwords "file" ;` and its kin.
    pub attachments: Vec<(&'a str, String, Span)>,
}

pub struct Rule<'a> {
    pub name: &'a str,
    pub body: Term<'a>,
}

/// What `apply` names.
pub enum Application {
    Regex(Expr),
    File(String, Span),
}

pub struct Term<'a> {
    pub kind: TermKind<'a>,
    pub span: Span,
}

pub enum TermKind<'a> {
    Name(&'a str),
    Letters(String),
    Tag(&'a str),
    Regex(Expr),
    /// Several files are combined as on the command line.
    Import(Vec<(String, Span)>),
    Sequence(Vec<Term<'a>>),
    Choice(Vec<Term<'a>>),
    Pair(Box<[Term<'a>; 2]>),
    Repeat(Box<Term<'a>>, usize, Option<usize>),
    Weighted(Box<Term<'a>>, f32),
}

/// The kinds of file that a grammar can have stored in its model.
pub const ATTACHMENTS: [&str; 2] = ["stopwords", "context"];

fn is_name_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_' || is_combining_mark(letter)
}

fn name(input: &str) -> Scanned<'_, &str> {
    take_while1(is_name_letter).parse(input)
}

fn arrow(input: &str) -> Scanned<'_, &str> {
    alt((tag("->"), tag("→"), tag(":"))).parse(input)
}

fn tag_symbol(input: &str) -> Scanned<'_, &str> {
    let plus = recognize((char('+'), name, nom::multi::many0_count((nom::character::complete::one_of("=/.-"), name))));
    let angled = recognize((char('<'), take_while1(|letter| letter != '>' && !is_space(letter)), char('>')));
    alt((plus, angled)).parse(input)
}

struct Parser<'a, 'p, 'c> {
    source: Source<'a>,
    context: &'p mut Context<'c>,
    /// The text after the last token.
    rest: &'a str,
    has_colon_arrow: bool,
    depth: usize,
}

/// The grammar as far as it could be read, and the errors in the rest.
pub fn parse<'a>(source: Source<'a>, context: &mut Context) -> (Tree<'a>, Vec<Report>) {
    let mut parser = Parser { source, context, rest: source.text, has_colon_arrow: false, depth: 0 };
    let mut grammar = Tree::default();
    let mut errors = Vec::new();
    while !parser.ahead().is_empty() {
        if let Err(error) = parser.statement(&mut grammar) {
            errors.push(*error);
            parser.skip_statement();
        }
    }
    (grammar, errors)
}

/// The names that have rules, whatever errors their bodies have.
pub fn rule_names<'a>(source: Source<'a>, context: &mut Context) -> Vec<&'a str> {
    let mut parser = Parser { source, context, rest: source.text, has_colon_arrow: false, depth: 0 };
    let mut names = Vec::new();
    while !parser.ahead().is_empty() {
        match parser.take(name) {
            Some(word) if parser.take(arrow).is_some() => names.push(word),
            Some("import") => names.extend(parser.take(name)),
            _ => {}
        }
        parser.skip_statement();
    }
    names
}

impl<'a> Parser<'a, '_, '_> {
    fn ahead(&self) -> &'a str {
        let mut ahead = skip_blank(self.rest, "#");
        while let Some(after) = ahead.strip_prefix("%%") {
            ahead = skip_blank(after, "#");
        }
        ahead
    }

    fn take<T>(&mut self, mut parser: impl nom::Parser<&'a str, Output = T, Error = ()>) -> Option<T> {
        let (rest, value) = parser.parse(self.ahead()).ok()?;
        self.rest = rest;
        Some(value)
    }

    fn eat(&mut self, text: &'static str) -> bool {
        self.take(tag(text)).is_some()
    }

    fn unexpected(&self, wanted: &str) -> Box<Report> {
        let ahead = self.ahead();
        let found = name(ahead).map_or(self.source.at(ahead), |(_, word)| self.source.span(word));
        match &ahead[..(found.end - found.start) as usize] {
            "" => Report::error(self.source.span(&self.rest[..0]), format!("expected {wanted}, but the file ends")),
            "\"" => Report::error(found, format!("expected {wanted}, found a `\"` that is out of place or not closed")),
            "∅" => {
                Report::error(found, format!("expected {wanted}, found `∅`")).help("write `ε` for the empty string")
            }
            "“" | "”" | "„" | "‘" | "’" | "«" | "'" => {
                Report::error(found, format!("expected {wanted}, found a quote of another kind"))
                    .help("write straight double quotes: `\"`")
            }
            text => Report::error(found, format!("expected {wanted}, found `{text}`")),
        }
    }

    fn expect(&mut self, text: &'static str) -> Reported<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn skip_statement(&mut self) {
        while !self.ahead().is_empty() && !self.eat(";") {
            if self.take(|input| quoted(input, Some('\\'))).is_none() {
                self.take(nom::character::complete::anychar);
            }
        }
    }

    fn name(&mut self) -> Reported<&'a str> {
        self.take(name).ok_or_else(|| self.unexpected("a name"))
    }

    fn string(&mut self) -> Option<(String, Span)> {
        let text = self.take(|input| quoted(input, Some('\\')))?;
        Some((resolve_backslashes(text, Escapes::All), self.source.span(text)))
    }

    fn path(&mut self) -> Reported<(String, Span)> {
        self.string().ok_or_else(|| self.unexpected("a file name in quotes"))
    }

    fn statement(&mut self, grammar: &mut Tree<'a>) -> Reported<()> {
        self.depth = 0;
        let word = self.name()?;
        if let Some(arrow) = self.take(arrow) {
            self.has_colon_arrow = arrow == ":";
            grammar.rules.push(Rule { name: word, body: self.choice()? });
        } else if word == "start" {
            grammar.starts.push(self.name()?);
            while self.eat(",") || name(self.ahead()).is_ok() {
                grammar.starts.push(self.name()?);
            }
        } else if word == "import" {
            let name = self.name()?;
            self.expect("from")?;
            let mut paths = vec![self.path()?];
            while self.eat(",") {
                paths.push(self.path()?);
            }
            grammar.rules.push(Rule { name, body: Term { span: paths[0].1, kind: TermKind::Import(paths) } });
        } else if word == "apply" && self.ahead().starts_with('[') {
            grammar.applications.push(Application::Regex(self.regex()?));
        } else if word == "apply" {
            let (path, span) = self.path()?;
            grammar.applications.push(Application::File(path, span));
        } else if ATTACHMENTS.contains(&word) {
            let (path, span) = self.path()?;
            grammar.attachments.push((word, path, span));
        } else {
            return Err(self.unexpected(&format!("`->` after `{word}`")).suggest(word, ["start", "import", "apply"]));
        }
        self.expect(";")
    }

    fn term(&self, kind: TermKind<'a>, start: &'a str) -> Term<'a> {
        let first = self.source.span(&start[..0]);
        Term { kind, span: first.to(self.source.span(&self.rest[..0])) }
    }

    fn choice(&mut self) -> Reported<Term<'a>> {
        let start = self.ahead();
        let mut alternatives = vec![self.alternative()?];
        while self.eat("|") {
            alternatives.push(self.alternative()?);
        }
        Ok(self.term(TermKind::Choice(alternatives), start))
    }

    fn alternative(&mut self) -> Reported<Term<'a>> {
        let start = self.ahead();
        let mut items = Vec::new();
        while !(self.ahead().is_empty() || self.ahead().starts_with(['|', ';', ')']) || self.ahead().starts_with("::"))
        {
            items.push(self.item()?);
        }
        let sequence = self.term(TermKind::Sequence(items), start);
        if !self.eat("::") {
            return Ok(sequence);
        }
        let weight = self.take(weight).ok_or_else(|| self.unexpected("a weight such as 1.5"))?;
        Ok(self.term(TermKind::Weighted(Box::new(sequence), weight), start))
    }

    fn item(&mut self) -> Reported<Term<'a>> {
        let (start, outer_depth) = (self.ahead(), self.depth);
        let mut item = self.atom()?;
        loop {
            let ahead = self.ahead();
            let kind = if self.eat("?") {
                TermKind::Repeat(Box::new(item), 0, Some(1))
            } else if self.eat("*") {
                TermKind::Repeat(Box::new(item), 0, None)
            } else if tag_symbol(ahead).is_err() && self.eat("+") {
                TermKind::Repeat(Box::new(item), 1, None)
            } else if ahead.starts_with(':') && !ahead.starts_with("::") {
                self.check_pair_colon(ahead)?;
                self.eat(":");
                TermKind::Pair(Box::new([item, self.atom()?]))
            } else {
                self.depth = outer_depth;
                return Ok(item);
            };
            self.depth += 1;
            item = self.term(kind, start);
            check_depth(self.source, self.depth, item.span)?;
        }
    }

    /// Where rules are written with a colon, a second one that stands alone is a slip, not a pair.
    fn check_pair_colon(&self, colon: &'a str) -> Reported<()> {
        if self.has_colon_arrow && colon.len() < self.rest.len() && colon[1..].starts_with(is_space) {
            let report = Report::error(self.source.at(colon), "this rule already has its `:`");
            return Err(
                report.help("write `|` between alternatives, `;` after a rule, or `upper:lower` without spaces")
            );
        }
        Ok(())
    }

    fn regex(&mut self) -> Reported<Expr> {
        let (expr, rest) = regex::Parser::new(self.source, self.ahead(), self.context).bracketed()?;
        self.rest = rest;
        Ok(expr)
    }

    fn atom(&mut self) -> Reported<Term<'a>> {
        let (before, start) = (self.rest, self.ahead());
        let kind = if let Some(word) = self.take(name) {
            if self.ahead().starts_with("->") || self.ahead().starts_with('→') {
                return Err(Report::error(
                    self.source.span(&before[..0]),
                    format!("expected `;` before the rule for `{word}`"),
                ));
            }
            if word == "ε" { TermKind::Sequence(Vec::new()) } else { TermKind::Name(word) }
        } else if let Some((text, _)) = self.string() {
            TermKind::Letters(text)
        } else if let Some(symbol) = self.take(tag_symbol) {
            TermKind::Tag(symbol)
        } else if start.starts_with('[') {
            TermKind::Regex(self.regex()?)
        } else if self.eat("(") {
            self.depth += 1;
            check_depth(self.source, self.depth, self.source.at(start))?;
            let inner = self.choice()?;
            self.expect(")").map_err(|report| report.see(self.source.at(start), "to close this"))?;
            inner.kind
        } else {
            let mut report = self.unexpected("a name, a string, a tag, `(` or `[`");
            report.help.get_or_insert_with(|| "other characters go in quotes".to_owned());
            return Err(report);
        };
        Ok(self.term(kind, start))
    }
}
