//! `lemmaton words`

use clap::Args;

use super::failure::Outcome;
use super::streams::print;
use super::subject::SubjectOptions;
use crate::inspect::words::{lines, of_lemma};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton words en --lemma go")]
pub struct Arguments {
    /// A model, or source files
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    /// How many to list
    #[arg(short = 'n', long, value_name = "N", default_value_t = 100)]
    limit: usize,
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
    subject: SubjectOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut product = self.subject.whole(&self.operands)?.product()?;
        if let Some(lemma) = &self.lemma {
            product.fst = of_lemma(&mut product, lemma)?;
        }
        if self.count {
            return print(
                product.obeying_flags()?.path_count().map_or("infinite\n".to_owned(), |count| format!("{count}\n")),
            );
        }
        let seed = self.seed.or_else(|| self.random.then(|| fastrand::u64(..)));
        print(lines(&product, seed, self.limit)?)
    }
}
