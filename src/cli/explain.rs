//! `lemmaton explain`

use std::path::PathBuf;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::options::one_of;
use super::streams::{print, save, warn};
use crate::inspect::explain::{self, Method};
use crate::support::inputs::Inputs;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton explain -e '[a|b]* a b b' --word abb --html steps.html")]
pub struct Arguments {
    /// A model, or source files
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    /// How to minimise
    #[arg(long, default_value = "partition", value_parser = one_of(Method::ALL))]
    method: Method,
    /// Also show the sets of states of the NFA as it reads this word, and its derivation in a linear grammar
    #[arg(long)]
    word: Option<String>,
    /// Write a page with drawings instead
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut target = self.options.whole(&self.operands)?;
        target.compiler.options.keeps_states = true;
        let (stages, inputs) = target.compiler.with_grammar(&target.files, |grammar| {
            warn(&grammar.reports.take());
            Ok((explain::stages(grammar, self.method, self.word.as_deref())?, grammar.inputs()))
        })?;
        let Some(stages) = stages else {
            let message =
                "this is too large to explain step by step; explain a small part with `-e`, or use `draw --word`";
            return Err(Failure::Message(message.into()));
        };
        let Some(path) = &self.html else { return print(explain::text(&stages)) };
        let title = [&self.operands[..], &self.options.expressions].concat().join(" ");
        let page = explain::html(&title, &stages, &self.word.unwrap_or_default());
        save(path, page.as_bytes(), &Inputs::of_grammar(&inputs))
    }
}
