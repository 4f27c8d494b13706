//! The model, sources or expression that a workbench command looks at.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::options::{SourceOptions, encoding, open};
use super::streams::{tell, warn};
use crate::compile::Questions;
use crate::compiler::Built;
use crate::open::load::Source;
use crate::open::project::Project;
use crate::support::overlay::Overlay;
use crate::syntax::textbook;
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
        if !compiler.options.is_textbook && textbook::is_likely(expression) {
            tell(format_args!(
                "note: this is read as xfst reads it, where `(a)` is optional, `ab` is one symbol and `0` is nothing; for the notation of a course, add `--textbook`\n"
            ));
        }
        Target { compiler: compiler.source(EXPRESSION, expression), files: vec![EXPRESSION.into()] }
    }

    pub fn of_project(mut compiler: Compiler, project: &Project) -> Target {
        project.configure(&mut compiler);
        Target { compiler, files: project.sources.clone() }
    }

    /// Lets `host` hear of every file that it reads.
    pub fn watched_by(mut self, host: Option<Arc<Overlay>>) -> Target {
        if let Some(host) = host {
            self.compiler.options.host = host;
        }
        self
    }

    /// Compiles it, and shows the warnings.
    pub fn build(&self) -> Result<Built, Error> {
        self.compiler.build(&self.files).inspect(|built| warn(&built.warnings))
    }

    pub fn transducer(&self) -> Result<Transducer, Error> {
        Ok(self.build()?.transducer)
    }

    pub fn source(&self) -> Source<'_> {
        match &self.files[..] {
            [only] if !self.compiler.options.sources.contains_key(only) => Source::Name(only),
            files => Source::Grammar(files),
        }
    }

    pub fn model(&self) -> Result<Model, Error> {
        Ok(open(&self.compiler, self.source(), Questions::ANY)?.model)
    }
}

/// That of the working folder, if there is one. `host` hears of its file.
pub fn project(host: Option<&Overlay>) -> Outcome<Option<Project>> {
    let Some(file) = Project::file_for(Path::new("")) else { return Ok(None) };
    host.inspect(|host| _ = host.note(&file));
    Project::read(&file).map(Some).map_err(Failure::Message)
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
    pub fn compiler(&self) -> Compiler {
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

    /// From all of `files`, or from `-e`, or else from the project.
    pub fn whole(&self, files: &[String]) -> Outcome<Target> {
        self.whole_for(files, None)
    }

    pub fn whole_for(&self, files: &[String], host: Option<Arc<Overlay>>) -> Outcome<Target> {
        let wrong_call =
            || Failure::Usage("give a model, source files, or one `-e REGEX`, or write a lemmaton.toml".into());
        let target = match (&self.expressions[..], files) {
            ([expression], []) => self.of_expression(expression),
            ([], [_, ..]) => self.of_files(files)?,
            ([], []) => Target::of_project(self.compiler(), &project(host.as_deref())?.ok_or_else(wrong_call)?),
            _ => return Err(wrong_call()),
        };
        Ok(target.watched_by(host))
    }

    /// A model that is opened as `lookup` opens it, and so need not be compiled again.
    pub fn model_named(&self, name: &str) -> Outcome<Model> {
        Ok(open(&self.compiler(), Source::Name(name.as_ref()), Questions::ANY)?.model)
    }

    /// The model of the first of `operands`, or of `-e`; and the other operands.
    pub fn first_model<'a>(&self, operands: &'a [String]) -> Outcome<(Model, &'a [String])> {
        match operands {
            [name, rest @ ..] if self.expressions.is_empty() => Ok((self.model_named(name)?, rest)),
            _ => Ok((self.whole(&[])?.model()?, operands)),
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
