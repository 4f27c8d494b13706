//! `lemmaton coverage`

use std::sync::Arc;

use clap::Args;

use super::corpus::CorpusOptions;
use super::failure::Outcome;
use crate::corpus::{Coverage, Task};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton coverage analyser.lmt corpus/")]
pub struct Arguments {
    /// How many of the commonest unknown words to list
    #[arg(short = 'n', long, value_name = "N", default_value_t = 20)]
    limit: usize,
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let coverage = Arc::new(Coverage::default());
        let loaded = self.corpus.load()?;
        self.corpus.run_and_report(&loaded, &Task::Coverage(coverage.clone()), || coverage.report(self.limit))
    }
}
