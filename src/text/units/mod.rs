//! Lexical units, as `lt-proc` and `hfst-proc` have them.
//!
//! The `cutter` shows the longest match one unit at a time. `analyses` says which a unit is printed with, and `recase`
//! gives them the letter case of their word. The `generator` goes the other way.

mod analyses;
mod cutter;
mod generator;
mod recase;

pub use analyses::UnitStyle;
pub use cutter::{Unit, UnitCutter};
pub use generator::UnitGenerator;
