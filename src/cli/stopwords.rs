//! `lemmaton stopwords`

use std::path::PathBuf;

use clap::Args;

use super::corpus::CorpusOptions;
use super::failure::{Failure, Outcome};
use crate::StopList;
use crate::corpus::Task;
use crate::corpus::read_text;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton stopwords en --with _ --column review reviews.csv")]
pub struct Arguments {
    /// A word or phrase on each line [default: the list that the model carries]
    #[arg(long, value_name = "FILE")]
    list: Option<PathBuf>,
    /// Put this in the place of each, instead of deleting it
    #[arg(long = "with", value_name = "TEXT", allow_hyphen_values = true)]
    replacement: Option<String>,
    /// Match every inflection of a listed word
    #[arg(long)]
    by_lemma: bool,
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut loaded = self.corpus.load()?;
        loaded.files.extend(self.list.clone());
        let lacking = || Failure::Usage("this model carries no stop list; give one with `--list`".into());
        let list = match &self.list {
            Some(path) => StopList::parse(&read_text(path, self.corpus.encoding).map_err(Failure::Message)?),
            None => StopList::of_model(&loaded.model).ok_or_else(lacking)?,
        };
        self.corpus.run(&loaded, &Task::StopWords { list: list.by_lemma(self.by_lemma), replacement: self.replacement })
    }
}
