//! What a script can say.

use crate::diagnostic::Span;
use crate::operators::{Binary, Rebuild, Unary};
use crate::syntax::regex::{Expr, FileFormat};

/// An upper and a lower symbol; the empty name is ε.
pub type Label = (String, String);

#[derive(Clone, Debug)]
pub enum Command {
    /// Without an expression, it takes the top of the stack.
    Define(String, Span, Option<Expr>),
    DefineFunction(String, Vec<String>, Expr),
    Undefine(Vec<String>),
    List(String, Vec<String>),
    Regex(Expr),
    Push(String),
    Read(FileFormat, String),
    ReadInline(FileFormat, Span),
    Source(String),
    SaveStack(String),
    SaveDefined(String),
    LoadDefined(String),
    Clear,
    Pop,
    Turn,
    Rotate,
    Unary(Unary),
    Binary(Binary),
    Rebuild(Rebuild),
    EliminateFlag(String),
    CompileReplace(Way),
    Substitute(Substituted, Vec<Label>, Label),
    Set(String, String),
    Echo(String),
    Print {
        topic: Topic,
        name: Option<String>,
        path: Option<String>,
    },
    Test(Property),
    Assert(Property),
    /// With the file that the answers go to, if any.
    Apply(Way, WordSource, Option<String>),
    /// Whether HFST is to save the stack in its format for lookup.
    OptimizeForLookup(bool),
    System(String),
    Quit,
    /// Asks for a form that every network already has, such as `minimize net`.
    AlreadyDone,
    /// Would only show something, which Lemmaton cannot.
    NotShown,
    /// Applies one of foma's `_functions` to the top of the stack.
    Function(&'static str),
}

/// Up is from the lower side to the upper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Up,
    Down,
}

#[derive(Clone, Debug)]
pub enum WordSource {
    Inline(Span),
    File(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Substituted {
    Symbol,
    Label,
    Defined,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tapes {
    Upper,
    Lower,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Words(Tapes),
    Pairs,
    Random(Tapes),
    ShortestString,
    ShortestSize,
    Size,
    Sigma,
    Labels,
    Flags,
    Net,
    Att,
    Prolog,
    Dot,
    Stack,
    Defined,
    Variables,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Null,
    NonNull,
    Equivalent,
    Overlap,
    Sublanguage,
    Identity,
    Functional,
    Unambiguous,
    Sequential,
    Universal(Tapes),
    Bounded(Tapes),
}
