//! `lemmaton terms`

use std::sync::Arc;

use clap::Args;

use super::corpus::{CorpusOptions, IdOptions, StopOptions};
use super::failure::Outcome;
use crate::corpus::{Task, TermCounts, TermOptions};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton terms en --pos NOUN,VERB --count --column review reviews.csv")]
pub struct Arguments {
    /// Keep only these parts of speech
    #[arg(long, value_name = "TAG,...", value_delimiter = ',')]
    pos: Vec<String>,
    /// Give keys for a search index, which depend on a word's spelling alone, so that queries and documents agree
    #[arg(long, conflicts_with = "pos")]
    search: bool,
    /// Print how often each term occurs in the whole corpus instead, the commonest first
    #[arg(long, conflicts_with = "id")]
    count: bool,
    #[command(flatten)]
    stop: StopOptions,
    #[command(flatten)]
    id: IdOptions,
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(mut self) -> Outcome {
        self.corpus.carry(self.id);
        let mut loaded = self.corpus.load()?;
        let stop_list = Some(self.stop.read(&mut loaded, self.corpus.encoding)?);
        let counts = self.count.then(Arc::<TermCounts>::default);
        let task = Task::Terms(TermOptions {
            stop_list,
            classes: self.pos,
            is_for_search: self.search,
            counts: counts.clone(),
        });
        match counts {
            Some(counts) => self.corpus.run_and_report(&loaded, &task, || counts.report()),
            None => self.corpus.run(&loaded, &task),
        }
    }
}
