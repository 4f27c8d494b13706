//! Lemmaton compiles finite-state morphologies, written for it or for foma, HFST or lexd, and looks words up in them.
//!
//! A [`Compiler`] turns source files into a [`Model`], which can be saved, mapped back into memory, and asked for the
//! analyses of a word or the forms of an analysis.
//!
//! ```
//! let english = lemmaton::Model::load("en")?;
//! let answers = english.analyze("mice")?;
//! assert_eq!(answers.best().map(|answer| answer.output), Some("mouse+NOUN+Number=Plur"));
//! # Ok::<(), lemmaton::Error>(())
//! ```
//!
//! Without the default features, the crate only opens and runs `.lmt` files; `compiler` adds the compiler, `corpus`
//! whole jobs on files, `get` the download of treebanks, `cli` the command, and `tantivy` a tokenizer for that search engine.

// The full build finds dead code. A smaller one lacks the only users of some of what it has.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod error;
mod lookup;
mod model;
mod suggest;
mod support;
mod syntax;
mod text;

pub use error::Error;
pub use lookup::{Answer, Answers, Lookup};
pub use model::binary::Direction;
pub use model::{Model, Spacing};
pub use suggest::{Suggester, Suggestion};
pub use text::{
    Detail, OwnWords, Pipeline, Reading, ReadingRef, Segmenter, StopList, TextProcessor, Token, TokenRef, Unit,
    UnitCutter, UnitGenerator,
};

#[cfg(feature = "compiler")]
mod automaton;
#[cfg(feature = "compiler")]
mod calculus;
#[cfg(feature = "compiler")]
mod compile;
#[cfg(feature = "compiler")]
mod compiler;
#[cfg(feature = "corpus")]
pub mod corpus;
#[cfg(feature = "compiler")]
mod diagnostic;
#[cfg(feature = "compiler")]
mod dialect;
#[cfg(feature = "cli")]
mod editor;
#[cfg(feature = "compiler")]
mod encoding;
#[cfg(feature = "compiler")]
mod inspect;
#[cfg(feature = "compiler")]
mod interop;
#[cfg(feature = "compiler")]
mod open;
#[cfg(feature = "compiler")]
mod operators;
#[cfg(feature = "compiler")]
mod plan;
#[cfg(feature = "cli")]
mod toolbox;
#[cfg(feature = "compiler")]
mod train;
#[cfg(feature = "compiler")]
mod transducer;

#[cfg(feature = "compiler")]
pub use inspect::paradigm;
#[cfg(feature = "get")]
pub use open::get;
#[cfg(feature = "tantivy")]
pub mod tantivy;

#[cfg(feature = "compiler")]
pub use {
    compiler::{Compiled, Compiler},
    diagnostic::Diagnostic,
    dialect::Dialect,
    encoding::Encoding,
    inspect::{Claim, Comparison, Difference, Finding, Operand, Pair, Step, Words},
    interop::{Converted, Format},
    open::catalog::{NamedModel, Origin, named_models},
    train::{Accuracy, Mistake, Score, Trainer},
};

/// The `lemmaton` command. It is public for the binaries that wrap it, and is no part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

/// Runs the examples of the guide.
#[cfg(all(doctest, feature = "compiler"))]
#[doc = include_str!("../docs/rust.md")]
struct Guide;
