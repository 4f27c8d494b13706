//! `lemmaton stem`

use clap::Args;

use super::corpus::CorpusOptions;
use super::failure::Outcome;
use crate::corpus::Task;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton stem en --field body posts.jsonl.gz -o lemmas.jsonl.gz")]
pub struct Arguments {
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        self.corpus.run(&self.corpus.load()?, &Task::Stem)
    }
}
