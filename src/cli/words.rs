//! `lemmaton words`

use clap::Args;

use super::failure::Outcome;
use super::operands::OperandOptions;
use super::streams::{print, tell};
use crate::{Pair, Words};

const USUAL_LIMIT: usize = 100;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton words en --lemma go")]
pub struct Arguments {
    /// A model, or source files
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    /// How many to list [default: 100]
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    /// List them at random, instead of shortest first
    #[arg(long)]
    random: bool,
    /// The same seed gives the same list
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Print the number of paths instead
    #[arg(long)]
    count: bool,
    /// Only the forms of this lemma
    #[arg(long)]
    lemma: Option<String>,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut words = Words::new(self.options.whole(&self.operands)?.transducer()?);
        if let Some(lemma) = &self.lemma {
            words = words.of_lemma(lemma)?;
        }
        if self.count {
            return print(words.count()?.map_or("infinite\n".to_owned(), |count| format!("{count}\n")));
        }
        let limit = self.limit.unwrap_or(USUAL_LIMIT);
        let mut pairs = match self.seed {
            Some(seed) => words.random(limit, seed)?,
            None if self.random => words.random(limit, fastrand::u64(..))?,
            None => words.shortest(limit.saturating_add(1))?,
        };
        if pairs.len() > limit && self.limit.is_none() {
            tell(format_args!("note: there are more than these {limit}; `-n` says how many to list\n"));
        }
        pairs.truncate(limit);
        let is_weighted = words.is_weighted();
        let line = |Pair { analysis, form, weight }| {
            if is_weighted { format!("{analysis}\t{form}\t{weight}\n") } else { format!("{analysis}\t{form}\n") }
        };
        print(pairs.into_iter().map(line).collect::<String>())
    }
}
