//! `lemmaton stopwords`

use clap::Args;

use super::corpus::{CorpusOptions, StopOptions};
use super::failure::{Failure, Outcome};
use crate::corpus::Task;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton stopwords en --with _ --column review reviews.csv")]
pub struct Arguments {
    #[command(flatten)]
    stop: StopOptions,
    /// Print the stop words instead, and read no text
    #[arg(long, conflicts_with_all = ["inputs", "replacement", "model_from"])]
    print: bool,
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
        let list = self.stop.read(&mut loaded, self.corpus.encoding)?;
        if list.is_of_model && list.phrases().next().is_none() && !self.corpus.has_model_for_each_record() {
            return Err(Failure::Usage("this model carries no stop list; give one with `--list`".into()));
        }
        if self.print {
            return self.corpus.print(&loaded, &String::from_iter(list.phrases().flat_map(|phrase| [phrase, "\n"])));
        }
        self.corpus.run(&loaded, &Task::StopWords { list: list.by_lemma(self.by_lemma), replacement: self.replacement })
    }
}
