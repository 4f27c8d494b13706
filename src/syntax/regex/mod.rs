//! xfst regular expressions: `token` cuts them, `parser` and `rules` read them, and `tree` is what they give.

mod parser;
mod rules;
mod token;
mod tree;

pub use parser::{Context, Parser, Scope};
pub use tree::*;
