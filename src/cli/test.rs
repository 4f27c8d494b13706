//! `lemmaton test`

use std::path::Path;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::streams::{print, tell};
use crate::batch::read_text;
use crate::inspect::expectations::{self, Tested};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton test analyser.lmt nouns.tsv verbs.yaml")]
pub struct Arguments {
    /// A model, and files of `analysis⇥form` rows or of GiellaLT YAML
    #[arg(value_name = "MODEL FILE")]
    operands: Vec<String>,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (target, files) = self.options.first(&self.operands, "test files")?;
        let model = target.model()?;
        let mut passed = 0;
        let mut failed = 0;
        for file in files {
            let text = read_text(Path::new(file), self.options.encoding).map_err(Failure::Message)?;
            let is_yaml = file.ends_with(".yaml") || file.ends_with(".yml");
            let expected = if is_yaml { expectations::from_yaml(&text) } else { expectations::from_tsv(&text) };
            let expected = expected.map_err(|mistake| Failure::Message(format!("{file}:{mistake}")))?;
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
