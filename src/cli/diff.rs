//! `lemmaton diff`

use clap::Args;

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::streams::print;
use crate::inspect::diff::{Comparison, compare};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton diff old.lmt new.lexc")]
pub struct Arguments {
    /// Two models, of which either may be an -e instead
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    /// How many pairs to show of each
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    limit: usize,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let named = self.operands.chunks(1).map(|file| self.options.of_files(file));
        let expressions = self.options.expressions.iter().map(|text| Ok(self.options.of_expression(text)));
        let targets = named.chain(expressions).collect::<Outcome<Vec<_>>>()?;
        let [first, second] = &targets[..] else { return Err(Failure::Usage("give two models".into())) };
        match compare(&first.transducer()?, &second.transducer()?, self.limit)? {
            Comparison::Equal => return print("equal\n"),
            Comparison::Different(differences) => {
                let lines: String = differences.iter().map(|difference| format!("{difference}\n")).collect();
                print(format!("different\n{lines}"))?
            }
            Comparison::Undecided => {
                print("undecided: no difference was found, but they align their sides or weights differently\n")?
            }
        }
        Err(Failure::Reported)
    }
}
