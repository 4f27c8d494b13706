//! `lemmaton tokenize`

use clap::Args;

use super::corpus::Corpus;
use super::failure::Outcome;
use crate::text::task::Task;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton tokenize en article.txt")]
pub struct Arguments {
    #[command(flatten)]
    corpus: Corpus,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.corpus.run(&self.corpus.load()?, &Task::Tokenize)
    }
}
