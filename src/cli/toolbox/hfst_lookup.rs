//! `hfst-lookup`, which walks the file itself where a model would not answer as HFST does.

use std::io::BufRead;
use std::path::{Path, PathBuf};

use clap::Args;

use super::call::{Call, STANDARD_INPUT, is_standard_input, write_bytes};
use super::running::{Network, WordRun};
use super::shared::{OneInput, Toggles, choice, or_standard_stream};
use super::stop::{Ran, failure};
use crate::cli::streams::{is_standard_output, print};
use crate::corpus::AnswerFormat;
use crate::toolbox::walk::{Cascade, Found, Layout, Walker};
use crate::{Direction, Error};

const CASCADES: &[(Cascade, &str)] =
    &[(Cascade::Union, "union"), (Cascade::PriorityUnion, "priority-union"), (Cascade::Composition, "composition")];
const LAYOUTS: &[(Layout, &str)] = &[(Layout::Xerox, "xerox"), (Layout::Cg, "cg"), (Layout::Apertium, "apertium")];

#[derive(Args)]
pub struct HfstLookup {
    #[command(flatten)]
    files: OneInput,
    #[arg(short = 'I', long, value_name = "FILE")]
    input_strings: Option<PathBuf>,
    #[arg(short = 'O', long, value_name = "xerox|cg|apertium")]
    output_format: Option<String>,
    #[arg(short = 'F', long, value_name = "text")]
    input_format: Option<String>,
    #[command(flatten)]
    toggles: Toggles,
    #[arg(short = 'n', long, value_name = "N")]
    max_number: Option<usize>,
    #[arg(short, long)]
    beam: Option<f32>,
    /// How often to go round a loop that reads nothing
    #[arg(short, long, value_name = "N", default_value_t = 5)]
    cycles: usize,
    #[arg(short = 'C', long, value_name = "union|priority-union|composition")]
    cascade: Option<String>,
}

impl HfstLookup {
    pub fn run(&self, call: &Call) -> Ran {
        self.toggles.of(["obey-flags"])?;
        choice("--input-format", &self.input_format, &[((), "text")])?;
        let cascade = choice("--cascade", &self.cascade, CASCADES)?.unwrap_or(Cascade::Union);
        let layout = choice("--output-format", &self.output_format, LAYOUTS)?.unwrap_or(Layout::Xerox);
        let path = self.files.input()?;
        if is_standard_input(&path) && self.input_strings.is_none() {
            return Err(failure("name a file of transducers"));
        }
        let network = Network::read(call, &path)?;
        if cascade != Cascade::Union || network.has_writing_loop(call)? {
            let all = network.transducers(call)?;
            let walker = Walker::new(&all, cascade, self.cycles);
            return self.answer_each(call, layout, |word| Ok(walker.answers(word)));
        }
        let format = match layout {
            Layout::Xerox => AnswerFormat::Hfst,
            Layout::Apertium => AnswerFormat::Apertium,
            Layout::Cg => return self.print_cohorts(call, network),
        };
        let (words, output) = (self.input_strings.as_deref(), &self.files.output);
        WordRun { best: self.max_number, words, output, ..WordRun::new(format, self.beam) }.on_input_side(call, network)
    }

    fn print_cohorts(&self, call: &Call, network: Network) -> Ran {
        let direction = network.input_direction();
        let model = network.into_model(call, false)?;
        let mut lookup = if direction == Direction::Analyze { model.analyzer() } else { model.generator() };
        self.answer_each(call, Layout::Cg, |word| {
            let answers = lookup.lookup(word)?;
            let all = answers.iter().map(|answer| (answer.output.to_owned(), answer.weight)).collect();
            Ok(Found { answers: all, is_cut: answers.is_cut() })
        })
    }

    fn answer_each(&self, call: &Call, layout: Layout, mut look_up: impl FnMut(&str) -> Ran<Found>) -> Ran {
        let mut answer = |word: &str| -> Ran<String> {
            let mut found = look_up(word)?;
            found.keep_best(self.max_number.unwrap_or(usize::MAX), self.beam.unwrap_or(f32::INFINITY));
            Ok(found.printed(word, layout))
        };
        let words = or_standard_stream(self.input_strings.as_ref());
        if !is_standard_input(words) || !is_standard_output(&self.files.output) {
            let printed: String = call.text_of(words)?.lines().map(answer).collect::<Ran<_>>()?;
            return write_bytes(&self.files.output, printed.as_bytes());
        }
        for line in std::io::stdin().lock().lines() {
            print(answer(&line.map_err(|cause| Error::reading(Path::new(STANDARD_INPUT), cause))?)?)?;
        }
        Ok(())
    }
}
