//! `lemmaton draw`

use std::path::PathBuf;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::inputs::Inputs;
use super::streams::print;
use super::subject::SubjectOptions;
use crate::automaton::Side;
use crate::inspect::graph::{Graph, near_start};
use crate::inspect::paths_of;
use crate::interop::dot;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton draw -e '[a|b]* a b' -o picture.svg")]
pub struct Arguments {
    /// A model, or source files
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    /// A .svg or .dot file [default: DOT on standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Only the paths of this surface form
    #[arg(long)]
    word: Option<String>,
    /// Only the states within this many arcs of the start
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    #[command(flatten)]
    subject: SubjectOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        const MAX_STATES: usize = 300;
        let product = self.subject.whole(&self.operands)?.product()?;
        let paths = self.word.map(|word| paths_of(&product.fst, &product.symbols, &word, Side::Lower).0);
        let part = near_start(paths.as_ref().unwrap_or(&product.fst), self.depth.unwrap_or(usize::MAX));
        let Some(output) = self.output else { return print(dot::write(&part, &product.symbols)) };
        let text = match output.extension().and_then(|extension| extension.to_str()) {
            Some("dot" | "gv") => dot::write(&part, &product.symbols),
            Some("svg") if part.state_count() <= MAX_STATES => Graph::of(&part, &product.symbols).svg(),
            Some("svg") => {
                return Err(Failure::Message(format!(
                    "{} states are more than the {MAX_STATES} that can be drawn; choose a part with `--word` or `--depth`",
                    part.state_count()
                )));
            }
            _ => return Err(Failure::Usage("the output must end in .svg or .dot".into())),
        };
        Inputs::of_grammar(&product.inputs).save(&output, text.as_bytes())
    }
}
