//! The commands that make transducers of text.

use std::path::PathBuf;

use clap::Args;

use super::call::{Call, STANDARD_INPUT, is_standard_input};
use super::shared::{BackendName, FlagsInComposition, OneInput, or_standard_stream};
use super::stop::{Ran, Stop, failure};
use crate::cli::streams::{save, warn};
use crate::compile::separately::{Kind, Request, WeightScale};
use crate::diagnostic::{Diagnostic, Lint};
use crate::interop::att::{self, Weights};
use crate::interop::hfst::Stored;
use crate::support::inputs::Inputs;
use crate::syntax::pair_strings::Notation;
use crate::toolbox::archive::bytes_for;
use crate::transducer::Transducer;
use crate::{Compiler, Dialect};

/// What hfst-lexc warns of too. No other warning may stop a build that it lets through.
const ERRORS_UNDER_WERROR: [Lint; 3] = [Lint::UndefinedLexicon, Lint::DuplicateLexicon, Lint::Unreachable];

/// Lets the compiler find standard input among its sources, and gives the names to ask it for.
pub fn with_inputs(call: &Call, mut compiler: Compiler, inputs: &[PathBuf]) -> Ran<(Compiler, Vec<PathBuf>)> {
    let mut paths = inputs.to_vec();
    for path in &mut paths {
        if is_standard_input(path) {
            compiler = compiler.source(STANDARD_INPUT, call.text_of(path)?);
            *path = STANDARD_INPUT.into();
        } else {
            call.will_read(path);
        }
    }
    Ok((compiler, paths))
}

fn compile(
    call: &Call,
    compiler: Compiler,
    request: &Request,
    inputs: &[PathBuf],
) -> Ran<(Vec<Transducer>, Vec<Diagnostic>)> {
    let (compiler, paths) = with_inputs(call, compiler.dialect(Dialect::Hfst), inputs)?;
    Ok(compiler.on_large_stack(|| request.compile(&compiler.options, &paths))??)
}

/// What all of HFST's compilers take.
#[derive(Args)]
struct Sources {
    #[command(flatten)]
    files: OneInput,
    #[command(flatten)]
    backend: BackendName,
}

impl Sources {
    fn compile_and_write(&self, call: &Call, compiler: Compiler, request: &Request) -> Ran {
        let (transducers, warnings) = compile(call, compiler, request, &[self.files.input()?])?;
        self.write(transducers, &warnings)
    }

    fn write(&self, transducers: Vec<Transducer>, warnings: &[Diagnostic]) -> Ran {
        let backend = self.backend.or_usual()?;
        self.files.verbosity.warn(warnings);
        let all: Vec<Stored> = transducers.into_iter().map(|transducer| Stored::new(transducer, backend)).collect();
        Ok(save(&self.files.output, &bytes_for(&all)?, &Inputs::new(self.files.inputs()))?)
    }
}

/// `is_xerox` holds unless a flag says otherwise.
fn variables(flags: &FlagsInComposition, is_xerox: bool, harmonizes: bool) -> Ran<Vec<(&'static str, String)>> {
    let settings = [
        ("xerox-composition", flags.is_xerox()?.unwrap_or(is_xerox)),
        ("flag-is-epsilon", flags.are_epsilon()?),
        ("harmonize-flags", harmonizes),
    ];
    Ok(settings.map(|(name, is_on)| (name, u8::from(is_on).to_string())).into())
}

#[derive(Args)]
pub struct Lexc {
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    flags: FlagsInComposition,
    /// Stop at a lexicon that is undefined, unused or defined twice
    #[arg(short = 'W', long = "Werror")]
    is_strict: bool,
}

impl Lexc {
    pub fn run(&self, call: &Call) -> Ran {
        let request = Request { kind: Kind::Lexc, unites: true, variables: variables(&self.flags, true, false)? };
        let (transducers, warnings) = compile(call, call.compiler(), &request, &self.sources.files.inputs())?;
        let is_error = |warning: &Diagnostic| ERRORS_UNDER_WERROR.iter().any(|lint| warning.lint == Some(lint.name()));
        if self.is_strict && warnings.iter().any(is_error) {
            warn(&warnings);
            return Err(failure("`--Werror` makes an error of a lexicon that is undefined, unused or defined twice"));
        }
        // Whether hfst-lexc objects to these depends on how it pairs the two sides.
        if self.is_strict && transducers.iter().any(Transducer::has_one_sided_flags) && call.original().is_some() {
            return Err(Stop::NotFollowed("`--Werror` with a flag diacritic on one side".to_owned()));
        }
        self.sources.write(transducers, &warnings)
    }
}

#[derive(Args)]
pub struct Twolc {
    #[command(flatten)]
    sources: Sources,
    #[arg(short = 'R', long)]
    resolve: bool,
}

impl Twolc {
    pub fn run(&self, call: &Call) -> Ran {
        let request = Request { kind: Kind::TwoLevel, unites: false, variables: Vec::new() };
        self.sources.compile_and_write(call, call.compiler().resolve_conflicts(self.resolve), &request)
    }
}

#[derive(Args)]
pub struct Regexp {
    #[command(flatten)]
    sources: Sources,
    #[arg(short = 'j', long)]
    disjunct: bool,
    #[arg(short = 'S', long, overrides_with = "_line")]
    semicolon: bool,
    #[arg(short = 'l', long = "line")]
    _line: bool,
    #[command(flatten)]
    flags: FlagsInComposition,
    #[arg(short = 'F', long)]
    harmonize_flags: bool,
}

impl Regexp {
    pub fn run(&self, call: &Call) -> Ran {
        let kind = if self.semicolon { Kind::RegexStatements } else { Kind::RegexLines };
        let variables = variables(&self.flags, false, self.harmonize_flags)?;
        self.sources.compile_and_write(call, call.compiler(), &Request { kind, unites: self.disjunct, variables })
    }
}

#[derive(Args)]
pub struct Text {
    #[command(flatten)]
    sources: Sources,
    #[arg(short, long)]
    epsilon: Option<String>,
    #[arg(short, long)]
    prolog: bool,
    #[arg(short = 'j', long)]
    disjunct: bool,
}

impl Text {
    pub fn run(&self, call: &Call) -> Ran {
        let kind = if self.prolog { Kind::Prolog } else { Kind::Att };
        let variables = Vec::from_iter(self.epsilon.clone().map(|name| ("att-epsilon", name)));
        self.sources.compile_and_write(call, call.compiler(), &Request { kind, unites: self.disjunct, variables })
    }
}

#[derive(Args)]
pub struct Strings {
    #[command(flatten)]
    sources: Sources,
    #[arg(short = 'j', long)]
    disjunct_strings: bool,
    #[arg(long)]
    norm: bool,
    #[arg(long)]
    log: bool,
    #[arg(long)]
    log10: bool,
    #[arg(short, long)]
    pairstrings: bool,
    #[arg(short = 'S', long)]
    has_spaces: bool,
    #[arg(short, long, default_value = "@0@")]
    epsilon: String,
    #[arg(short, long, value_name = "FILE")]
    multichar_symbols: Option<PathBuf>,
}

impl Strings {
    pub fn run(&self, call: &Call) -> Ran {
        let listed = self.multichar_symbols.as_ref().map(|path| call.text_of(path)).transpose()?.unwrap_or_default();
        let mut multichars: Vec<String> = listed.lines().map(str::to_owned).collect();
        multichars.sort_by_key(|name| std::cmp::Reverse(name.len()));
        let epsilon = self.epsilon.clone();
        let notation = Notation { has_pairs: self.pairstrings, has_spaces: self.has_spaces, epsilon, multichars };
        let base = if self.log10 { Some(10.0) } else { self.log.then_some(std::f64::consts::E) };
        let kind = Kind::Strings(notation, WeightScale { is_share: self.norm, logarithm_base: base });
        let request = Request { kind, unites: self.disjunct_strings, variables: Vec::new() };
        self.sources.compile_and_write(call, call.compiler(), &request)
    }
}

#[derive(Args)]
pub struct Lexd {
    /// Make each combining mark a symbol of its own
    #[arg(short = 'U', long)]
    no_combine: bool,
    input: Option<PathBuf>,
    output: Option<PathBuf>,
}

impl Lexd {
    pub fn run(&self, call: &Call) -> Ran {
        let input = [or_standard_stream(self.input.as_ref()).to_owned()];
        let request = Request { kind: Kind::Lexd, unites: true, variables: Vec::new() };
        let mut compiler = call.compiler();
        compiler.options.splits_marks = self.no_combine;
        let (transducers, warnings) = compile(call, compiler, &request, &input)?;
        warn(&warnings);
        let text: String = transducers.iter().map(|transducer| att::write_with(transducer, Weights::Fixed)).collect();
        Ok(save(or_standard_stream(self.output.as_ref()), text.as_bytes(), &Inputs::new(input))?)
    }
}
