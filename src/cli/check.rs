//! `lemmaton check`

use clap::Args;
use clap::builder::PossibleValuesParser;
use serde_json::json;

use super::failure::{Failure, Outcome};
use super::streams::{print, tell};
use super::subject::SubjectOptions;
use crate::Error;
use crate::diagnostic::Lint;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton check --deny warnings --allow unused-symbol root.lexc rules.twolc")]
pub struct Arguments {
    /// Source files, as for compile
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
    #[command(flatten)]
    subject: SubjectOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut subject = self.subject.whole(&self.operands)?;
        subject.compiler.options.audits = true;
        subject.compiler.options.cache = None;
        let mut diagnostics = match subject.product() {
            Ok(product) => product.warnings,
            Err(Error::Grammar(errors)) => errors,
            Err(other) => return Err(other.into()),
        };
        let is_listed = |list: &[String], lint: &str| list.iter().any(|name| name == lint || name == "warnings");
        diagnostics.retain(|found| {
            found.lint.is_none_or(|lint| !is_listed(&self.allow, lint) || self.deny.iter().any(|name| name == lint))
        });
        let mut has_failed = false;
        for found in &diagnostics {
            let is_fatal = found.lint.is_none_or(|lint| is_listed(&self.deny, lint));
            has_failed |= is_fatal;
            if self.message_format == "human" {
                tell(format_args!("{found}\n"));
                continue;
            }
            let level = if is_fatal { "error" } else { "warning" };
            let object = json!({
                "level": level, "name": found.lint, "file": found.file, "line": found.line, "column": found.column,
                "message": found.message, "help": found.help,
            });
            print(format!("{object}\n"))?;
        }
        if has_failed { Err(Failure::Reported) } else { Ok(()) }
    }
}

fn lint_names() -> PossibleValuesParser {
    PossibleValuesParser::new(Lint::NAMES.iter().map(|(_, name)| *name).chain(["warnings"]))
}
