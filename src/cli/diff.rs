//! `lemmaton diff`

use clap::Args;

use super::failure::{Failure, Outcome};
use super::streams::print;
use super::subject::SubjectOptions;
use crate::inspect::diff::{Verdict, compare};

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
    subject: SubjectOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let named = self.operands.chunks(1).map(|file| self.subject.of_files(file));
        let subjects: Vec<_> =
            named.chain(self.subject.expressions.iter().map(|text| self.subject.of_expression(text))).collect();
        let [first, second] = &subjects[..] else { return Err(Failure::Usage("give two models".into())) };
        match compare(&first.product()?, &second.product()?, self.limit.max(1))? {
            Verdict::Equal => return print("equal\n"),
            Verdict::Different(lines) => print(format!("different\n{}\n", lines.join("\n")))?,
            Verdict::Undecided => {
                print("undecided: no difference was found, but they align their sides or weights differently\n")?
            }
        }
        Err(Failure::Reported)
    }
}
