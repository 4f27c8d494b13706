//! `lemmaton analyze`

use clap::Args;

use super::corpus::{CorpusOptions, IdOptions};
use super::failure::Outcome;
use super::options::{CohortOptions, one_of};
use crate::corpus::{Task, TokenFormat, TokenStyle};
use crate::text::UnitStyle;

#[derive(Args)]
#[command(after_help = "Example:\n  echo 'The mice were running.' | lemmaton analyze en")]
pub struct Arguments {
    /// The input has a token on each line and an empty line after each sentence, or is CoNLL-U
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
    null_flush: bool,
    /// In an Apertium stream, leave each lemma in the letter case that the model has
    #[arg(short = 'w', long)]
    dictionary_case: bool,
    #[command(flatten)]
    id: IdOptions,
    #[command(flatten)]
    cohorts: CohortOptions,
    #[command(flatten)]
    corpus: CorpusOptions,
}

impl Arguments {
    pub fn run(mut self) -> Outcome {
        self.corpus.carry(self.id);
        if self.null_flush {
            self.corpus.expect_nul();
        }
        let usual = if self.corpus.writes_to_terminal() { TokenFormat::Table } else { TokenFormat::Tsv };
        let style = TokenStyle {
            format: self.format.unwrap_or(usual),
            shows_all: self.all,
            cohorts: self.cohorts.style(),
            units: UnitStyle { dictionary_case: self.dictionary_case, ..UnitStyle::default() },
        };
        self.corpus.run(&self.corpus.load()?, &Task::Analyze { style, is_tokenized: self.tokens })
    }
}
