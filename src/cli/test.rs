//! `lemmaton test`

use std::path::Path;
use std::sync::Arc;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::operands::{OperandOptions, Target, project};
use super::options::open;
use super::streams::{print, tell};
use super::watch;
use crate::corpus::read_text;
use crate::inspect::expectations::{TestFile, is_yaml, questions};
use crate::open::load::Source;
use crate::support::overlay::Overlay;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton test analyser.lmt nouns.tsv verbs.yaml")]
pub struct Arguments {
    /// A model, and files of `analysis⇥form` rows or of GiellaLT YAML [default: the sources and tests of lemmaton.toml]
    #[arg(value_name = "MODEL FILE")]
    operands: Vec<String>,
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

    fn target_and_files(&self, host: Option<&Overlay>) -> Outcome<(Target, Vec<String>)> {
        // A table may be a model too, but then tests follow it.
        let are_all_tests = match &self.operands[..] {
            [] => true,
            [only] => is_yaml(only) || only.to_lowercase().ends_with(".tsv"),
            [first, ..] => is_yaml(first),
        };
        let lacks_model = are_all_tests && self.options.expressions.is_empty();
        let Some(project) = lacks_model.then(|| project(host)).transpose()?.flatten() else {
            return self.options.first(&self.operands, "test files").map(|(target, files)| (target, files.to_vec()));
        };
        let own_tests = project.tests.iter().map(|path| path.display().to_string());
        let files: Vec<String> = if self.operands.is_empty() { own_tests.collect() } else { self.operands.clone() };
        if files.is_empty() {
            return Err(Failure::Message(format!("{} names no `tests`", project.file.display())));
        }
        Ok((Target::of_project(self.options.compiler(), &project), files))
    }

    fn read(&self, file: &str) -> Result<TestFile, String> {
        TestFile::parse(file, &read_text(Path::new(file), self.options.encoding)?)
    }

    fn run_once(&self, host: Option<Arc<Overlay>>) -> Outcome {
        let (target, files) = self.target_and_files(host.as_deref())?;
        if let Some(host) = &host {
            files.iter().for_each(|file| _ = host.note(Path::new(file)));
        }
        let target = target.watched_by(host);
        // A whole model from the cache would hide which files it is made of.
        let source = if self.watch { Source::Grammar(&target.files) } else { target.source() };
        // A mistake in a file of tests waits until the grammar has been read, so that its files are watched too.
        let tests: Vec<_> = files.iter().map(|file| self.read(file)).collect();
        let model = open(&target.compiler, source, &questions(tests.iter().flatten()))?.model;
        let (mut passed, mut failed) = (0, 0);
        for file in tests {
            let file = file.map_err(Failure::Message)?;
            let (name, verdict) = (&file.name, file.run(&model)?);
            print(
                verdict
                    .failures
                    .iter()
                    .map(|(line, failure)| format!("{name}:{line}: {failure}\n"))
                    .collect::<String>(),
            )?;
            if verdict.seems_swapped {
                tell(format_args!("note: {name} seems to have its columns swapped; the analysis comes first\n"));
            }
            passed += verdict.passed;
            failed += verdict.failed;
        }
        print(format!("{passed} passed, {failed} failed\n"))?;
        if failed > 0 || passed == 0 { Err(Failure::Reported) } else { Ok(()) }
    }
}
