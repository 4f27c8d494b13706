//! `lemmaton terms`

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use super::corpus::{CorpusOptions, IdOptions};
use super::failure::{Failure, Outcome};
use crate::StopList;
use crate::corpus::{Task, TermCounts, TermOptions, read_text};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton terms en --pos NOUN,VERB --count --column review reviews.csv")]
pub struct Arguments {
    /// Keep only these parts of speech
    #[arg(long, value_name = "TAG,...", value_delimiter = ',')]
    pos: Vec<String>,
    /// Print how often each term occurs in the whole corpus instead, the commonest first
    #[arg(long, conflicts_with = "id")]
    count: bool,
    /// The stop words [default: the list that the model carries, if any]
    #[arg(long, value_name = "FILE")]
    list: Option<PathBuf>,
    #[command(flatten)]
    id: IdOptions,
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(mut self) -> Outcome {
        self.corpus.carry(self.id);
        let mut loaded = self.corpus.load()?;
        loaded.files.extend(self.list.clone());
        let stop_list = match &self.list {
            Some(path) => Some(StopList::parse(&read_text(path, self.corpus.encoding).map_err(Failure::Message)?)),
            None => StopList::of_model(&loaded.model),
        };
        let counts = self.count.then(Arc::<TermCounts>::default);
        let task = Task::Terms(TermOptions { stop_list, classes: self.pos, counts: counts.clone() });
        match counts {
            Some(counts) => self.corpus.run_and_report(&loaded, &task, || counts.report()),
            None => self.corpus.run(&loaded, &task),
        }
    }
}
