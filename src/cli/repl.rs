//! `lemmaton repl`

use std::io::IsTerminal;

use clap::Args;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::{Context, Editor};

use super::failure::{Failure, Outcome};
use super::streams::{print, tell};
use super::subject::SubjectOptions;
use crate::compile::Session;
use crate::compile::cache::Cache;
use crate::diagnostic::summary;
use crate::support::parallel::with_stack;
use crate::syntax::script::command_names;
use crate::{Dialect, Error};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton repl nouns.lexc")]
pub struct Arguments {
    /// A model or source files to begin with, on the stack
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    #[command(flatten)]
    subject: SubjectOptions,
}

/// Completes commands and defined names.
#[derive(rustyline::Helper, rustyline::Hinter, rustyline::Highlighter, rustyline::Validator)]
struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, at: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let commands: Vec<String> = command_names().filter(|name| name.starts_with(&line[..at])).collect();
        if !commands.is_empty() {
            return Ok((0, commands));
        }
        let start = line[..at].trim_end_matches(char::is_alphanumeric).len();
        Ok((start, self.0.iter().filter(|name| name.starts_with(&line[start..at])).cloned().collect()))
    }
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let is_blank = self.operands.is_empty() && self.subject.expressions.is_empty();
        let mut subject = if is_blank { self.subject.of_files(&[]) } else { self.subject.whole(&self.operands)? };
        subject.compiler.options.script_effects = true;
        let converse = || {
            let dialect = if is_blank { Dialect::Foma } else { crate::compile::default_dialect(&subject.files) };
            let mut session = Session::new(&subject.compiler.options, dialect);
            session.preload(&subject.files)?;
            converse(&mut session)
        };
        with_stack(subject.compiler.options.limits.stack_bytes(), converse).map_err(|_| Error::TooLarge)?
    }
}

/// An expression goes on until its `;`.
fn is_unfinished(text: &str) -> bool {
    let mut words = text.split_whitespace();
    let takes_expression =
        matches!((words.next(), words.nth(1)), (Some("regex" | "re"), _) | (Some("define" | "def"), Some(_)));
    takes_expression && !text.contains(';')
}

fn converse(session: &mut Session) -> Outcome {
    let failed = |error: ReadlineError| Failure::Message(format!("cannot read the command: {error}"));
    let mut editor = Editor::new().map_err(failed)?;
    let history =
        Cache::default_folder().filter(|_| std::io::stdin().is_terminal()).map(|folder| folder.join("history"));
    history.iter().for_each(|path| drop(editor.load_history(path)));
    let mut text = String::new();
    while !session.has_quit() {
        editor.set_helper(Some(Names(session.defined_names())));
        match editor.readline(&if text.is_empty() {
            format!("lemmaton[{}]: ", session.stack_height())
        } else {
            "... ".to_owned()
        }) {
            Ok(line) => text += &(line + "\n"),
            Err(ReadlineError::Interrupted) => text.clear(),
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(failed(error)),
        }
        if is_unfinished(&text) {
            continue;
        }
        let _ = editor.add_history_entry(text.trim_end());
        match text.trim().strip_prefix("help") {
            Some(topic) => {
                print(command_names().filter(|name| name.contains(topic.trim())).collect::<Vec<_>>().join(", ") + "\n")?
            }
            None => {
                let (output, diagnostics) = session.interpret_typed(&text);
                tell(format_args!("{}", summary(&diagnostics)));
                print(output)?;
            }
        }
        text.clear();
    }
    history
        .iter()
        .for_each(|path| drop(std::fs::create_dir_all(path.with_file_name("")).map(|()| editor.save_history(path))));
    Ok(())
}
