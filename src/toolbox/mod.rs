//! What the commands of foma, HFST and lttoolbox do, apart from their flags and streams, which `cli/toolbox/` has.
//!
//! They work on files of several transducers, each a `Stored`. `change` has the operations on one, and `combine` those
//! on two; `labels` reads the symbols and tables that they are given. `archive` picks and names the transducers of a
//! file. `paths` and `summary` say what one holds, and `expand` what an Apertium dictionary does.
//! Words are mostly looked up in a model; `walk` and `lt_proc` do that where the file's own states and arcs matter.

pub mod archive;
pub mod change;
pub mod combine;
mod error;
pub mod expand;
pub mod labels;
pub mod lt_proc;
pub mod paths;
pub mod summary;
pub mod walk;

pub use error::ToolError;
