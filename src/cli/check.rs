//! `lemmaton check`

use std::sync::Arc;

use clap::Args;
use clap::builder::PossibleValuesParser;
use serde_json::json;

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::streams::{print, tell};
use super::watch;
use crate::Diagnostic;
use crate::diagnostic::Lint;
use crate::support::overlay::Overlay;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton check --deny warnings --allow unused-symbol root.lexc rules.twolc")]
pub struct Arguments {
    /// Source files, as for compile [default: those of lemmaton.toml]
    #[arg(value_name = "FILE")]
    operands: Vec<String>,
    /// Do not show this kind of warning
    #[arg(long, value_name = "NAME", value_parser = lint_names())]
    allow: Vec<String>,
    /// Fail on this kind of warning, or with `warnings`, on any
    #[arg(long, value_name = "NAME", value_parser = lint_names())]
    deny: Vec<String>,
    /// With json, an object on each line of standard output
    #[arg(long, value_name = "FORMAT", default_value = "human", value_parser = ["human", "json"])]
    message_format: String,
    /// Run again whenever a file is saved
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        if self.watch { watch::forever(|host| self.run_once(Some(host))) } else { self.run_once(None) }
    }

    fn run_once(&self, host: Option<Arc<Overlay>>) -> Outcome {
        let target = self.options.whole_for(&self.operands, host)?;
        let mut has_failed = false;
        for found in target.compiler.check(&target.files)? {
            if found.lint.is_some_and(|lint| self.allows(lint)) {
                continue;
            }
            let is_fatal = found.lint.is_none_or(|lint| is_listed(&self.deny, lint));
            has_failed |= is_fatal;
            if self.message_format == "human" {
                tell(format_args!("{found}\n"));
            } else {
                print(json_line(&found, if is_fatal { "error" } else { "warning" }))?;
            }
        }
        if has_failed { Err(Failure::Reported) } else { Ok(()) }
    }

    /// To deny a kind by name counts for more than to allow all.
    fn allows(&self, lint: &str) -> bool {
        is_listed(&self.allow, lint) && !self.deny.iter().any(|name| name == lint)
    }
}

fn lint_names() -> PossibleValuesParser {
    PossibleValuesParser::new(Lint::NAMES.iter().map(|(_, name)| *name).chain(["warnings"]))
}

fn is_listed(list: &[String], lint: &str) -> bool {
    list.iter().any(|name| name == lint || name == "warnings")
}

fn json_line(found: &Diagnostic, level: &str) -> String {
    let object = json!({
        "level": level, "name": found.lint, "file": found.file, "line": found.line, "column": found.column,
        "end_line": found.end_line, "end_column": found.end_column, "message": found.message, "help": found.help,
    });
    format!("{object}\n")
}
