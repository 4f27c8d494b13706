//! The commands that make, show and run the dictionaries of lttoolbox.

use std::io::{self, BufReader, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::call::{Call, is_standard_input, name_of, write_bytes};
use super::compilers::with_inputs;
use super::shared::or_standard_stream;
use super::stop::{Ran, Stop, failure};
use crate::Error;
use crate::cli::failure::Failure;
use crate::cli::streams::{is_standard_output, print, save};
use crate::compile::lttoolbox::{Request, dictionary};
use crate::interop::lttoolbox::File;
use crate::support::atomic::AtomicFile;
use crate::support::inputs::Inputs;
use crate::syntax::dix::Selection;
use crate::toolbox::expand::Expansion;
use crate::toolbox::lt_proc::{self, Machine, Marks, Settings, StreamError};

/// A long list goes to a pipe in parts of this size.
const PART_BYTES: usize = 1 << 16;

#[derive(Args)]
struct Variants {
    #[arg(short, long, value_name = "NAME")]
    var: Option<String>,
    #[arg(short, long, value_name = "NAME")]
    alt: Option<String>,
    #[arg(short = 'l', long, value_name = "NAME")]
    var_left: Option<String>,
    #[arg(short = 'r', long, value_name = "NAME")]
    var_right: Option<String>,
}

impl Variants {
    fn wanted(&self) -> Selection {
        let [variant, alternative, left_variant, right_variant] =
            [&self.var, &self.alt, &self.var_left, &self.var_right]
                .map(|name| name.clone().filter(|name| !name.is_empty()));
        Selection { alternative, variant, left_variant, right_variant }
    }
}

/// lttoolbox has more elements than are followed, and stops at a real mistake as we do. So it gets every source that we
/// cannot read.
fn or_original<T>(call: &Call, result: Result<T, Error>) -> Ran<T> {
    match &result {
        Err(Error::Grammar(errors)) if call.original().is_some() && !errors.is_empty() => {
            Err(Stop::NotFollowed(format!("{}:{} ({})", errors[0].file, errors[0].line, errors[0].message)))
        }
        _ => Ok(result?),
    }
}

#[derive(Args)]
pub struct Compile {
    #[command(flatten)]
    variants: Variants,
    /// In AT&T text, `ε` is a letter
    #[arg(short = 'H', long)]
    hfst: bool,
    /// Keep the punctuation of AT&T text in the section of the words
    #[arg(short = 'S', long)]
    no_split: bool,
    #[arg(value_name = "lr|rl")]
    direction: String,
    source: PathBuf,
    output: PathBuf,
    acx: Option<PathBuf>,
}

impl Compile {
    pub fn run(&self, call: &Call) -> Ran {
        let names = self.variants.wanted();
        let reads_left = match (&*self.direction, &names.left_variant, &names.right_variant) {
            ("lr", Some(_), _) => return Err(failure("`-l` has no effect with `lr`")),
            ("rl", _, Some(_)) => return Err(failure("`-r` has no effect with `rl`")),
            ("lr", ..) => true,
            ("rl", ..) => false,
            (other, ..) => return Err(Stop::NotFollowed(format!("the direction `{other}`"))),
        };
        let (compiler, source) = with_inputs(call, call.compiler(), std::slice::from_ref(&self.source))?;
        let request = Request {
            source: &source[0],
            reads_left,
            names,
            equivalents: self.acx.as_deref(),
            splits: !self.no_split,
            has_hfst_symbols: self.hfst,
        };
        let file = or_original(call, compiler.on_large_stack(|| request.compile(&compiler.options))?)?;
        save(&self.output, &file.to_bytes(), &Inputs::new(self.acx.iter().chain([&self.source])))?;
        if is_standard_output(&self.output) { Ok(()) } else { Ok(print(file.sizes())?) }
    }
}

fn binary(call: &Call, path: &Path) -> Ran<File> {
    call.with_bytes_of(path, File::read)?.map_err(|cause| failure(format!("cannot read {}: {cause}", name_of(path))))
}

#[derive(Args)]
pub struct Print {
    /// Print the letters and the tags instead
    #[arg(short, long)]
    alpha: bool,
    /// Spell the empty string and white space as HFST does
    #[arg(short = 'H', long)]
    hfst: bool,
    input: Option<PathBuf>,
    output: Option<PathBuf>,
}

impl Print {
    pub fn run(&self, call: &Call) -> Ran {
        let file = binary(call, or_standard_stream(self.input.as_ref()))?;
        let text = if self.alpha { file.alphabet() } else { file.to_text(self.hfst) };
        write_bytes(or_standard_stream(self.output.as_ref()), text.as_bytes())
    }
}

#[derive(Args)]
pub struct Expand {
    #[command(flatten)]
    variants: Variants,
    source: PathBuf,
    output: Option<PathBuf>,
}

impl Expand {
    pub fn run(&self, call: &Call) -> Ran {
        let (compiler, source) = with_inputs(call, call.compiler(), std::slice::from_ref(&self.source))?;
        let dictionary = or_original(call, dictionary(&compiler.options, &source[0]))?;
        let wanted = self.variants.wanted();
        let expansion = Expansion::new(&dictionary, &wanted, call.algebra())?;
        let output = or_standard_stream(self.output.as_ref());
        let mut text = String::new();
        for entry in dictionary.sections.iter().flat_map(|section| &section.entries) {
            expansion.write(entry, &mut text)?;
            if text.len() >= PART_BYTES && is_standard_output(output) {
                print(std::mem::take(&mut text))?;
            }
        }
        Ok(save(output, text.as_bytes(), &Inputs::new([&self.source]))?)
    }
}

#[derive(Args)]
pub struct Process {
    #[arg(short, long)]
    bilingual: bool,
    #[arg(short, long)]
    generation: bool,
    #[arg(short, long)]
    non_marked_gen: bool,
    #[arg(short, long)]
    debugged_gen: bool,
    /// Try unknown words as compounds
    #[arg(short = 'e', long)]
    decompose_nouns: bool,
    #[arg(short, long)]
    case_sensitive: bool,
    #[arg(short = 'w', long)]
    dictionary_case: bool,
    #[arg(short = 'z', long)]
    null_flush: bool,
    /// Keep soft hyphens
    #[arg(short = 'I', long)]
    no_default_ignore: bool,
    #[arg(short = 'W', long)]
    show_weights: bool,
    #[arg(short = 'N', long, value_name = "N")]
    analyses: Option<std::num::NonZeroUsize>,
    transducer: PathBuf,
    input: Option<PathBuf>,
    output: Option<PathBuf>,
}

impl Process {
    fn marks(&self) -> Option<Marks> {
        let modes = [
            (self.debugged_gen, Marks::OnAnalysis),
            (self.non_marked_gen, Marks::None),
            (self.generation, Marks::OnLemma),
        ];
        modes.into_iter().find_map(|(is_given, marks)| is_given.then_some(marks))
    }

    pub fn run(&self, call: &Call) -> Ran {
        let settings = Settings {
            is_case_sensitive: self.case_sensitive,
            dictionary_case: self.dictionary_case,
            finds_compounds: self.decompose_nouns,
            shows_weights: self.show_weights,
            most_readings: self.analyses.map_or(usize::MAX, usize::from),
            ends_with_null: self.null_flush,
            ignores_soft_hyphens: !self.no_default_ignore,
        };
        let machine = &mut Machine::new(binary(call, &self.transducer)?, settings);
        let Some(path) = self.output.as_ref().filter(|path| !is_standard_output(path)) else {
            return self.process(machine, io::stdout().lock());
        };
        Inputs::new(self.input.iter().chain([&self.transducer])).check(path).map_err(failure)?;
        let mut file = AtomicFile::create(path).map_err(|cause| Error::writing(path, cause))?;
        self.process(machine, &mut file)?;
        Ok(file.commit().map_err(|cause| Error::writing(path, cause))?)
    }

    fn process(&self, machine: &mut Machine, output: impl Write) -> Ran {
        let path = or_standard_stream(self.input.as_ref());
        let unreadable = |cause| Error::reading(Path::new(&name_of(path)), cause);
        let source: Box<dyn io::Read> = if is_standard_input(path) {
            Box::new(io::stdin().lock())
        } else {
            Box::new(std::fs::File::open(path).map_err(unreadable)?)
        };
        // Someone at a terminal wants each line at once, which standard output sees to by itself.
        let capacity = if io::stdout().is_terminal() { 0 } else { PART_BYTES };
        let (input, output) = (BufReader::new(source), &mut BufWriter::with_capacity(capacity, output));
        let done = match (self.bilingual, self.marks()) {
            (true, marks) => lt_proc::transfer(machine, marks.unwrap_or(Marks::OnLemma), input, output),
            (false, Some(marks)) => lt_proc::generate(machine, marks, input, output),
            (false, None) => lt_proc::analyze(machine, input, output),
        };
        done.map_err(|error| match error {
            StreamError::Read(cause) => unreadable(cause).into(),
            StreamError::Write(cause) => Failure::of_output(cause).into(),
            StreamError::Malformed(line, cause) => failure(format!("{}:{line}: {cause}", name_of(path))),
        })
    }
}
