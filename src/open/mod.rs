//! From a name to a model.
//!
//! `load` has the `Loader`, which opens whatever names one: a file, a `builtin` model, or one of the `catalog` of
//! installed ones. What it compiles is kept in the `model_cache`. A `project` names the files of a grammar.

pub mod builtin;
pub mod catalog;
#[cfg(feature = "get")]
pub mod get;
pub mod load;
mod model_cache;
pub mod project;
