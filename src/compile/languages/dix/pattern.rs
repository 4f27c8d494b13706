//! The regular expressions of `<re>`: letters, `[a-z]`, `[^a]`, `( )`, `|`, `*`, `+` and `?`. A dot is a dot.

use std::collections::BTreeSet;
use std::iter::Peekable;
use std::str::Chars;

use crate::automaton::Fst;
use crate::compile::lowering::Lowering;
use crate::diagnostic::{Report, Reported, Span};
use crate::operators::{Binary, Unary};
use crate::plan::{NodeId, Plan};

/// To lttoolbox, `[^a]` means the other characters up to this one.
const LAST_OF_COMPLEMENT: char = '\u{FF}';

struct Parser<'a> {
    plan: &'a mut Plan,
    rest: Peekable<Chars<'a>>,
    span: Span,
    /// How many more brackets may be opened.
    depth_left: usize,
}

pub fn lower(lowering: &mut Lowering, text: &str, span: Span) -> Reported<NodeId> {
    let depth_left = lowering.options.limits.depth;
    let mut parser = Parser { plan: &mut lowering.plan, rest: text.chars().peekable(), span, depth_left };
    let node = parser.alternatives()?;
    if parser.rest.next().is_some() { Err(parser.mistake("has a `)` without a `(`")) } else { Ok(node) }
}

/// The characters that an expression names, in its order, with those of ranges. Some of its operators are among them.
pub fn letters(text: &str) -> impl Iterator<Item = char> {
    let written: Vec<char> = text.chars().collect();
    (0..written.len()).flat_map(move |at| match written[at..] {
        [first, '-', last, ..] if first < last => first..=last,
        _ => written[at]..=written[at],
    })
}

impl Parser<'_> {
    fn mistake(&self, what: &str) -> Box<Report> {
        Report::error(self.span, format!("this regular expression {what}"))
    }

    fn takes(&mut self, mark: char) -> bool {
        self.rest.next_if_eq(&mark).is_some()
    }

    fn alternatives(&mut self) -> Reported<NodeId> {
        let mut alternatives = vec![self.sequence()?];
        while self.takes('|') {
            alternatives.push(self.sequence()?);
        }
        Ok(self.plan.chain(Binary::Union, alternatives, self.span))
    }

    fn sequence(&mut self) -> Reported<NodeId> {
        let mut terms = Vec::new();
        while !matches!(self.rest.peek(), None | Some('|' | ')')) {
            let term = self.term()?;
            let repeat = match self.rest.next_if(|mark| matches!(mark, '*' | '+' | '?')) {
                Some('*') => Some(Unary::Repeat(0, None)),
                Some('+') => Some(Unary::Repeat(1, None)),
                Some(_) => Some(Unary::Repeat(0, Some(1))),
                None => None,
            };
            terms.push(repeat.map_or(term, |repeat| self.plan.unary(repeat, term, self.span)));
        }
        Ok(self.plan.chain(Binary::Concat, terms, self.span))
    }

    fn term(&mut self) -> Reported<NodeId> {
        if self.takes('(') {
            self.depth_left = self.depth_left.checked_sub(1).ok_or_else(|| self.mistake("is nested too deep"))?;
            let inner = self.alternatives()?;
            self.depth_left += 1;
            return if self.takes(')') { Ok(inner) } else { Err(self.mistake("has a `(` without a `)`")) };
        }
        let letters = if self.takes('[') { self.class()? } else { BTreeSet::from([self.letter()?]) };
        let mut symbols: Vec<_> = letters.into_iter().map(|letter| self.plan.symbols.letter(letter)).collect();
        symbols.sort_unstable();
        Ok(self.plan.given(Fst::one_of(&symbols), self.span))
    }

    fn class(&mut self) -> Reported<BTreeSet<char>> {
        let is_complement = self.takes('^');
        let mut letters = BTreeSet::new();
        while !self.takes(']') {
            let first = self.letter()?;
            let last = if self.takes('-') { self.letter()? } else { first };
            letters.extend(first..=last);
        }
        if is_complement {
            letters = ('\u{1}'..=LAST_OF_COMPLEMENT).filter(|letter| !letters.contains(letter)).collect();
        }
        Ok(letters)
    }

    fn letter(&mut self) -> Reported<char> {
        self.takes('\\');
        self.rest.next().ok_or_else(|| self.mistake("ends after a `\\`, or within `[ ]`"))
    }
}
