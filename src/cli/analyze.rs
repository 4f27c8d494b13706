//! `lemmaton analyze`

use clap::Args;

use super::corpus::CorpusOptions;
use super::failure::Outcome;
use super::options::one_of;
use crate::batch::{Task, TokenFormat};

#[derive(Args)]
#[command(after_help = "Example:\n  echo 'The mice were running.' | lemmaton analyze en")]
pub struct Arguments {
    /// The input has a token on each line, and an empty line after each sentence
    #[arg(long)]
    tokens: bool,
    /// Print every reading, the chosen one first
    #[arg(long)]
    all: bool,
    /// How to print the tokens [default: table on a terminal, else tsv]
    #[arg(long, value_parser = one_of(TokenFormat::ALL))]
    format: Option<TokenFormat>,
    /// Answer at once after a NUL character, which is always done
    #[arg(short = 'z', long = "null-flush")]
    _null_flush: bool,
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let usual = if self.corpus.writes_to_terminal() { TokenFormat::Table } else { TokenFormat::Tsv };
        let task =
            Task::Analyze { format: self.format.unwrap_or(usual), shows_all: self.all, is_tokenized: self.tokens };
        self.corpus.run(&self.corpus.load()?, &task)
    }
}
