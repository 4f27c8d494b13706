//! The model, sources or expression that a workbench command looks at.

use std::path::{Path, PathBuf};

use clap::Args;
use encoding_rs::Encoding;

use super::failure::{Failure, Outcome};
use super::options::{SourceOptions, encoding};
use crate::inspect::Subject;
use crate::{Compiler, builtin};

const EXPRESSION: &str = "expression.regex";

#[derive(Args)]
pub struct SubjectOptions {
    /// A regular expression, in the place of the model
    #[arg(short = 'e', value_name = "REGEX", allow_hyphen_values = true)]
    pub expressions: Vec<String>,
    /// The encoding of files that are not UTF-8 or UTF-16
    #[arg(long, value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    #[command(flatten)]
    source: SourceOptions,
}

impl SubjectOptions {
    fn compiler(&self) -> Compiler {
        let mut compiler = self.source.compiler();
        compiler.options.encoding = self.encoding;
        compiler
    }

    pub fn of_expression(&self, expression: &str) -> Subject {
        Subject { compiler: self.compiler().source(EXPRESSION, expression), files: vec![EXPRESSION.into()] }
    }

    pub fn of_files(&self, files: &[String]) -> Subject {
        let mut compiler = self.compiler();
        match files.first().and_then(|name| builtin::entry(Path::new(name))) {
            Some(entry) => {
                compiler.options.sources = builtin::compiler().options.sources;
                Subject {
                    compiler,
                    files: [entry]
                        .into_iter()
                        .chain(files[1..].iter().map(String::as_str))
                        .map(PathBuf::from)
                        .collect(),
                }
            }
            None => Subject { compiler, files: files.iter().map(PathBuf::from).collect() },
        }
    }

    /// From all of `files`, or from `-e`.
    pub fn whole(&self, files: &[String]) -> Outcome<Subject> {
        match (&self.expressions[..], files) {
            ([expression], []) => Ok(self.of_expression(expression)),
            ([], [_, ..]) => Ok(self.of_files(files)),
            _ => Err(Failure::Usage("give a model, source files, or one `-e REGEX`".into())),
        }
    }

    /// From the first of `operands`, or from `-e`; and the other operands, of which there must be some.
    pub fn first<'a>(&self, operands: &'a [String], others: &str) -> Outcome<(Subject, &'a [String])> {
        let (files, rest) = operands.split_at(usize::from(self.expressions.is_empty()).min(operands.len()));
        if rest.is_empty() {
            Err(Failure::Usage(format!("give a model and {others}")))
        } else {
            Ok((self.whole(files)?, rest))
        }
    }
}
