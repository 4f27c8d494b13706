//! `lemmaton suggest`

use std::io::BufRead;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::streams::print;
use crate::Suggester;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton suggest en recieve")]
pub struct Arguments {
    /// A model, and words. Without any, a word is read from each line of standard input
    #[arg(value_name = "MODEL WORD")]
    operands: Vec<String>,
    /// How many to print for each word
    #[arg(short = 'n', long, value_name = "N", default_value_t = 5)]
    limit: usize,
    /// The most edits, besides those of case and accents [default: 2, or 3 if that finds nothing]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(0..=5))]
    distance: Option<u8>,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (model, words) = self.options.first_model(&self.operands)?;
        let suggester = model.suggester()?;
        if !words.is_empty() {
            return words.iter().try_for_each(|word| self.answer(word, &suggester));
        }
        for (line, number) in std::io::stdin().lock().lines().zip(1..) {
            let line = line.map_err(|cause| Failure::Message(format!("standard input:{number}: {cause}")))?;
            let word = line.trim_start_matches('\u{FEFF}').trim();
            if !word.is_empty() {
                self.answer(word, &suggester)?;
            }
        }
        Ok(())
    }

    fn answer(&self, word: &str, suggester: &Suggester) -> Outcome {
        let found = match self.distance {
            Some(distance) => suggester.suggest(word, distance.into(), self.limit)?,
            None => suggester.corrections(word, self.limit)?,
        };
        let lines = found.iter().map(|near| format!("{word}\t{}\t{}\t{}\n", near.form, near.distance, near.weight));
        print(if found.is_empty() { format!("{word}\t+?\n") } else { lines.collect() })
    }
}
