//! `lemmaton find`

use clap::Args;

use super::corpus::CorpusOptions;
use super::failure::Outcome;
use crate::corpus::{FindOptions, Task};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton find en --lemma go -n letters/")]
pub struct Arguments {
    /// Find the forms of this lemma instead
    #[arg(long)]
    lemma: Option<String>,
    /// Find whole words only
    #[arg(short, long)]
    word_regexp: bool,
    /// Print the number of the line before each match
    #[arg(short = 'n', long)]
    line_number: bool,
    /// Print the file before each match, even if there is only one
    #[arg(short = 'H', long)]
    with_filename: bool,
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let shows_file = self.with_filename || self.corpus.has_several_files();
        let options =
            FindOptions { lemma: self.lemma, whole_words: self.word_regexp, shows_file, shows_line: self.line_number };
        self.corpus.run(&self.corpus.load()?, &Task::Find(options))
    }
}
