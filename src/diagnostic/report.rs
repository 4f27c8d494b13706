//! An error or a warning as the parsers and the compiler make it, with a span instead of a file and a line.

use super::{Lint, Span};

/// A finding, as the parsers and the compiler make it.
#[derive(Clone, Debug)]
pub struct Report {
    /// `None` for an error.
    pub lint: Option<Lint>,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    pub related: Vec<(Span, String)>,
}

/// Reports are large and rare, so results carry them boxed.
pub type Reported<T> = Result<T, Box<Report>>;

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
pub fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 200;
    if name.len() >= LONGEST_COMPARED {
        return None;
    }
    let lowered = name.to_lowercase();
    let tolerance = (name.chars().count() / 3).clamp(1, 3);
    let (distance, nearest) = known
        .into_iter()
        .filter(|other| *other != name && !other.is_empty() && other.len().abs_diff(name.len()) <= 4 * tolerance)
        .map(|other| (strsim::osa_distance(&lowered, &other.to_lowercase()), other))
        .min()?;
    (distance <= tolerance).then_some(nearest)
}
