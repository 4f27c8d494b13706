//! xfst regular expressions.

mod parser;
mod rules;
mod token;
mod tree;

pub use parser::{Context, Parser, Scope};
pub use tree::*;
