//! `lemmaton regex`

use clap::Args;

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::options::one_of;
use super::streams::print;
use crate::inspect::arden::{self, Linearity};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton regex --grammar left words.gram")]
pub struct Arguments {
    /// A model, or source files
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    /// Print a right-linear or left-linear .gram file instead
    #[arg(long, value_name = "SIDE", value_parser = one_of(&[(Linearity::Right, "right", ""), (Linearity::Left, "left", "")]))]
    grammar: Option<Linearity>,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let transducer = self.options.whole(&self.operands)?.transducer()?;
        if let Some(linearity) = self.grammar {
            return print(arden::grammar(&transducer, linearity));
        }
        let too_long =
            || Failure::Message("the expression would be too long; `--grammar right` has no such limit".into());
        print(arden::regex(&transducer).ok_or_else(too_long)? + "\n")
    }
}
