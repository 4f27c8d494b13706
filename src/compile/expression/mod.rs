//! Regular expressions into the plan. Scripts, lexc and `.gram` all have them.
//!
//! `operators` walks the tree. It leaves its leaves to `symbols`, its rules to `replace`, and foma's own `functions`.

mod functions;
mod operators;
mod replace;
mod symbols;

pub use functions::built_in;
pub use operators::{chain, lower};
pub use symbols::warn_if_flag_differs;
