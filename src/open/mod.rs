//! From a name to a model.
//!
//! `load` opens whatever names one: a file, a `builtin` model, or one of the `catalog` of installed ones. A `project`
//! names the files of a grammar.

pub mod builtin;
pub mod catalog;
pub mod load;
#[cfg(feature = "cli")]
pub mod project;
