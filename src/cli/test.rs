//! `lemmaton test`

use std::path::Path;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::streams::{print, read_text};
use super::subject::SubjectOptions;
use crate::inspect::pairs;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton test analyser.lmt nouns.tsv verbs.yaml")]
pub struct Arguments {
    /// A model, and files of `analysis⇥form` rows or of GiellaLT YAML
    #[arg(value_name = "MODEL FILE")]
    operands: Vec<String>,
    #[command(flatten)]
    subject: SubjectOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (subject, files) = self.subject.first(&self.operands, "test files")?;
        let (model, mut passed, mut failed) = (subject.model()?, 0, 0);
        for file in files {
            let read =
                if file.ends_with(".yaml") || file.ends_with(".yml") { pairs::from_yaml } else { pairs::from_tsv };
            let expected = read(&read_text(Path::new(file), self.subject.encoding)?)
                .map_err(|mistake| Failure::Message(format!("{file}:{mistake}")))?;
            for (analysis, forms) in &expected {
                let failures = pairs::failures(&model, analysis, forms)?;
                *(if failures.is_empty() { &mut passed } else { &mut failed }) += 1;
                print(failures.iter().map(|failure| format!("{file}: {failure}\n")).collect::<String>())?;
            }
        }
        print(format!("{passed} passed, {failed} failed\n"))?;
        if failed > 0 || passed == 0 { Err(Failure::Reported) } else { Ok(()) }
    }
}
