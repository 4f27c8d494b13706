//! The tree of a regular expression.

use crate::diagnostic::Span;
use crate::operators::{Arrow, Binary, Unary};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Epsilon,
    Nothing,
    Any,
    Boundary,
    /// A definition or a symbol, as written, with its `%` escapes.
    Name(String),
    Quoted(String),
    /// `{abc}`
    Letters(String),
    Call(String, Vec<Expr>),
    File(FileFormat, String),
    Unary(Unary, Box<Expr>),
    /// Two or more operands, grouped from the left.
    Chain(Binary, Vec<Expr>),
    Weighted(Box<Expr>, f32),
    /// `[. A .]`
    Dotted(Box<Expr>),
    /// `` `[A, old, new…] ``
    Substitute(Box<Expr>, String, Vec<String>),
    Replace(Vec<ReplaceRule>),
    Restrict(Box<Expr>, Vec<RuleContext>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    Binary,
    Text,
    SpacedText,
    Regex,
    Att,
    Prolog,
    Lexc,
}

#[derive(Clone, Debug)]
pub enum Replacement {
    With(Expr),
    /// `A -> L ... R`
    Around(Expr, Expr),
    /// `A:B ->`
    Itself,
}

#[derive(Clone, Debug)]
pub struct Mapping {
    pub left: Expr,
    pub arrow: Arrow,
    pub right: Replacement,
}

#[derive(Clone, Debug)]
pub struct RuleContext {
    pub left: Expr,
    pub right: Expr,
}

#[derive(Clone, Debug)]
pub struct ReplaceRule {
    pub mappings: Vec<Mapping>,
    pub contexts: Vec<RuleContext>,
    pub sides: ContextSides,
}

/// Whether each context is read on the output: the left for `//`, the right for `\\`, and both for `\/`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ContextSides {
    pub left_on_output: bool,
    pub right_on_output: bool,
}

impl Expr {
    pub fn children(&self) -> Vec<&Expr> {
        fn sides(contexts: &[RuleContext]) -> impl Iterator<Item = &Expr> {
            contexts.iter().flat_map(|context| [&context.left, &context.right])
        }
        match &self.kind {
            Kind::Call(_, operands) | Kind::Chain(_, operands) => operands.iter().collect(),
            Kind::Unary(_, inner) | Kind::Weighted(inner, _) | Kind::Dotted(inner) | Kind::Substitute(inner, ..) => {
                vec![inner]
            }
            Kind::Restrict(centre, contexts) => sides(contexts).chain([&**centre]).collect(),
            Kind::Replace(rules) => {
                let mut children: Vec<&Expr> = rules.iter().flat_map(|rule| sides(&rule.contexts)).collect();
                for mapping in rules.iter().flat_map(|rule| &rule.mappings) {
                    children.push(&mapping.left);
                    match &mapping.right {
                        Replacement::With(right) => children.push(right),
                        Replacement::Around(before, after) => children.extend([before, after]),
                        Replacement::Itself => {}
                    }
                }
                children
            }
            _ => Vec::new(),
        }
    }
}
