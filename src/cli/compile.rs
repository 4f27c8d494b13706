//! `lemmaton compile`

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use clap::Args;

use super::failure::{Failure, Outcome};
use super::operands::project;
use super::options::{SourceOptions, encoding, with_progress};
use super::streams::{is_standard_output, print, save, tell};
use crate::Encoding;
use crate::compile::{Cost, CostMeter};
use crate::diagnostic::summary;
use crate::support::inputs::Inputs;
use crate::support::interrupt::before_interrupt;

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton compile root.lexc nouns.lexc phonology.twolc -o analyser.lmt")]
pub struct Arguments {
    /// .gram, .lexc, .twolc, .foma, .xfst, .regex, .lexd, .att, .fsa, .txt or .tsv files [default: those of lemmaton.toml]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The model to write [default: the output of lemmaton.toml]
    #[arg(short, long, value_name = "OUT.lmt")]
    output: Option<PathBuf>,
    /// List the steps that took longest, with their states and arcs
    #[arg(long)]
    timings: bool,
    /// The encoding of source files that are not UTF-8 or UTF-16
    #[arg(long, value_parser = encoding)]
    encoding: Option<Encoding>,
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
        let (mut files, mut output) = (self.files, self.output);
        if files.is_empty() {
            let project =
                project(None)?.ok_or_else(|| Failure::Usage("give source files, or write a lemmaton.toml".into()))?;
            project.configure(&mut compiler);
            output = output.or(project.output).or(Some(project.file.with_file_name("model.lmt")));
            files = project.sources;
        }
        let output = output.ok_or_else(|| Failure::Usage("name the model to write with `--output OUT.lmt`".into()))?;
        let (compiler, files) = compiler.resolve(files)?;
        let meter: Arc<OnceLock<CostMeter>> = Arc::default();
        let noted = meter.clone();
        let tell_costs = move || {
            if let Some(costs) = noted.get().filter(|_| self.timings) {
                tell(format_args!("{}", timings(&costs())));
            }
        };
        if self.timings {
            before_interrupt(tell_costs.clone());
        }
        let built =
            with_progress(compiler.clone(), |compiler| compiler.build_metered(&files, |new| _ = meter.set(new)));
        let built = built.inspect_err(|_| tell_costs())?;
        tell(format_args!("{}", summary(&built.warnings)));
        let model = compiler.model_of(&built.transducer)?;
        save(&output, model.as_bytes(), &Inputs::of_grammar(&built.inputs))?;
        tell_costs();
        if is_standard_output(&output) {
            tell(format_args!("{}", built.printed));
            return Ok(());
        }
        print(&built.printed)
    }
}

fn timings(costs: &[Cost]) -> String {
    let mut table = format!("{:>9} {:>9} {:>10}  step\n", "ms", "states", "arcs");
    for cost in costs {
        let milliseconds = cost.time.as_secs_f64() * 1000.0;
        table += &format!("{milliseconds:>9.1} {:>9} {:>10}  {}  {}\n", cost.states, cost.arcs, cost.place, cost.what);
    }
    table
}
