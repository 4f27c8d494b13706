//! `lemmaton suggest`

use clap::Args;

use super::failure::Outcome;
use super::operands::OperandOptions;
use super::streams::print;
use crate::Suggester;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton suggest en recieve")]
pub struct Arguments {
    /// A model, and words
    #[arg(value_name = "MODEL WORD")]
    operands: Vec<String>,
    /// How many to print for each word
    #[arg(short = 'n', long, value_name = "N", default_value_t = 5)]
    limit: usize,
    /// The most edits
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u8).range(0..=5))]
    distance: u8,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let (target, words) = self.options.first(&self.operands, "words")?;
        let transducer = target.transducer()?;
        let model = target.compiler.model_of(&transducer)?;
        let suggester = Suggester::new(transducer, model);
        for word in words {
            let found = suggester.suggest(word, self.distance.into(), self.limit)?;
            let lines = found.iter().map(|near| format!("{word}\t{}\t{}\t{}\n", near.form, near.distance, near.weight));
            print(if found.is_empty() { format!("{word}\t+?\n") } else { lines.collect() })?;
        }
        Ok(())
    }
}
