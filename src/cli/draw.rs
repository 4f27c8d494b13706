//! `lemmaton draw`

use std::path::PathBuf;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::streams::{is_standard_output, print, save};
use crate::automaton::Side;
use crate::inspect::draw::{Graph, svg};
use crate::inspect::{near_start, paths_of};
use crate::interop::dot;
use crate::support::inputs::Inputs;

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
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        const MAX_STATES: usize = 300;
        let built = self.options.whole(&self.operands)?.build()?;
        let mut part = built.transducer;
        if let Some(word) = &self.word {
            (part.fst, _) = paths_of(&part, word, Side::Lower);
        }
        part.fst = near_start(&part.fst, self.depth.unwrap_or(usize::MAX));
        let Some(output) = self.output.filter(|output| !is_standard_output(output)) else {
            return print(dot::write(&part));
        };
        let text = match output.extension().and_then(|extension| extension.to_str()) {
            Some("dot" | "gv") => dot::write(&part),
            Some("svg") if part.fst.state_count() <= MAX_STATES => svg(&Graph::of(&part)),
            Some("svg") => {
                return Err(Failure::Message(format!(
                    "{} states are more than the {MAX_STATES} that can be drawn; choose a part with `--word` or `--depth`",
                    part.fst.state_count()
                )));
            }
            _ => return Err(Failure::Usage("the output must end in .svg or .dot".into())),
        };
        save(&output, text.as_bytes(), &Inputs::of_grammar(&built.inputs))
    }
}
