//! `lemmaton repl`

use std::io::IsTerminal;

use clap::Args;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::{Context, Editor};

use super::failure::{Failure, Outcome};
use super::operands::{OperandOptions, Target, project};
use super::streams::{print, report, tell};
use crate::Direction;
use crate::compile::Conversation;
use crate::diagnostic::summary;
use crate::support::cache::Cache;
use crate::syntax::script::command_names;

const HISTORY_FILE: &str = "history";

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton repl nouns.lexc")]
pub struct Arguments {
    /// A model or source files to begin with, on the stack
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    #[command(flatten)]
    options: OperandOptions,
}

/// Completes commands and defined names.
#[derive(rustyline::Helper, rustyline::Hinter, rustyline::Highlighter, rustyline::Validator)]
struct Completions(Vec<String>);

impl Completer for Completions {
    type Candidate = String;

    fn complete(&self, line: &str, at: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let commands: Vec<String> = all_commands().filter(|name| name.starts_with(&line[..at])).collect();
        if !commands.is_empty() {
            return Ok((0, commands));
        }
        let start = line[..at].trim_end_matches(char::is_alphanumeric).len();
        Ok((start, self.0.iter().filter(|name| name.starts_with(&line[start..at])).cloned().collect()))
    }
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let is_blank = self.operands.is_empty() && self.options.expressions.is_empty() && project(None)?.is_none();
        let target = if is_blank { self.options.of_files(&[])? } else { self.options.whole(&self.operands)? };
        target
            .compiler
            .on_large_stack(|| converse(&mut Conversation::new(&target.compiler.options, &target.files)?, &target))?
    }
}

/// An expression goes on until its `;`.
fn is_unfinished(text: &str) -> bool {
    let mut words = text.split_whitespace();
    let takes_expression =
        matches!((words.next(), words.nth(1)), (Some("regex" | "re"), _) | (Some("define" | "def"), Some(_)));
    takes_expression && !text.contains(';')
}

/// `target` is what it began with.
pub fn converse(conversation: &mut Conversation, target: &Target) -> Outcome {
    let failed = |error: ReadlineError| Failure::Message(format!("cannot read the command: {error}"));
    let mut editor = Editor::new().map_err(failed)?;
    let history_folder = Cache::default_folder().filter(|_| std::io::stdin().is_terminal());
    if let Some(folder) = &history_folder {
        let _ = editor.load_history(&folder.join(HISTORY_FILE));
    }
    let mut text = String::new();
    while !conversation.has_quit() {
        editor.set_helper(Some(Completions(conversation.defined_names())));
        let prompt =
            if text.is_empty() { format!("lemmaton[{}]: ", conversation.stack_height()) } else { "... ".to_owned() };
        match editor.readline(&prompt) {
            Ok(line) => text += &(line + "\n"),
            Err(ReadlineError::Interrupted) => text.clear(),
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(failed(error)),
        }
        if !is_unfinished(&text) {
            let _ = editor.add_history_entry(text.trim_end());
            match answer(conversation, target, &text) {
                Err(failure @ Failure::Error(_)) => _ = report(failure),
                outcome => outcome?,
            }
            text.clear();
        }
    }
    if let Some(folder) = &history_folder
        && std::fs::create_dir_all(folder).is_ok()
    {
        let _ = editor.save_history(&folder.join(HISTORY_FILE));
    }
    Ok(())
}

/// Those of scripts, and the two that only a prompt has.
fn all_commands() -> impl Iterator<Item = String> {
    command_names().chain(["reload", "why"].map(str::to_owned))
}

fn answer(conversation: &mut Conversation, target: &Target, text: &str) -> Outcome {
    if text.trim() == "reload" {
        *conversation = Conversation::new(&target.compiler.options, &target.files)?;
        return answer(conversation, target, "print size");
    }
    if let Some(word) = text.trim().strip_prefix("why ").map(str::trim) {
        let (word, direction) =
            word.strip_prefix("down ").map_or((word, Direction::Analyze), |analysis| (analysis, Direction::Generate));
        let findings = target.compiler.why(&target.files, word, direction)?;
        return print(findings.iter().map(|finding| format!("{finding}\n")).collect::<String>());
    }
    if let Some(topic) = text.trim().strip_prefix("help") {
        let commands: Vec<String> = all_commands().filter(|name| name.contains(topic.trim())).collect();
        return print(commands.join(", ") + "\n");
    }
    let reply = conversation.say(text);
    tell(format_args!("{}", summary(&reply.diagnostics)));
    print(reply.printed)
}
