//! The flags that many of HFST's commands share.

use std::path::{Path, PathBuf};

use clap::Args;

use super::call::{Call, is_standard_input, write_bytes};
use super::stop::{Ran, Stop, failure};
use crate::Diagnostic;
use crate::cli::streams::{tell, warn};
use crate::interop::hfst::{Backend, Stored};
use crate::toolbox::archive::bytes_for;

/// SFST's and the log semiring's are written as the back end nearest to them. HFST converts what it reads.
const BACKENDS: &[(Backend, &str)] = &[
    (Backend::OpenFst, "openfst-tropical ofst-tropical openfst ofst openfst-log ofst-log"),
    (Backend::Foma, "foma sfst"),
    (Backend::Optimized, "optimized-lookup-unweighted olu"),
    (Backend::WeightedOptimized, "optimized-lookup-weighted olw optimized-lookup ol"),
];

/// What the value of `flag` stands for. `choices` has each meaning with its spellings, which have spaces between them.
pub fn choice<T: Copy>(flag: &str, given: &Option<String>, choices: &[(T, &str)]) -> Ran<Option<T>> {
    let Some(text) = given else { return Ok(None) };
    let found = choices.iter().find(|(_, names)| names.split(' ').any(|name| name.eq_ignore_ascii_case(text)));
    found.map(|&(value, _)| Some(value)).ok_or_else(|| Stop::NotFollowed(format!("`{flag} {text}`")))
}

pub fn or_standard_stream(path: Option<&PathBuf>) -> &Path {
    path.map_or(Path::new("-"), PathBuf::as_path)
}

#[derive(Args)]
pub struct Verbosity {
    #[arg(short, long)]
    pub verbose: bool,
    #[arg(short, long, short_alias = 's', alias = "silent")]
    pub quiet: bool,
    #[arg(long = "colour", alias = "color", value_name = "WHEN", num_args = 0..=1, require_equals = true)]
    _colour: Option<Option<String>>,
    #[arg(short = 'd', long = "debug")]
    _debug: bool,
}

impl Verbosity {
    pub fn warn(&self, warnings: &[Diagnostic]) {
        if !self.quiet {
            warn(warnings);
        }
    }

    pub fn note(&self, warning: &str) {
        if !self.quiet {
            tell(format_args!("warning: {warning}\n"));
        }
    }
}

#[derive(Args)]
pub struct OneInput {
    #[command(flatten)]
    pub verbosity: Verbosity,
    #[arg(short, long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub output: PathBuf,
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl OneInput {
    /// Without any, standard input.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let named: Vec<PathBuf> = self.files.iter().chain(&self.input).cloned().collect();
        if named.is_empty() { vec!["-".into()] } else { named }
    }

    pub fn input(&self) -> Ran<PathBuf> {
        let [only] = self.inputs().try_into().map_err(|_| failure("this command takes one input file"))?;
        Ok(only)
    }

    /// The last thing that a command reads.
    pub fn read(&self, call: &Call) -> Ran<Vec<Stored>> {
        call.read(&self.input()?).inspect(|_| call.commit())
    }

    pub fn write(&self, all: &[Stored]) -> Ran {
        self.write_bytes(&bytes_for(all)?)
    }

    pub fn write_bytes(&self, bytes: &[u8]) -> Ran {
        write_bytes(&self.output, bytes)
    }
}

#[derive(Args)]
pub struct TwoInputs {
    #[command(flatten)]
    pub verbosity: Verbosity,
    #[arg(short = '1', long, value_name = "FILE")]
    input1: Option<PathBuf>,
    #[arg(short = '2', long, value_name = "FILE")]
    input2: Option<PathBuf>,
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub output: PathBuf,
    /// Refuse operands of different back ends
    #[arg(short = 'C', long)]
    do_not_convert: bool,
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl TwoInputs {
    /// Either may be standard input, and a lone file is the second.
    pub fn read(&self, call: &Call) -> Ran<(Vec<Stored>, Vec<Stored>)> {
        let mut files = self.files.iter();
        let second = or_standard_stream(self.input2.as_ref().or_else(|| files.next_back()));
        let first = or_standard_stream(self.input1.as_ref().or_else(|| files.next_back()));
        if files.next().is_some() || (is_standard_input(first) && is_standard_input(second)) {
            return Err(failure("this command takes two files, of which one may be standard input"));
        }
        let (firsts, seconds) = (call.read(first)?, call.read(second)?);
        call.commit();
        if self.do_not_convert && firsts[0].backend != seconds[0].backend {
            return Err(failure("the two files have different back ends, and `-C` forbids converting one"));
        }
        Ok((firsts, seconds))
    }

    pub fn write(&self, all: &[Stored]) -> Ran {
        write_bytes(&self.output, &bytes_for(all)?)
    }
}

#[derive(Args)]
pub struct BackendName {
    /// The back end to write
    #[arg(short, long, value_name = "NAME")]
    format: Option<String>,
}

impl BackendName {
    pub fn given(&self) -> Ran<Option<Backend>> {
        choice("--format", &self.format, BACKENDS)
    }

    pub fn or_usual(&self) -> Ran<Backend> {
        Ok(self.given()?.unwrap_or(Backend::OpenFst))
    }
}

#[derive(Args)]
pub struct Toggles {
    /// Turn on a variable of xfst
    #[arg(short = 'X', long, value_name = "VARIABLE")]
    xfst: Vec<String>,
}

impl Toggles {
    /// Whether each of `names` is given. No other is followed.
    pub fn of<const N: usize>(&self, names: [&str; N]) -> Ran<[bool; N]> {
        match self.xfst.iter().find(|given| !names.contains(&given.as_str())) {
            Some(other) => Err(Stop::NotFollowed(format!("`--xfst {other}`"))),
            None => Ok(names.map(|name| self.xfst.iter().any(|given| given == name))),
        }
    }
}

/// What flag diacritics are in a composition.
#[derive(Args)]
pub struct FlagsInComposition {
    #[arg(short = 'x', long, value_name = "ON|OFF")]
    xerox_composition: Option<String>,
    #[command(flatten)]
    toggles: Toggles,
}

impl FlagsInComposition {
    pub fn is_xerox(&self) -> Ran<Option<bool>> {
        choice("--xerox-composition", &self.xerox_composition, &[(true, "true on yes"), (false, "false off no")])
    }

    pub fn are_epsilon(&self) -> Ran<bool> {
        Ok(self.toggles.of(["flag-is-epsilon"])? == [true])
    }
}
