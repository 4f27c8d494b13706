//! `lt-proc`: analysis, generation and lexical transfer of an Apertium stream.
//!
//! Later tools often take the first of several readings, and the order of readings is that of the arcs in the binary.
//! A model does not keep that order, so the `machine` runs the binary's own transducers, all paths side by side, and
//! sorts them in lt-proc's `order`.
//! `analysis` cuts text into units with it, and `units` turns each `^unit$` into forms or translations. Both read their
//! `input` only as far as they must, so that a program at the other end gets its answer.

mod analysis;
mod input;
mod machine;
mod order;
mod units;

pub use analysis::analyze;
pub use input::StreamError;
pub use machine::{Machine, Settings};
pub use units::{Marks, generate, transfer};
