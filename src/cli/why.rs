//! `lemmaton why`

use clap::Args;

use super::failure::{Failure, Outcome};
use super::streams::print;
use super::subject::SubjectOptions;
use crate::inspect::why::why;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton why root.lexc rules.twolc kitabı")]
pub struct Arguments {
    /// Source files, and last the word
    #[arg(value_name = "FILE... WORD")]
    operands: Vec<String>,
    /// The word is an analysis
    #[arg(long)]
    generate: bool,
    #[command(flatten)]
    subject: SubjectOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (word, files) =
            self.operands.split_last().ok_or_else(|| Failure::Usage("give source files and a word".into()))?;
        print(why(&self.subject.whole(files)?, word, self.generate)?)
    }
}
