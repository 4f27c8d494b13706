//! Errors and warnings as the user gets them, and their text.

use std::fmt::{self, Write};

use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

use super::sources::Place;
use super::{Report, Sources};

/// How many characters of a long line are shown before the caret, and from it on.
const SHOWN_BEFORE: usize = 70;
const SHOWN_FROM: usize = 90;
const SHOWN_OF_A_KIND: usize = 4;
const SHOWN_ERRORS: usize = 20;

/// An error or a warning about a grammar. It displays as rustc's do, with the line and a caret.
///
/// ```
/// let compiler = lemmaton::Compiler::new().source("a.gram", "Word -> a ;\nSpare -> b ;");
/// let warning = &compiler.compile(["a.gram"])?.warnings[0];
/// assert_eq!((warning.file.as_str(), warning.line, warning.column), ("a.gram", 2, 1));
/// assert_eq!((warning.end_line, warning.end_column), (2, 6));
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
    /// The line in which the marked text ends.
    pub end_line: usize,
    /// The column just after the marked text.
    pub end_column: usize,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    rendered: String,
    /// `Error::Grammar` is released as a list of errors alone, so the first of them carries the warnings.
    pub(crate) warnings: Vec<Diagnostic>,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.rendered)
    }
}

impl Report {
    pub fn render(&self, sources: &Sources) -> Diagnostic {
        let place = sources.place(self.span);
        let lint = self.lint.map(|lint| lint.name());
        let heading = lint.map_or("error".to_owned(), |name| format!("warning[{name}]"));
        let mut rendered = format!("{heading}: {}\n{}", visible(&self.message), excerpt(&place, '^', ""));
        for (span, note) in &self.related {
            rendered += &excerpt(&sources.place(*span), '-', note);
        }
        if let Some(help) = &self.help {
            let _ = writeln!(rendered, "{} = help: {}", " ".repeat(place.line.to_string().len()), visible(help));
        }
        let end = sources.place(self.span.after());
        Diagnostic {
            lint,
            file: place.file.to_owned(),
            line: place.line,
            column: place.column,
            end_line: end.line,
            end_column: end.column,
            message: self.message.clone(),
            help: self.help.clone(),
            rendered,
            warnings: Vec::new(),
        }
    }
}

/// Control characters in a grammar must not steer the terminal.
fn visible(text: &str) -> String {
    let show = |letter: char| match letter {
        '\t' | '\n' => ' ',
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    };
    text.chars().map(show).collect()
}

fn excerpt(place: &Place, marker: char, note: &str) -> String {
    let (before, from) = place.line_text.split_at(place.range.start);
    let cut_before = before.char_indices().nth_back(SHOWN_BEFORE).map(|(at, _)| format!("…{}", &before[at..]));
    let before = visible(cut_before.as_deref().unwrap_or(before));
    let end = from.char_indices().nth(SHOWN_FROM).map_or(from.len(), |(at, _)| at);
    let marked = visible(&from[..place.range.len().min(end)]);
    let from = visible(&from[..end]) + if end < from.len() { "…" } else { "" };

    let Place { file, line, column, .. } = place;
    let gutter = " ".repeat(line.to_string().len());
    let underline = " ".repeat(before.width()) + &marker.to_string().repeat(marked.width().max(1));
    let underline = format!("{underline} {}", visible(note));
    format!("{gutter}--> {file}:{line}:{column}\n{line} | {before}{from}\n{gutter} | {}\n", underline.trim_end())
}

/// The diagnostics by kind, a few of each with a count of the rest.
pub fn summary(diagnostics: &[Diagnostic]) -> String {
    let mut kinds: IndexMap<Option<&str>, Vec<&Diagnostic>> = IndexMap::new();
    for diagnostic in diagnostics {
        kinds.entry(diagnostic.lint).or_default().push(diagnostic);
    }
    // Errors come last, where they are seen first.
    kinds.sort_by_cached_key(|lint, _| lint.is_none());
    let mut text = String::new();
    for (lint, all) in kinds {
        let shown = if lint.is_some() { SHOWN_OF_A_KIND } else { SHOWN_ERRORS };
        for diagnostic in all.iter().take(shown) {
            let _ = writeln!(text, "{diagnostic}");
        }
        if all.len() > shown {
            let kind = lint.map_or("errors".to_owned(), |name| format!("`{name}` warnings"));
            let _ = writeln!(text, "note: {} more {kind} are not shown\n", all.len() - shown);
        }
    }
    text
}
