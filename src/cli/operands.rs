//! The model, sources or expression that a workbench command looks at.

use std::path::PathBuf;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::options::{SourceOptions, encoding, tell_of};
use super::streams::warn;
use crate::compiler::Built;
use crate::transducer::Transducer;
use crate::{Compiler, Encoding, Error, Model};

const EXPRESSION: &str = "expression.regex";

/// Source files, or a compiled one, with the compiler that can read them.
pub struct Target {
    pub compiler: Compiler,
    pub files: Vec<PathBuf>,
}

impl Target {
    pub fn of_expression(compiler: Compiler, expression: &str) -> Target {
        Target { compiler: compiler.source(EXPRESSION, expression), files: vec![EXPRESSION.into()] }
    }

    /// Compiles it, and shows the warnings.
    pub fn build(&self) -> Result<Built, Error> {
        self.compiler.build(&self.files).inspect(|built| warn(&built.warnings))
    }

    pub fn transducer(&self) -> Result<Transducer, Error> {
        Ok(self.build()?.transducer)
    }

    /// From the cache, if it is a single file.
    pub fn model(&self) -> Result<Model, Error> {
        match &self.files[..] {
            [only] if !self.compiler.options.sources.contains_key(only) => {
                Ok(self.compiler.load(only).inspect(tell_of)?.model)
            }
            _ => self.compiler.model_of(&self.transducer()?),
        }
    }
}

#[derive(Args)]
pub struct OperandOptions {
    /// A regular expression, in the place of the model
    #[arg(short = 'e', value_name = "REGEX", allow_hyphen_values = true)]
    pub expressions: Vec<String>,
    /// The encoding of files that are not UTF-8 or UTF-16
    #[arg(long, value_parser = encoding)]
    pub encoding: Option<Encoding>,
    #[command(flatten)]
    source: SourceOptions,
}

impl OperandOptions {
    fn compiler(&self) -> Compiler {
        let mut compiler = self.source.compiler();
        compiler.options.encoding = self.encoding;
        compiler
    }

    pub fn of_expression(&self, expression: &str) -> Target {
        Target::of_expression(self.compiler(), expression)
    }

    pub fn of_files(&self, files: &[String]) -> Outcome<Target> {
        let (compiler, files) = self.compiler().resolve(files.iter().map(PathBuf::from).collect())?;
        Ok(Target { compiler, files })
    }

    /// From all of `files`, or from `-e`.
    pub fn whole(&self, files: &[String]) -> Outcome<Target> {
        match (&self.expressions[..], files) {
            ([expression], []) => Ok(self.of_expression(expression)),
            ([], [_, ..]) => self.of_files(files),
            _ => Err(Failure::Usage("give a model, source files, or one `-e REGEX`".into())),
        }
    }

    /// From the first of `operands`, or from `-e`; and the other operands, of which there must be some.
    pub fn first<'a>(&self, operands: &'a [String], others: &str) -> Outcome<(Target, &'a [String])> {
        let (files, rest) = operands.split_at(usize::from(self.expressions.is_empty()).min(operands.len()));
        if rest.is_empty() {
            Err(Failure::Usage(format!("give a model and {others}")))
        } else {
            Ok((self.whole(files)?, rest))
        }
    }
}
