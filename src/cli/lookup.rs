//! `lemmaton lookup`

use std::path::PathBuf;

use clap::Args;

use super::failure::Outcome;
use super::operands::Target;
use super::options::{CohortOptions, SourceOptions, encoding, one_of};
use super::streams::Problems;
use crate::compile::Questions;
use crate::corpus::{AnswerFormat, AnswerStyle, WordJob};
use crate::{Direction, Encoding, Lookup};

#[derive(Args)]
#[command(
    after_help = "Examples:\n  lemmaton lookup en mice\n  lemmaton lookup --generate --format tsv analyser.lmt < analyses.txt"
)]
pub struct Arguments {
    /// A .lmt file, a source, a dictionary, or a name that `lemmaton models` lists
    #[arg(required_unless_present = "expression")]
    model: Option<PathBuf>,
    /// Without any, a word is read from each line of standard input
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    /// A regular expression, in the place of the model
    #[arg(short = 'e', value_name = "REGEX", allow_hyphen_values = true)]
    expression: Option<String>,
    /// Go from analyses to surface forms
    #[arg(short = 'i', long)]
    generate: bool,
    /// How to print the answers
    #[arg(long, default_value = "xerox", value_parser = one_of(AnswerFormat::ALL))]
    format: AnswerFormat,
    /// Print only the N lightest answers to each word
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), conflicts_with = "max_answers")]
    best: Option<u32>,
    /// How many threads work [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
    /// Do not remember the answers to earlier words
    #[arg(long)]
    no_cache: bool,
    /// The encoding of input that is not UTF-8 or UTF-16
    #[arg(long, value_parser = encoding)]
    encoding: Option<Encoding>,
    /// Cut the answers to a word after this many
    #[arg(long, value_name = "N", default_value_t = Lookup::MAX_ANSWERS)]
    max_answers: usize,
    /// Refuse words longer than this
    #[arg(long, value_name = "N", default_value_t = Lookup::MAX_WORD_BYTES)]
    max_word_bytes: usize,
    /// Do not repeat the input before each answer
    #[arg(short = 'x', help_heading = "As in flookup")]
    no_echo: bool,
    /// What stands between input and answer [default: a tab]
    #[arg(
        short = 's',
        value_name = "TEXT",
        default_value = "\t",
        hide_default_value = true,
        help_heading = "As in flookup"
    )]
    separator: String,
    /// What follows the answers to each word [default: a line end]
    #[arg(
        short = 'w',
        value_name = "TEXT",
        default_value = "\n",
        hide_default_value = true,
        help_heading = "As in flookup"
    )]
    word_separator: String,
    /// Answer each line at once, which is always done
    #[arg(short = 'b', help_heading = "As in flookup")]
    _unbuffered: bool,
    #[command(flatten)]
    cohorts: CohortOptions,
    #[command(flatten)]
    source: SourceOptions,
}

impl Arguments {
    fn questions(&self) -> Questions<'_> {
        let words = self.words.iter().map(String::as_str).collect();
        match self.format {
            // A cohort tells lemma from tags by all the symbols of the model.
            AnswerFormat::Cg => Questions::default(),
            _ if self.generate => Questions { analyses: words, forms: Vec::new() },
            _ => Questions { analyses: Vec::new(), forms: words },
        }
    }
    pub fn run(mut self) -> Outcome {
        let model = match &self.expression {
            Some(expression) => {
                self.words.splice(..0, self.model.iter().map(|word| word.to_string_lossy().into_owned()));
                Target::of_expression(self.source.compiler(), expression).model()?
            }
            None => {
                let name = self.model.clone().unwrap_or_default();
                self.source.load_for(&name, self.encoding, &self.questions())?.model
            }
        };
        let Arguments { format, separator, word_separator, .. } = self;
        let job = WordJob {
            model: &model,
            direction: if self.generate { Direction::Generate } else { Direction::Analyze },
            style: AnswerStyle {
                format,
                cohorts: self.cohorts.style(),
                beam: f32::INFINITY,
                echoes_input: !self.no_echo,
                separator,
                word_separator,
            },
            remembers: !self.no_cache,
            max_answers: self.best.map_or(self.max_answers, |best| best as usize),
            expects_cuts: self.best.is_some(),
            max_word_bytes: self.max_word_bytes,
        };
        let mut problems = Problems::default();
        let listener = &mut |file: &str, problem| problems.hear(file, problem);
        if self.words.is_empty() {
            job.run_on_standard_input(self.encoding, self.threads.map(usize::from), listener)?;
        } else {
            job.run_on_arguments(&self.words, listener)?;
        }
        problems.finish()
    }
}
