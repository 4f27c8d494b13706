//! `lemmaton coverage`

use clap::Args;

use super::corpus::Corpus;
use super::failure::Outcome;
use super::streams::print;
use crate::text::task::Task;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton coverage analyser.lmt corpus/")]
pub struct Arguments {
    /// How many of the commonest unknown words to list
    #[arg(short = 'n', long, value_name = "N", default_value_t = 20)]
    limit: usize,
    #[command(flatten)]
    corpus: Corpus,
}

impl Arguments {
    pub fn run(mut self) -> Outcome {
        let (output, coverage) = (self.corpus.output.take(), std::sync::Arc::default());
        let loaded = self.corpus.load()?;
        let outcome = self.corpus.run(&loaded, &Task::Coverage(std::sync::Arc::clone(&coverage)));
        if outcome.is_ok() || self.corpus.keep_going {
            let report = coverage.report(self.limit);
            match output {
                Some(path) => self.corpus.all_inputs(&loaded)?.save(&path, report.as_bytes())?,
                None => print(&report)?,
            }
        }
        outcome
    }
}
