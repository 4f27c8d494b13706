//! The commands that look words up. A file is converted to a model on first use, and then comes from the cache.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use super::call::{Call, write_bytes};
use super::shared::Verbosity;
use super::stop::Ran;
use crate::Pipeline;
use crate::automaton::Side;
use crate::cli::corpus::run_corpus;
use crate::cli::streams::{Problems, is_standard_output};
use crate::corpus::{AnswerFormat, AnswerStyle, CohortStyle, Corpus, Formless};
use crate::corpus::{Task, TokenFormat, TokenStyle, WordJob};
use crate::interop::hfst::{Stored, is_optimized};
use crate::open::load::{Loader, Source};
use crate::support::fingerprint::Fingerprint;
use crate::text::UnitStyle;
use crate::toolbox::combine::first_that_answers;
use crate::toolbox::walk::has_writing_loop;
use crate::{Direction, Error, Lookup, Model};

/// Far more than a grammar has for a word. Endless answers grow ever longer, so this also bounds their memory.
const MOST_ANSWERS: usize = 10_000;

/// A file of transducers. It is read once, since it may be a pipe.
pub struct Network<'a> {
    path: &'a Path,
    bytes: Vec<u8>,
}

impl<'a> Network<'a> {
    pub fn read(call: &Call, path: &'a Path) -> Ran<Network<'a>> {
        Ok(Network { path, bytes: call.with_bytes_of(path, <[u8]>::to_vec)? })
    }

    /// The direction in which its model reads what HFST calls the input side.
    pub fn input_direction(&self) -> Direction {
        if is_optimized(&self.bytes) { Direction::Analyze } else { Direction::Generate }
    }

    pub fn transducers(&self, call: &Call) -> Ran<Vec<Stored>> {
        call.transducers_in(self.path, &self.bytes)
    }

    /// Whether a word may have answers without end. Finding that out reads the whole file, so it is kept in the cache.
    pub fn has_writing_loop(&self, call: &Call) -> Ran<bool> {
        let cache = call.compiler().cache(true).options.cache();
        let key = Fingerprint::of(("has a writing loop", &self.bytes));
        if let Some(&[known]) = cache.as_ref().and_then(|cache| cache.load(key)).as_deref() {
            return Ok(known == 1);
        }
        let has_loop = self.transducers(call)?.iter().any(|stored| has_writing_loop(&stored.transducer));
        cache.inspect(|cache| cache.store(key, &[has_loop.into()]));
        Ok(has_loop)
    }

    pub fn into_model(self, call: &Call, inverts: bool) -> Ran<Model> {
        let mut compiler = call.compiler().cache(true);
        compiler.options.inverts = inverts;
        if self.path.is_file() {
            drop(self.bytes);
            return Ok(Loader::new(&compiler).open(Source::File(self.path))?.model);
        }
        let copy = tempfile::NamedTempFile::new().and_then(|mut file| file.write_all(&self.bytes).map(|()| file));
        let copy = copy.map_err(|cause| Error::reading(self.path, cause))?;
        Ok(Loader::new(&compiler).open(Source::Grammar(&[copy.path().to_owned()]))?.model)
    }
}

/// Where the words come from and the answers go, and how those are printed.
pub struct WordRun<'a> {
    pub style: AnswerStyle,
    /// How many answers to a word are wanted.
    pub best: Option<usize>,
    pub words: Option<&'a Path>,
    pub output: &'a Path,
}

impl WordRun<'_> {
    pub fn new(format: AnswerFormat, beam: Option<f32>) -> Self {
        let style = AnswerStyle {
            format,
            cohorts: CohortStyle::default(),
            beam: beam.unwrap_or(f32::INFINITY),
            echoes_input: true,
            separator: "\t".to_owned(),
            word_separator: "\n".to_owned(),
        };
        WordRun { style, best: None, words: None, output: Path::new("-") }
    }

    pub fn on_input_side(self, call: &Call, network: Network) -> Ran {
        let direction = network.input_direction();
        self.run(call, &network.into_model(call, false)?, direction)
    }

    fn run(self, call: &Call, model: &Model, direction: Direction) -> Ran {
        let job = WordJob {
            model,
            direction,
            style: self.style,
            remembers: true,
            max_answers: self.best.unwrap_or(MOST_ANSWERS),
            expects_cuts: self.best.is_some(),
            max_word_bytes: Lookup::MAX_WORD_BYTES,
        };
        let mut problems = Problems::default();
        let listener = &mut |file: &str, problem| problems.hear(file, problem);
        if self.words.is_none() && is_standard_output(self.output) {
            job.run_on_standard_input(None, None, listener)?;
        } else {
            let text = call.text_of(self.words.unwrap_or(Path::new("-")))?;
            write_bytes(self.output, &job.answers_to(text.lines(), "the words", listener)?)?;
        }
        Ok(problems.finish()?)
    }
}

#[derive(Args)]
pub struct OptimizedLookup {
    #[command(flatten)]
    _verbosity: Verbosity,
    #[arg(short = 'w', long)]
    show_weights: bool,
    #[arg(short = 'n', long, value_name = "N")]
    analyses: Option<usize>,
    #[arg(short, long)]
    beam: Option<f32>,
    file: PathBuf,
}

impl OptimizedLookup {
    pub fn run(&self, call: &Call) -> Ran {
        let format = if self.show_weights { AnswerFormat::WeightedOptimized } else { AnswerFormat::Optimized };
        WordRun { best: self.analyses, ..WordRun::new(format, self.beam) }
            .on_input_side(call, Network::read(call, &self.file)?)
    }
}

#[derive(Args)]
pub struct Flookup {
    /// Take the answers of the first network that has any
    #[arg(short)]
    alternatives: bool,
    /// Apply down
    #[arg(short)]
    inverse: bool,
    #[arg(short, default_value = "\t", hide_default_value = true)]
    separator: String,
    #[arg(short, default_value = "\n", hide_default_value = true)]
    word_separator: String,
    #[arg(short = 'x')]
    no_echo: bool,
    file: PathBuf,
}

impl Flookup {
    pub fn run(&self, call: &Call) -> Ran {
        let (direction, side) =
            if self.inverse { (Direction::Generate, Side::Upper) } else { (Direction::Analyze, Side::Lower) };
        let model = if self.alternatives {
            call.compiler().model_of(&first_that_answers(&call.read(&self.file)?, side, call.algebra())?)?
        } else {
            Network::read(call, &self.file)?.into_model(call, false)?
        };
        let mut words = WordRun::new(AnswerFormat::Xerox, None);
        words.style.echoes_input = !self.no_echo;
        words.style.separator = self.separator.clone();
        words.style.word_separator = self.word_separator.clone();
        words.run(call, &model, direction)
    }
}

#[derive(Args)]
pub struct HfstProc {
    #[arg(short, long)]
    generation: bool,
    #[arg(short, long)]
    non_marked_gen: bool,
    #[arg(short, long)]
    debugged_gen: bool,
    #[arg(short = 'N', long, value_name = "N")]
    analyses: Option<usize>,
    #[arg(short = 'l', long, value_name = "N")]
    weight_classes: Option<usize>,
    #[arg(short = 'w', long)]
    dictionary_case: bool,
    transducer: PathBuf,
    input: Option<PathBuf>,
    output: Option<PathBuf>,
}

impl HfstProc {
    pub fn run(&self, call: &Call) -> Ran {
        let modes = [
            (self.generation, Formless::MarkedLemma),
            (self.non_marked_gen, Formless::Lemma),
            (self.debugged_gen, Formless::MarkedAnalysis),
        ];
        let units = UnitStyle {
            dictionary_case: self.dictionary_case,
            most_analyses: self.analyses.unwrap_or(usize::MAX),
            most_weights: self.weight_classes.unwrap_or(usize::MAX),
        };
        let style = TokenStyle { units, ..TokenStyle::of(TokenFormat::Apertium) };
        let (task, direction) = match modes.into_iter().find(|&(is_given, _)| is_given) {
            Some((_, formless)) => (Task::Generate(formless), Direction::Generate),
            None => (Task::Analyze { style, is_tokenized: false }, Direction::Analyze),
        };
        let network = Network::read(call, &self.transducer)?;
        let inverts = network.input_direction() != direction;
        let model = network.into_model(call, inverts)?;
        let mut corpus = Corpus::new([self.input.as_deref().unwrap_or("-".as_ref())]);
        // NUL characters would otherwise be a sign of UTF-16.
        corpus.reading.encoding = "utf-8".parse().ok();
        corpus.protected.push(self.transducer.clone());
        Ok(run_corpus(&corpus, &Pipeline::new(model)?, &task, self.output.as_deref(), || {})?)
    }
}
