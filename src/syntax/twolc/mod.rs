//! Two-level grammars in the twolc language. `parser` reads the sections and rules, and `expression` their contexts.

mod expression;
mod parser;
mod token;
mod tree;

pub use parser::parse;
pub use token::Pair;
pub use tree::*;
