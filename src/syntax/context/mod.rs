//! A model's context file: how its language is cut into tokens, and which reading suits which neighbours.
//! `docs/text.md` describes the lines.
//!
//! The compiler checks the file and stores its text in the model, and the text commands parse it again from there. So
//! this is the one parser that is built without the `compiler` feature.

mod file;
mod pattern;

pub use file::{ContextFile, Retag};
pub use pattern::{Capitals, Facts};
