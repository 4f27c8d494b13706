//! `lemmaton test`

use std::path::Path;
use std::sync::Arc;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::operands::{OperandOptions, Target, project};
use super::streams::{print, tell};
use super::watch;
use crate::corpus::read_text;
use crate::inspect::expectations::{self, Expected, Tested};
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
        let is_blank = self.operands.is_empty() && self.options.expressions.is_empty();
        let Some(project) = is_blank.then(|| project(host)).transpose()?.flatten() else {
            return self.options.first(&self.operands, "test files").map(|(target, files)| (target, files.to_vec()));
        };
        if project.tests.is_empty() {
            return Err(Failure::Message(format!("{} names no `tests`", project.file.display())));
        }
        Ok((
            Target::of_project(self.options.compiler(), &project),
            project.tests.iter().map(|path| path.display().to_string()).collect(),
        ))
    }

    fn expected_in(&self, file: &str) -> Outcome<Expected> {
        let text = read_text(Path::new(file), self.options.encoding).map_err(Failure::Message)?;
        let is_yaml = file.ends_with(".yaml") || file.ends_with(".yml");
        let expected = if is_yaml { expectations::from_yaml(&text) } else { expectations::from_tsv(&text) };
        expected.map_err(|mistake| Failure::Message(format!("{file}:{mistake}")))
    }

    fn run_once(&self, host: Option<Arc<Overlay>>) -> Outcome {
        let (target, files) = self.target_and_files(host.as_deref())?;
        if let Some(host) = &host {
            files.iter().for_each(|file| _ = host.note(Path::new(file)));
        }
        let of_files: Vec<Outcome<Expected>> = files.iter().map(|file| self.expected_in(file)).collect();
        let questions = expectations::questions(of_files.iter().flatten());
        let model = match host {
            None => target.model_for(&questions)?,
            // A whole model from the cache would hide which files it is made of.
            Some(host) => target.watched_by(Some(host)).fresh_model_for(&questions)?,
        };
        let mut passed = 0;
        let mut failed = 0;
        for (file, expected) in files.iter().zip(of_files) {
            let expected = expected?;
            let passed_before = passed;
            for (analysis, forms) in &expected {
                let failures = expectations::failures(&model, analysis, forms, Tested::by_name(file))?;
                if failures.is_empty() {
                    passed += 1;
                } else {
                    failed += 1;
                }
                print(failures.iter().map(|failure| format!("{file}: {failure}\n")).collect::<String>())?;
            }
            if passed == passed_before && expectations::are_swapped(&model, &expected)? {
                tell(format_args!("note: {file} seems to have its columns swapped; the analysis comes first\n"));
            }
        }
        print(format!("{passed} passed, {failed} failed\n"))?;
        if failed > 0 || passed == 0 { Err(Failure::Reported) } else { Ok(()) }
    }
}
