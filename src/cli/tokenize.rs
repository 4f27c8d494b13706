//! `lemmaton tokenize`

use clap::Args;

use super::corpus::CorpusOptions;
use super::failure::Outcome;
use crate::batch::Task;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton tokenize en article.txt")]
pub struct Arguments {
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.corpus.run(&self.corpus.load()?, &Task::Tokenize)
    }
}
