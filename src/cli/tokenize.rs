//! `lemmaton tokenize`

use clap::Args;

use super::corpus::{CorpusOptions, IdOptions};
use super::failure::Outcome;
use crate::corpus::Task;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton tokenize en article.txt")]
pub struct Arguments {
    #[command(flatten)]
    id: IdOptions,
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(mut self) -> Outcome {
        self.corpus.carry(self.id);
        self.corpus.run(&self.corpus.load()?, &Task::Tokenize)
    }
}
