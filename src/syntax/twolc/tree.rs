//! The tree of a two-level grammar.

use super::token::Pair;
use crate::diagnostic::Span;

#[derive(Default)]
pub struct Tree<'a> {
    pub alphabet: Vec<(Pair<'a>, Span)>,
    pub diacritics: Vec<&'a str>,
    pub sets: Vec<(&'a str, Vec<&'a str>)>,
    pub definitions: Vec<(&'a str, Expr<'a>)>,
    pub rules: Vec<Rule<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Arrow {
    Right,
    Left,
    Both,
    Never,
}

pub struct Rule<'a> {
    pub name: &'a str,
    pub centre: Expr<'a>,
    pub arrow: Arrow,
    pub contexts: Vec<(Expr<'a>, Expr<'a>)>,
    pub exceptions: Vec<(Expr<'a>, Expr<'a>)>,
    pub variables: Vec<Variables<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Matching {
    Matched,
    Mixed,
    Freely,
}

/// One block of a `where` clause: each variable with its values, which may name sets.
pub struct Variables<'a> {
    pub values: Vec<(&'a str, Vec<&'a str>)>,
    pub matching: Matching,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Op {
    Concat,
    Union,
    Intersect,
    Subtract,
    Ignore,
    Complement,
    TermComplement,
    Contains,
    ContainsOne,
    Repeat(usize, Option<usize>),
}

pub enum Expr<'a> {
    Pair(Pair<'a>, Span),
    Apply(Op, Vec<Expr<'a>>),
}
