//! `lemmaton compile`

use std::path::PathBuf;

use clap::Args;
use encoding_rs::Encoding;

use super::failure::Outcome;
use super::inputs::Inputs;
use super::options::{SourceOptions, encoding, with_progress};
use super::streams::{print, tell};
use crate::compile::Product;
use crate::diagnostic::summary;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton compile root.lexc nouns.lexc phonology.twolc -o analyser.lmt")]
pub struct Arguments {
    /// .gram, .lexc, .twolc, .foma, .xfst, .regex, .lexd, .att, .txt or .tsv files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The model to write
    #[arg(short, long, value_name = "OUT.lmt")]
    output: PathBuf,
    /// List the steps that took longest, with their states and arcs
    #[arg(long)]
    timings: bool,
    /// The encoding of source files that are not UTF-8 or UTF-16
    #[arg(long, value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// Let scripts run commands with `system`
    #[arg(long)]
    allow_system: bool,
    /// Let scripts write outside the working folder and their own
    #[arg(long)]
    write_anywhere: bool,
    #[command(flatten)]
    source: SourceOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let mut compiler = self.source.compiler();
        compiler.options.script_effects = true;
        compiler.options.encoding = self.encoding;
        compiler.options.allow_system = self.allow_system;
        compiler.options.write_anywhere = self.write_anywhere;
        let product = with_progress(compiler, |compiler| compiler.product(&self.files))?;
        tell(format_args!("{}", summary(&product.warnings)));
        Inputs::of_grammar(&product.inputs).save(&self.output, product.model()?.as_bytes())?;
        if self.timings {
            tell(format_args!("{}", timings(&product)));
        }
        print(&product.output)
    }
}

fn timings(product: &Product) -> String {
    let mut table = format!("{:>9} {:>9} {:>10}  step\n", "ms", "states", "arcs");
    for cost in &product.costs {
        let milliseconds = cost.time.as_secs_f64() * 1000.0;
        table += &format!("{milliseconds:>9.1} {:>9} {:>10}  {}  {}\n", cost.states, cost.arcs, cost.place, cost.what);
    }
    table
}
