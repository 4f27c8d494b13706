//! Errors and warnings about source text: where they are, and how they are shown.

mod lint;
mod render;
mod sources;

use std::fmt;

pub(crate) use lint::Lint;
pub(crate) use render::summary;
pub(crate) use sources::{FileId, Source, Sources, Span};

/// A finding, as the parsers and the compiler make it.
#[derive(Clone, Debug)]
pub(crate) struct Report {
    /// `None` for an error.
    pub lint: Option<Lint>,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    pub related: Vec<(Span, String)>,
}

/// Reports are large and rare, so results carry them boxed.
pub(crate) type Reported<T> = Result<T, Box<Report>>;

impl Report {
    pub fn error(span: Span, message: impl Into<String>) -> Box<Report> {
        Box::new(Report { lint: None, span, message: message.into(), help: None, related: Vec::new() })
    }

    pub fn warning(lint: Lint, span: Span, message: impl Into<String>) -> Box<Report> {
        Box::new(Report { lint: Some(lint), ..*Report::error(span, message) })
    }

    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Report> {
        self.help = Some(help.into());
        self
    }

    pub fn see(mut self: Box<Self>, span: Span, note: impl Into<String>) -> Box<Report> {
        self.related.push((span, note.into()));
        self
    }

    /// Adds "did you mean" if one of `known` is close to `name`.
    pub fn suggest<'a>(self: Box<Self>, name: &str, known: impl IntoIterator<Item = &'a str>) -> Box<Report> {
        match closest(name, known) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self,
        }
    }
}

/// The name that `name` is most likely a slip for.
pub(crate) fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (lowered, tolerance) = (name.to_lowercase(), (name.chars().count() / 3).clamp(1, 3));
    let is_comparable =
        |other: &&str| *other != name && other.len().abs_diff(name.len()) <= 4 * tolerance && name.len() < 200;
    let distance = |other: &'a str| (strsim::osa_distance(&lowered, &other.to_lowercase()), other);
    known.into_iter().filter(is_comparable).map(distance).min().filter(|near| near.0 <= tolerance).map(|near| near.1)
}

/// An error or a warning about a grammar. It displays as rustc's do, with the line and a caret.
///
/// ```
/// let compiler = lemmaton::Compiler::new().source("a.gram", "Word -> a ;\nSpare -> b ;");
/// let warning = &compiler.compile(["a.gram"])?.warnings[0];
/// assert_eq!((warning.file.as_str(), warning.line, warning.column), ("a.gram", 2, 1));
/// assert_eq!(warning.lint, Some("unreachable"));
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The name of this kind of warning; `None` for an error.
    pub lint: Option<&'static str>,
    /// The file, as it was named.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    rendered: String,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.rendered)
    }
}
