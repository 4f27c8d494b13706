//! Draws reports as text.

use std::fmt::Write;

use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

use super::sources::Place;
use super::{Diagnostic, Report, Sources};

/// How many characters of a long line are shown before the caret, and from it on.
const SHOWN_BEFORE: usize = 70;
const SHOWN_FROM: usize = 90;
const SHOWN_OF_A_KIND: usize = 4;
const SHOWN_ERRORS: usize = 20;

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
        let Place { file, line, column, .. } = place;
        let (message, help) = (self.message.clone(), self.help.clone());
        Diagnostic { lint, file: file.to_owned(), line, column, message, help, rendered }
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
    diagnostics.iter().for_each(|diagnostic| kinds.entry(diagnostic.lint).or_default().push(diagnostic));
    kinds.sort_by_cached_key(|lint, _| lint.is_none());
    let mut text = String::new();
    for (lint, all) in kinds {
        let shown = if lint.is_some() { SHOWN_OF_A_KIND } else { SHOWN_ERRORS };
        all.iter().take(shown).for_each(|diagnostic| text += &format!("{diagnostic}\n"));
        if all.len() > shown {
            let kind = lint.map_or("errors".to_owned(), |name| format!("`{name}` warnings"));
            text += &format!("note: {} more {kind} are not shown\n\n", all.len() - shown);
        }
    }
    text
}
