//! Sample forms of the entry, the name or the rule under the pointer.

use std::path::Path;

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use super::marking::Role;
use super::navigation::Navigator;
use super::workspace::Workspace;
use crate::compile::Grammar;
use crate::diagnostic::Span;
use crate::inspect::samples::{self, Samples};
use crate::support::overlay::full_path;

/// `None` where there is nothing to show, or while the grammar has errors.
pub fn at(workspace: &Workspace, path: &Path, position: Position) -> Option<Hover> {
    let mut unit = workspace.unit_of(path).ok()?;
    let document = workspace.document(path)?;
    let name = Navigator::new(workspace, path)?.subject_at(position).filter(|(role, _)| *role == Role::Name);
    // A two-level rule is known by the line of its name.
    let line_end = document.offset(Position::new(position.line, u32::MAX));
    let rule = document.marks().iter().rfind(|mark| mark.role == Role::Rule && mark.range.start <= line_end);
    let line = 1 + rule.map_or(position, |name| document.position(name.range.start)).line as usize;
    let is_here = |grammar: &Grammar, span: Span| {
        let [first, last] = [span, span.after()].map(|end| grammar.reports.sources.place(end));
        (first.line..=last.line).contains(&line) && full_path(Path::new(first.file)) == path
    };
    unit.compiler.options.keeps_entries = true;
    let samples = unit.compiler.with_grammar(&unit.sources, |grammar| {
        samples::of_line(grammar, &is_here, name.as_ref().map(|(_, name)| &**name))
    });
    let (title, between, pairs) = match samples.ok()?? {
        Samples::Words(pairs) => ("Sample forms", "  ", pairs),
        Samples::Changes(pairs) => ("What this rule changes", " → ", pairs),
    };
    let lines: String =
        pairs.iter().map(|pair| format!("\n    {}{between}{}", pair.analysis, pair.form).replace('\r', "")).collect();
    // Indented, they are code, and so stay text whatever symbols they have.
    let value = if pairs.is_empty() { format!("{title}: none was found.") } else { format!("{title}:\n{lines}") };
    Some(Hover { contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }), range: None })
}
