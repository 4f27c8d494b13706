//! The names that a `.gram` file gives rules to, and which of them mention which.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use crate::diagnostic::Span;
use crate::syntax::gram::{Term, TermKind};
use crate::syntax::regex::{self, Expr};

#[derive(Default)]
pub struct Nonterminal<'g> {
    /// Of its first rule.
    pub span: Span,
    pub bodies: Vec<&'g Term<'g>>,
    /// The nonterminals that its rules mention, by their index, and where.
    pub uses: Vec<(usize, Span)>,
    /// The number of its cycle of recursion, or of its chain; a name outside any has one to itself.
    pub component: u32,
}

/// In the order of the text.
pub type Nonterminals<'g> = IndexMap<&'g str, Nonterminal<'g>, DefaultHashBuilder>;

/// A name in the body of a rule.
#[derive(Clone, Copy)]
pub struct Mention<'g> {
    pub name: &'g str,
    pub span: Span,
    pub is_in_regex: bool,
}

/// The end of a rule at which a name stands.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    First,
    Last,
}

impl End {
    /// The part of a sequence at this end, and the others.
    pub fn split<T>(self, parts: &[T]) -> Option<(&T, &[T])> {
        match self {
            End::First => parts.split_first(),
            End::Last => parts.split_last(),
        }
    }
}

pub fn each_mention<'g>(term: &'g Term, visit: &mut impl FnMut(Mention<'g>)) {
    match &term.kind {
        TermKind::Name(name) => visit(Mention { name, span: term.span, is_in_regex: false }),
        TermKind::Regex(expr) => each_mention_in_regex(expr, visit),
        TermKind::Sequence(parts) | TermKind::Choice(parts) => parts.iter().for_each(|part| each_mention(part, visit)),
        TermKind::Pair(sides) => sides.iter().for_each(|side| each_mention(side, visit)),
        TermKind::Repeat(inner, ..) | TermKind::Weighted(inner, _) => each_mention(inner, visit),
        TermKind::Letters(_) | TermKind::Tag(_) | TermKind::Import(_) => {}
    }
}

pub fn each_mention_in_regex<'g>(expr: &'g Expr, visit: &mut impl FnMut(Mention<'g>)) {
    if let regex::Kind::Name(name) = &expr.kind {
        visit(Mention { name, span: expr.span, is_in_regex: true });
    }
    for child in expr.children() {
        each_mention_in_regex(child, visit);
    }
}
