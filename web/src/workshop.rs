//! What can be asked of a grammar.

use std::path::PathBuf;

use lemmaton::{Compiler, Diagnostic, Direction, Error};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::opened::Opened;
use crate::{Reply, reply};

/// Far less than a browser would give, so that a blow-up ends with the compiler's message, and soon.
const MAX_BYTES: usize = 128 << 20;
/// A browser's own stack is small, and cannot be chosen.
const MAX_DEPTH: usize = 200;

#[derive(Deserialize)]
pub struct File {
    name: String,
    text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Question {
    Compile { files: Vec<File>, sources: Vec<PathBuf>, is_textbook: bool },
    Why { word: String, is_analysis: bool },
    Explain { word: Option<String> },
}

/// The grammar that was last compiled.
#[derive(Default)]
pub struct Workshop {
    compiler: Compiler,
    sources: Vec<PathBuf>,
}

impl Workshop {
    pub fn answer(&mut self, question: Question, opened: &mut Option<Opened>) -> Reply {
        match question {
            Question::Compile { files, sources, is_textbook } => {
                let bare = Compiler::new().max_memory(MAX_BYTES).max_depth(MAX_DEPTH).textbook(is_textbook);
                let compiler = files.into_iter().fold(bare, |compiler, file| compiler.source(file.name, file.text));
                *self = Workshop { compiler, sources };
                self.compile(opened)
            }
            Question::Why { word, is_analysis } => {
                let direction = if is_analysis { Direction::Generate } else { Direction::Analyze };
                let findings = self.compiler.why(&self.sources, &word, direction)?;
                reply(&Vec::from_iter(findings.iter().map(|finding| {
                    let steps = finding.steps.iter().map(
                        |step| json!({ "file": step.file, "line": step.line, "source": step.source, "effect": step.effect }),
                    );
                    json!({ "claim": finding.claim.to_string(), "steps": Vec::from_iter(steps) })
                })))
            }
            Question::Explain { word } => reply(&self.compiler.explanation(&self.sources, word.as_deref())?),
        }
    }

    fn compile(&self, opened: &mut Option<Opened>) -> Reply {
        *opened = None;
        let (diagnostics, summary) = match self.compiler.compile(&self.sources) {
            Ok(compiled) => {
                let model = compiled.model;
                let summary =
                    json!({ "states": model.states(), "arcs": model.arcs(), "drawing": model.small_drawing() });
                *opened = Some(Opened::of(model)?);
                (compiled.warnings, summary)
            }
            Err(ref error @ Error::Grammar(ref errors)) => ([errors, error.warnings()].concat(), Value::Null),
            Err(other) => return Err(other.into()),
        };
        reply(&json!({ "model": summary, "diagnostics": Vec::from_iter(diagnostics.iter().map(diagnostic_json)) }))
    }
}

fn diagnostic_json(diagnostic: &Diagnostic) -> Value {
    json!({
        "severity": if diagnostic.lint.is_some() { "warning" } else { "error" },
        "file": diagnostic.file,
        "start": { "line": diagnostic.line, "column": diagnostic.column },
        "end": { "line": diagnostic.end_line, "column": diagnostic.end_column },
        "message": diagnostic.message,
        "help": diagnostic.help,
    })
}
