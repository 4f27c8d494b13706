//! `lemmaton coverage`

use std::sync::Arc;

use clap::Args;

use super::corpus::CorpusOptions;
use super::failure::Outcome;
use super::streams::{print, save};
use crate::batch::{Coverage, Task};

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
    pub fn run(mut self) -> Outcome {
        let output = self.corpus.output.take();
        let coverage = Arc::new(Coverage::default());
        let loaded = self.corpus.load()?;
        let outcome = self.corpus.run(&loaded, &Task::Coverage(coverage.clone()));
        if outcome.is_ok() || self.corpus.keep_going {
            let report = coverage.report(self.limit);
            match output {
                Some(path) => save(&path, report.as_bytes(), &self.corpus.all_inputs(&loaded)?)?,
                None => print(&report)?,
            }
        }
        outcome
    }
}
