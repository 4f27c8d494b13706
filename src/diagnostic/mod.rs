//! Errors and warnings about source text.
//!
//! Every file that is read goes into `Sources`, and everything that is parsed remembers its `Span` there. A finding
//! begins as a `Report` on a span, and is collected in `Reports`. When the compiler has finished, each is rendered into
//! a `Diagnostic`, which has a file, a line and a column and needs the sources no longer. `Lint` names the kinds of
//! warning.

mod lint;
mod render;
mod report;
mod reports;
mod sources;

pub(crate) use lint::Lint;
pub use render::Diagnostic;
pub(crate) use render::summary;
pub(crate) use report::{Report, Reported, closest};
pub(crate) use reports::Reports;
pub(crate) use sources::{FileId, Source, Sources, Span};
