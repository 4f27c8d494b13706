//! Expressions and grammars as courses write them: `(0|1)*00`, `S → aA | b`, `A = aB + ε`.
//!
//! Each character is a letter, unless it is an operator or begins the name of a rule. A `+` is union, but where union is
//! written `|`, or where no operand follows, it means "one or more".

use std::collections::BTreeSet;

use super::gram::{Rule, Term, TermKind, Tree};
use super::regex::{Expr, Kind};
use super::scan::check_depth;
use crate::diagnostic::{Report, Reported, Source, Span};
use crate::operators::{Binary, Unary};

const ARROWS: [&str; 5] = ["::=", "->", "→", "⟶", "="];
const EMPTY_STRING: &str = "εϵλΛ𝜀𝜖𝛆𝜺𝜆";
const EMPTY_SET: &str = "∅Ø";
const OPERATORS: &str = "()|∪+*∗?^⁺ᴿ∩&∖~¬·∘Σ";

pub enum Exercise<'a> {
    Expression(Expr),
    Grammar(Tree<'a>),
}

/// Whether an expression is more likely meant this way than as xfst reads it.
pub fn is_likely(expression: &str) -> bool {
    let is_dense = !expression.trim().contains(' ');
    let has_group =
        expression.contains(")*") || (is_dense && expression.contains('(') && expression.contains(['|', '+']));
    let has_long_symbol =
        expression.split(|letter: char| !letter.is_alphanumeric()).any(|word| word.chars().count() > 1);
    let is_of_xfst = expression.contains(['[', '{', '"', '%', ':', '>', '@', '.']);
    !is_of_xfst
        && (has_group
            || expression.contains(['ε', 'ϵ', 'λ', '∅'])
            || (is_dense && has_long_symbol && expression.contains(['*', '+', '|'])))
}

fn split_rule(line: &str) -> Option<(&str, &str)> {
    let (at, arrow) = ARROWS.iter().filter_map(|arrow| Some((line.find(arrow)?, arrow))).min()?;
    Some((line[..at].trim(), &line[at + arrow.len()..]))
}

pub fn parse(source: Source<'_>) -> Reported<Exercise<'_>> {
    let lines = source.text.lines().map(|line| line.trim().trim_end_matches(';'));
    let lines: Vec<&str> =
        lines.filter(|line| !line.is_empty() && !line.starts_with("# ") && !line.starts_with("//")).collect();
    let mut rules: Vec<(&str, &str)> = Vec::new();
    for &line in &lines {
        match (line.strip_prefix('|').zip(rules.last()), split_rule(line)) {
            (Some((more, &(name, _))), _) => rules.push((name, more)),
            (_, Some((name, body))) if !name.is_empty() && !name.contains(' ') => rules.push((name, body)),
            _ if lines.len() == 1 => return Parser::new(source, &[], &[line]).whole(line).map(Exercise::Expression),
            _ => {
                return Err(Report::error(
                    source.span(line),
                    "expected a rule with one name on its left, such as `S → aA | b`",
                ));
            }
        }
    }
    let (mut names, bodies): (Vec<&str>, Vec<&str>) = rules.iter().copied().unzip();
    names.sort_by_key(|name| std::cmp::Reverse(name.len()));
    let mut parser = Parser::new(source, &names, &bodies);
    let mut tree = Tree::default();
    for (name, body) in rules {
        tree.rules.push(Rule { name, body: term_of(parser.whole(body)?, source) });
    }
    Ok(Exercise::Grammar(tree))
}

fn term_of(expr: Expr, source: Source<'_>) -> Term<'_> {
    let span = expr.span;
    let terms = |parts: Vec<Expr>| parts.into_iter().map(|part| term_of(part, source)).collect();
    let kind = match expr.kind {
        Kind::Epsilon => TermKind::Sequence(Vec::new()),
        Kind::Letters(text) => TermKind::Letters(text),
        Kind::Name(_) => TermKind::Name(&source.text[span.start as usize..span.end as usize]),
        Kind::Chain(Binary::Concat, parts) => TermKind::Sequence(terms(parts)),
        Kind::Chain(Binary::Union, parts) => TermKind::Choice(terms(parts)),
        Kind::Unary(Unary::Repeat(least, most), inner) => {
            TermKind::Repeat(Box::new(term_of(*inner, source)), least, most)
        }
        kind => TermKind::Regex(Expr { kind, span }),
    };
    Term { kind, span }
}

struct Parser<'a, 'n> {
    source: Source<'a>,
    /// Longest first.
    names: &'n [&'a str],
    /// What `Σ` stands for, and what a complement is taken within.
    letters: BTreeSet<char>,
    rest: &'a str,
    has_bars: bool,
    depth: usize,
}

impl<'a, 'n> Parser<'a, 'n> {
    fn new(source: Source<'a>, names: &'n [&'a str], bodies: &[&'a str]) -> Self {
        let mut parser = Parser { source, names, letters: BTreeSet::new(), rest: "", has_bars: false, depth: 0 };
        // A first reading finds the letters, and the second reports any mistakes.
        bodies.iter().for_each(|body| _ = parser.whole(body));
        parser
    }

    fn whole(&mut self, text: &'a str) -> Reported<Expr> {
        self.rest = text.trim_start();
        self.has_bars = text.contains(['|', '∪']);
        self.depth = 0;
        let expr = self.union()?;
        if self.rest.is_empty() {
            Ok(expr)
        } else {
            Err(Report::error(self.source.at(self.rest), "this is out of place"))
        }
    }

    fn eat(&mut self, spellings: &[&str]) -> bool {
        spellings
            .iter()
            .find_map(|spelling| self.rest.strip_prefix(spelling))
            .map(|after| self.rest = after.trim_start())
            .is_some()
    }

    fn made(&self, kind: Kind, start: &'a str) -> Expr {
        Expr { kind, span: self.source.span(start[..start.len() - self.rest.len()].trim_end()) }
    }

    fn chain(&mut self, op: Binary, signs: &[&str], operand: fn(&mut Self) -> Reported<Expr>) -> Reported<Expr> {
        let start = self.rest;
        let mut parts = vec![operand(self)?];
        while self.eat(signs) {
            parts.push(operand(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { self.made(Kind::Chain(op, parts), start) })
    }

    fn union(&mut self) -> Reported<Expr> {
        self.chain(Binary::Union, &["|", "∪", "+"], |parser| {
            parser.chain(Binary::Subtract, &["∖"], |parser| {
                parser.chain(Binary::Intersect, &["∩", "&"], Self::sequence)
            })
        })
    }

    fn sequence(&mut self) -> Reported<Expr> {
        let start = self.rest;
        let mut parts = vec![self.item()?];
        while self.eat(&["·", "∘"]) || begins_operand(self.rest) {
            parts.push(self.item()?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { self.made(Kind::Chain(Binary::Concat, parts), start) })
    }

    fn item(&mut self) -> Reported<Expr> {
        let (start, outer_depth) = (self.rest, self.depth);
        self.deepen(self.source.at(start))?;
        let mut item =
            if self.eat(&["~", "¬"]) { self.item().map(|inner| self.complement(inner, start))? } else { self.atom()? };
        loop {
            let repeats =
                self.rest.strip_prefix('+').is_some_and(|after| self.has_bars || !begins_operand(after.trim_start()));
            let op = if self.eat(&["*", "∗", "^*"]) {
                Unary::Repeat(0, None)
            } else if self.eat(&["⁺", "^+"]) || (repeats && self.eat(&["+"])) {
                Unary::Repeat(1, None)
            } else if self.eat(&["?"]) {
                Unary::Repeat(0, Some(1))
            } else if self.eat(&["ᴿ", "^R"]) {
                Unary::Reverse
            } else if self.eat(&["^"]) {
                self.power()?
            } else {
                self.depth = outer_depth;
                return Ok(item);
            };
            item = self.made(Kind::Unary(op, Box::new(item)), start);
            self.deepen(item.span)?;
        }
    }

    fn deepen(&mut self, span: Span) -> Reported<()> {
        self.depth += 1;
        check_depth(self.source, self.depth, span)
    }

    /// A number, perhaps in braces. A later digit that is a letter elsewhere is one here too.
    fn power(&mut self) -> Reported<Unary> {
        let is_letter = |digit: char| {
            let mut parts = self.source.text.split('^');
            let first = parts.next().unwrap_or_default();
            first.contains(digit) || parts.any(|part| part.trim_start_matches(char::is_numeric).contains(digit))
        };
        let later_digits =
            self.rest.chars().skip(1).take_while(|&next| next.is_ascii_digit() && !is_letter(next)).take(9);
        let length = 1 + later_digits.count();
        let (digits, after) = self
            .rest
            .strip_prefix('{')
            .and_then(|inner| inner.split_once('}'))
            .or(self.rest.split_at_checked(length))
            .unwrap_or_default();
        let count = digits.parse().map_err(|_| {
            Report::error(self.source.at(self.rest), "expected a digit, `{12}`, `*`, `+` or `R` after `^`")
        })?;
        self.rest = after.trim_start();
        Ok(Unary::Repeat(count, Some(count)))
    }

    fn any_letter(&self, start: &'a str) -> Expr {
        let letters = self.letters.iter().map(|letter| self.made(Kind::Letters(letter.to_string()), start));
        self.made(Kind::Chain(Binary::Union, letters.collect()), start)
    }

    fn complement(&self, inner: Expr, start: &'a str) -> Expr {
        let all = self.made(Kind::Unary(Unary::Repeat(0, None), Box::new(self.any_letter(start))), start);
        self.made(Kind::Chain(Binary::Subtract, vec![all, inner]), start)
    }

    fn atom(&mut self) -> Reported<Expr> {
        let start = self.rest;
        if let Some(name) = self.names.iter().find(|name| start.starts_with(*name)) {
            self.eat(&[name]);
            return Ok(self.made(Kind::Name((*name).to_owned()), start));
        }
        if self.eat(&["("]) {
            let inner = self.union()?;
            return if self.eat(&[")"]) {
                Ok(inner)
            } else {
                Err(Report::error(self.source.at(start), "this `(` is not closed"))
            };
        }
        if self.eat(&["Σ"]) {
            return Ok(self.any_letter(start));
        }
        let is_escaped = start.starts_with('\\');
        let mut letters = start[usize::from(is_escaped)..].chars();
        let Some(letter) = letters.next().filter(|&letter| is_escaped || !OPERATORS.contains(letter)) else {
            return Err(
                Report::error(self.source.at(start), "expected a letter or `(`").help("write `ε` for the empty string")
            );
        };
        self.rest = letters.as_str().trim_start();
        let kind = match letter {
            _ if !is_escaped && EMPTY_STRING.contains(letter) => Kind::Epsilon,
            _ if !is_escaped && EMPTY_SET.contains(letter) => Kind::Nothing,
            'A'..='Z' if !is_escaped && !self.names.is_empty() => {
                let report = Report::error(self.source.at(start), format!("`{letter}` has no rule"));
                return Err(report.help(format!("give it one, or write `\\{letter}` if the letter is meant")));
            }
            _ => {
                self.letters.insert(letter);
                Kind::Letters(letter.to_string())
            }
        };
        Ok(self.made(kind, start))
    }
}

fn begins_operand(text: &str) -> bool {
    text.starts_with(|first: char| "(~¬Σ".contains(first) || !OPERATORS.contains(first))
}
