//! `lemmaton explain`

use std::path::PathBuf;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::inputs::Inputs;
use super::streams::print;
use super::subject::SubjectOptions;
use crate::inspect::explain::{self, Method};

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton explain -e '[a|b]* a b b' --word abb --html steps.html")]
pub struct Arguments {
    /// A model, or source files
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    /// How to minimise
    #[arg(long, default_value = "partition")]
    method: Method,
    /// Also show the sets of states of the NFA as it reads this word
    #[arg(long)]
    word: Option<String>,
    /// Write a page with drawings instead
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    #[command(flatten)]
    subject: SubjectOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let subject = self.subject.whole(&self.operands)?;
        let (nfa, symbols, inputs) = subject.compiler.textbook_nfa(&subject.files)?;
        let too_large = || {
            Failure::Message(
                "this is too large to explain step by step; explain a small part with `-e`, or use `draw --word`"
                    .into(),
            )
        };
        let stages = explain::stages(&nfa, &symbols, self.method, self.word.as_deref()).ok_or_else(too_large)?;
        let Some(page) = &self.html else { return print(explain::text(&stages)) };
        let title = [&self.operands[..], &self.subject.expressions].concat().join(" ");
        Inputs::of_grammar(&inputs)
            .save(page, explain::html(&title, &stages, &self.word.unwrap_or_default()).as_bytes())
    }
}
