//! The commands that make transducers of transducers.

use std::path::PathBuf;

use clap::Args;

use super::call::{Call, name_of};
use super::shared::{FlagsInComposition, OneInput, TwoInputs, choice};
use super::stop::{Ran, Stop, failure};
use crate::automaton::{Side, Towards};
use crate::toolbox::change::{Change, WeightChange};
use crate::toolbox::combine::{Combination, FlagsBetween, Operator, Rules};
use crate::toolbox::labels::{Substitution, SymbolWeight};

type Function = fn(f32) -> f32;

const FUNCTIONS: &[(Function, &str)] = &[
    (std::convert::identity, "id"),
    (f32::abs, "abs fabs"),
    (f32::acos, "acos"),
    (f32::asin, "asin"),
    (f32::atan, "atan"),
    (f32::ceil, "ceil"),
    (f32::cos, "cos"),
    (f32::cosh, "cosh"),
    (f32::exp, "exp"),
    (f32::floor, "floor"),
    (f32::ln, "log"),
    (f32::log10, "log10"),
    (f32::sin, "sin"),
    (f32::sinh, "sinh"),
    (f32::sqrt, "sqrt"),
    (f32::tan, "tan"),
    (f32::tanh, "tanh"),
];

/// Changes each transducer of the input.
pub fn each(files: &OneInput, call: &Call, change: &Change) -> Ran {
    let mut all = files.read(call)?;
    if matches!(change, Change::Reweight(_)) && all.iter().any(|stored| !stored.backend.is_weighted()) {
        files.verbosity.note("this back end has no weights, so the new ones are lost");
    }
    for stored in &mut all {
        change.apply(&mut stored.transducer, call.algebra())?;
    }
    files.write(&all)
}

#[derive(Args)]
pub struct Project {
    #[command(flatten)]
    files: OneInput,
    /// The side to keep; the start of its name will do
    #[arg(short, long, value_name = "SIDE", default_value = "lower")]
    project: String,
}

impl Project {
    pub fn run(&self, call: &Call) -> Ran {
        // As in HFST, the first letter decides.
        let side = match self.project.chars().next().map(|letter| letter.to_ascii_lowercase()) {
            Some('u' | 'i' | 'f' | 'a') => Side::Upper,
            Some('l' | 'o' | 's' | 'g') => Side::Lower,
            _ => return Err(Stop::NotFollowed(format!("`--project {}`", self.project))),
        };
        each(&self.files, call, &Change::Project(side))
    }
}

#[derive(Args)]
pub struct Repeat {
    #[command(flatten)]
    files: OneInput,
    #[arg(short, long, value_name = "N", default_value_t = 0.0)]
    from: f64,
    #[arg(short, long, value_name = "N", default_value_t = f64::INFINITY)]
    to: f64,
}

impl Repeat {
    pub fn run(&self, call: &Call) -> Ran {
        let Repeat { from, to, .. } = *self;
        if !(0.0..=to).contains(&from) || from.is_infinite() {
            return Err(failure(format!("cannot repeat from {from} to {to} times")));
        }
        each(&self.files, call, &Change::Repeat { least: from as usize, most: to.is_finite().then_some(to as usize) })
    }
}

#[derive(Args)]
pub struct PushWeights {
    #[command(flatten)]
    files: OneInput,
    #[arg(short, long, value_name = "initial|final")]
    push: Option<String>,
}

impl PushWeights {
    pub fn run(&self, call: &Call) -> Ran {
        let ends = [(Towards::Start, "start initial begin"), (Towards::End, "end final")];
        each(&self.files, call, &Change::PushWeights(choice("--push", &self.push, &ends)?.unwrap_or(Towards::End)))
    }
}

#[derive(Args)]
pub struct PruneAlphabet {
    #[command(flatten)]
    files: OneInput,
    #[arg(short, long, overrides_with = "_safe")]
    force: bool,
    #[arg(short = 'S', long = "safe")]
    _safe: bool,
}

impl PruneAlphabet {
    pub fn run(&self, call: &Call) -> Ran {
        each(&self.files, call, &Change::PruneAlphabet { is_forced: self.force })
    }
}

#[derive(Args)]
pub struct EliminateFlags {
    #[command(flatten)]
    files: OneInput,
    #[arg(short = 'F', long, value_name = "FEATURE")]
    flag: Option<String>,
}

impl EliminateFlags {
    pub fn run(&self, call: &Call) -> Ran {
        each(&self.files, call, &Change::EliminateFlags(self.flag.clone()))
    }
}

#[derive(Args)]
pub struct Reweight {
    #[command(flatten)]
    files: OneInput,
    #[arg(short, long, default_value_t = 0.0)]
    addition: f32,
    #[arg(short = 'b', long, default_value_t = 1.0)]
    multiplier: f32,
    #[arg(short = 'F', long)]
    function: Option<String>,
    #[arg(short, long, default_value_t = 0.0)]
    lower_bound: f32,
    #[arg(short, long)]
    upper_bound: Option<f32>,
    #[arg(short = 'I', long)]
    input_symbol: Option<String>,
    #[arg(short = 'O', long)]
    output_symbol: Option<String>,
    #[arg(short = 'S', long)]
    symbol: Option<String>,
    #[arg(short, long)]
    end_states_only: bool,
    #[arg(short = 'A', long)]
    arcs_only: bool,
    #[arg(short = 'T', long, value_name = "FILE")]
    tsv_file: Option<PathBuf>,
}

impl Reweight {
    pub fn run(&self, call: &Call) -> Ran {
        let table = match &self.tsv_file {
            Some(path) => Some(SymbolWeight::all_in(&name_of(path), &call.text_of(path)?)?),
            None => None,
        };
        let change = WeightChange {
            addend: self.addition,
            factor: self.multiplier,
            function: choice("--function", &self.function, FUNCTIONS)?.unwrap_or(std::convert::identity),
            bounds: self.lower_bound..=self.upper_bound.unwrap_or(f32::MAX),
            changes_arcs: !self.end_states_only,
            changes_finals: !self.arcs_only,
            upper: self.input_symbol.clone(),
            lower: self.output_symbol.clone(),
            either: self.symbol.clone(),
            table,
        };
        each(&self.files, call, &Change::Reweight(Box::new(change)))
    }
}

#[derive(Args)]
pub struct Substitute {
    #[command(flatten)]
    files: OneInput,
    #[arg(short, long, value_name = "LABEL")]
    from_label: Option<String>,
    #[arg(short, long, value_name = "LABEL")]
    to_label: Option<String>,
    #[arg(short = 'T', long, value_name = "FILE")]
    to_transducer: Option<PathBuf>,
    #[arg(short = 'F', long, value_name = "FILE")]
    from_file: Option<PathBuf>,
    #[arg(short = 'R', long)]
    in_order: bool,
}

impl Substitute {
    pub fn run(&self, call: &Call) -> Ran {
        if let (Some(label), Some(path)) = (self.from_label.clone(), &self.to_transducer) {
            let new = Box::new(call.read(path)?.swap_remove(0).transducer);
            return each(&self.files, call, &Change::Splice { label, new });
        }
        let given = self.from_label.clone().zip(self.to_label.clone()).map(|(old, new)| Substitution { old, new });
        let mut substitutions = match &self.from_file {
            Some(path) => Substitution::all_in(&name_of(path), &call.text_of(path)?)?,
            None if given.is_none() => return Err(failure("give `-f` with `-t` or `-T`, or give `-F`")),
            None => Vec::new(),
        };
        substitutions.extend(given);
        each(&self.files, call, &Change::Relabel { substitutions, is_in_order: self.in_order })
    }
}

#[derive(Args)]
pub struct Combine {
    #[command(flatten)]
    files: TwoInputs,
    #[arg(short = 'H', long)]
    do_not_harmonize: bool,
    #[arg(short = 'F', long)]
    harmonize_flags: bool,
}

impl Combine {
    pub fn run(&self, call: &Call, operator: Operator) -> Ran {
        let combination = Combination {
            operator,
            harmonizes_symbols: !self.do_not_harmonize,
            harmonizes_flags: self.harmonize_flags,
        };
        let (firsts, seconds) = self.files.read(call)?;
        self.files.write(&combination.of_all(firsts, seconds, call.algebra())?)
    }
}

#[derive(Args)]
pub struct Compose {
    #[command(flatten)]
    operands: Combine,
    #[command(flatten)]
    flags: FlagsInComposition,
}

impl Compose {
    pub fn run(&self, call: &Call) -> Ran {
        let flags = match (self.flags.are_epsilon()?, self.flags.is_xerox()?) {
            (true, _) => FlagsBetween::Skipped,
            (false, Some(true)) => FlagsBetween::Matched,
            (false, _) => FlagsBetween::Plain,
        };
        self.operands.run(call, Operator::Compose(flags))
    }
}

#[derive(Args)]
pub struct ComposeIntersect {
    #[command(flatten)]
    files: TwoInputs,
    /// Apply the rules to the upper side
    #[arg(short = 'I', long)]
    invert: bool,
    #[arg(short = 'a', long)]
    harmonize: bool,
}

impl ComposeIntersect {
    pub fn run(&self, call: &Call) -> Ran {
        let (mut lexicons, rules) = self.files.read(call)?;
        let side = if self.invert { Side::Upper } else { Side::Lower };
        let rules = Rules { rules: &rules, side, harmonizes: self.harmonize };
        for lexicon in &mut lexicons {
            let unknown = rules.unknown_symbols(&lexicon.transducer);
            if !unknown.is_empty() {
                self.files
                    .verbosity
                    .note(&format!("no rule knows these symbols of the lexicon: {}", unknown.join(" ")));
            }
            rules.apply(&mut lexicon.transducer, call.algebra())?;
        }
        self.files.write(&lexicons)
    }
}
