//! `lemmaton why`

use clap::Args;

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::streams::{print, warn};
use crate::Direction;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton why root.lexc rules.twolc kitabı")]
pub struct Arguments {
    /// Source files, unless lemmaton.toml has them, and last the word
    #[arg(value_name = "FILE... WORD")]
    operands: Vec<String>,
    /// The word is an analysis
    #[arg(long)]
    generate: bool,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (word, files) =
            self.operands.split_last().ok_or_else(|| Failure::Usage("give source files and a word".into()))?;
        let target = self.options.whole(files)?;
        let direction = if self.generate { Direction::Generate } else { Direction::Analyze };
        let findings = target.compiler.why_with_warnings(target.files.clone(), word, direction, warn)?;
        print(findings.iter().map(|finding| format!("{finding}\n")).collect::<String>())
    }
}
