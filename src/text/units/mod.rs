//! Cuts text as Apertium's `lt-proc` and HFST's `hfst-proc` do: by the longest entry of the model at each place.
//!
//! The `cutter` does that. `sections` has what an lttoolbox dictionary says about where its entries may end, and
//! `recase` gives an analysis the letter case of its word. The `generator` goes the other way.

mod cutter;
mod generator;
mod recase;
mod sections;

pub use cutter::{Unit, UnitCutter};
pub use generator::UnitGenerator;
pub use sections::Spacing;
