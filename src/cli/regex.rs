//! `lemmaton regex`

use clap::Args;

use super::failure::{Failure, Outcome};
use super::streams::print;
use super::subject::SubjectOptions;
use crate::inspect::arden;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton regex --grammar left words.gram")]
pub struct Arguments {
    /// A model, or source files
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    /// Print a right-linear or left-linear .gram file instead
    #[arg(long, value_name = "SIDE", value_parser = ["right", "left"])]
    grammar: Option<String>,
    #[command(flatten)]
    subject: SubjectOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let product = self.subject.whole(&self.operands)?.product()?;
        if let Some(side) = self.grammar {
            return print(arden::grammar(&product.fst, &product.symbols, side == "left"));
        }
        let too_long =
            || Failure::Message("the expression would be too long; `--grammar right` has no such limit".into());
        print(arden::regex(&product.fst, &product.symbols).ok_or_else(too_long)? + "\n")
    }
}
