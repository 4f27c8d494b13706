//! The formats that results are printed in: `answers` to words, and `tokens` of running text.
//!
//! Both can be printed for other tools' pipelines, in the notations of `apertium` and `cg`.

mod answers;
pub mod apertium;
mod cg;
mod conllu;
pub mod json;
mod tokens;

pub use answers::{AnswerFormat, AnswerPrinter, AnswerStyle};
pub use cg::CohortStyle;
pub use tokens::{Label, TokenFormat, TokenPrinter, TokenStyle};
