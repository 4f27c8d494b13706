//! `lemmaton rewrite`

use clap::Args;

use super::corpus::CorpusOptions;
use super::failure::Outcome;
use crate::corpus::Task;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton rewrite cyrillic-to-latin.foma novel.txt")]
pub struct Arguments {
    /// Go from the upper side to the lower, which is always done
    #[arg(long = "generate", hide = true)]
    _generate: bool,
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.corpus.run(&self.corpus.load()?, &Task::Rewrite)
    }
}
