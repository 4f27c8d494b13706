//! Regular expressions into the plan. Scripts, lexc and `.gram` all have them.
//!
//! `operators` walks the tree. It leaves its leaves to `symbols`, and its rules to `replace`.

mod operators;
mod replace;
mod symbols;

pub use operators::{chain, lower};
pub use symbols::warn_if_flag_differs;
