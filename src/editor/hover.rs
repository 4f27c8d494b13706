//! Sample forms of the entry, the name or the rule under the pointer.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};

use lsp_server::{RequestId, Response};
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use super::marking::Role;
use super::navigation::Navigator;
use super::transport::Outbox;
use super::workspace::Workspace;
use crate::compile::Grammar;
use crate::diagnostic::Span;
use crate::inspect::samples::{self, Samples};
use crate::support::overlay::full_path;

pub struct Question {
    pub id: RequestId,
    pub workspace: Workspace,
    pub path: PathBuf,
    pub position: Position,
}

/// Answers on one thread. An answer may take a whole compile, so a question is given up when the pointer moves on.
pub struct Hovering {
    questions: Sender<(Question, Arc<AtomicBool>)>,
    last_is_stale: Arc<AtomicBool>,
}

impl Hovering {
    pub fn start(outbox: Outbox) -> Hovering {
        let (questions, asked) = mpsc::channel::<(Question, Arc<AtomicBool>)>();
        std::thread::spawn(move || {
            for (question, is_stale) in asked {
                let answer = at(&question.workspace, &question.path, question.position, is_stale);
                outbox.send(Response::new_ok(question.id, answer));
            }
        });
        Hovering { questions, last_is_stale: Arc::default() }
    }

    pub fn ask(&mut self, question: Question) {
        std::mem::take(&mut self.last_is_stale).store(true, Ordering::Relaxed);
        let _ = self.questions.send((question, self.last_is_stale.clone()));
    }
}

/// `None` where there is nothing to show, while the grammar has errors, and once the question is stale.
fn at(workspace: &Workspace, path: &Path, position: Position, is_stale: Arc<AtomicBool>) -> Option<Hover> {
    if is_stale.load(Ordering::Relaxed) {
        return None;
    }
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
    unit.compiler.options.cancellation = is_stale;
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Writing waits for the test to receive, so later questions pile up behind the first answer.
    struct Handover(mpsc::SyncSender<String>);

    impl std::io::Write for Handover {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0.send(String::from_utf8_lossy(bytes).into_owned()).unwrap();
            Ok(bytes.len())
        }

        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn of_the_questions_that_wait_only_the_last_is_worked_on() {
        let path = full_path(Path::new("unsaved.lexc"));
        let mut workspace = Workspace::default();
        workspace.set_text(&path, "LEXICON Root\ncat # ;\n");
        let (sender, answers) = mpsc::sync_channel(0);
        let mut hovering = Hovering::start(Outbox::new(Handover(sender)));
        for id in 0..3 {
            let position = Position::new(1, 0);
            hovering.ask(Question { id: id.into(), workspace: workspace.clone(), path: path.clone(), position });
        }
        let shows_forms = |answer: String| answer.contains("cat");
        let shown: Vec<bool> = answers.iter().take(3).map(shows_forms).collect();
        assert_eq!(shown[1..], [false, true]);
    }
}
