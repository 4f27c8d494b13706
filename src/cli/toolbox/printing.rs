//! The commands that say what a transducer holds.

use std::ops::ControlFlow;

use clap::Args;

use super::call::{Call, write_bytes};
use super::shared::{OneInput, Toggles, TwoInputs, choice};
use super::stop::{Ran, failure};
use crate::automaton::Path;
use crate::cli::failure::Failure;
use crate::cli::streams::{is_standard_output, print};
use crate::inspect::listing::{Listing, Order, SideFilter};
use crate::interop::hfst::Stored;
use crate::toolbox::archive::{TextFormat, text_of};
use crate::toolbox::paths::PathStyle;
use crate::toolbox::summary::{compare, summary};

/// A long list goes to a pipe in parts of this size.
const PART_BYTES: usize = 1 << 16;

const TEXT_FORMATS: &[(TextFormat, &str)] =
    &[(TextFormat::Att, "att AT&T openfst"), (TextFormat::Dot, "dot graphviz"), (TextFormat::Prolog, "prolog")];

#[derive(Args)]
pub struct Text {
    #[command(flatten)]
    files: OneInput,
    #[arg(short = 'w', long)]
    print_weights: bool,
    #[arg(short = 'D', long)]
    do_not_print_weights: bool,
    #[arg(short, long, value_name = "att|dot|prolog")]
    format: Option<String>,
}

impl Text {
    pub fn run(&self, call: &Call) -> Ran {
        let format = choice("--format", &self.format, TEXT_FORMATS)?.unwrap_or(TextFormat::Att);
        let has_weights = (self.print_weights || self.do_not_print_weights).then_some(self.print_weights);
        self.files.write_bytes(text_of(self.files.read(call)?, format, has_weights).as_bytes())
    }
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    files: TwoInputs,
    #[arg(short, long)]
    eliminate_flags: bool,
}

impl Compare {
    pub fn run(&self, call: &Call) -> Ran {
        let (firsts, seconds) = self.files.read(call)?;
        let comparison = compare(firsts, seconds, self.eliminate_flags, call.algebra())?;
        if !self.files.verbosity.quiet {
            write_bytes(&self.files.output, comparison.report.as_bytes())?;
        }
        if comparison.are_equal { Ok(()) } else { Err(Failure::Reported.into()) }
    }
}

pub fn summarize(files: &OneInput, call: &Call) -> Ran {
    files.write_bytes(summary(&files.read(call)?, files.verbosity.verbose).as_bytes())
}

#[derive(Args)]
pub struct Paths {
    #[command(flatten)]
    files: OneInput,
    #[arg(short = 'n', long, value_name = "N")]
    max_strings: Option<usize>,
    #[arg(short = 'N', long, value_name = "N")]
    nbest: Option<usize>,
    #[arg(short, long, value_name = "N")]
    random: Option<usize>,
    #[arg(short, long, value_name = "N")]
    cycles: Option<usize>,
    #[arg(short = 'w', long)]
    print_weights: bool,
    #[arg(short = 'S', long)]
    print_separator: bool,
    #[arg(short, long, default_value = "")]
    epsilon_format: String,
    #[command(flatten)]
    toggles: Toggles,
    #[arg(short, long)]
    beam: Option<f32>,
    #[arg(short = 'l', long, value_name = "N")]
    max_in_length: Option<usize>,
    #[arg(short = 'L', long, value_name = "N")]
    max_out_length: Option<usize>,
    #[arg(short = 'p', long)]
    in_prefix: Option<String>,
    #[arg(short = 'P', long)]
    out_prefix: Option<String>,
    #[arg(short = 'u', long)]
    in_exclude: Option<String>,
    #[arg(short = 'U', long)]
    out_exclude: Option<String>,
}

impl Paths {
    fn listing(&self, obeys_flags: bool) -> Listing {
        let has_prefix = self.in_prefix.is_some() || self.out_prefix.is_some();
        let (order, limit) = match (self.random, self.nbest, self.max_strings) {
            (Some(count), ..) => (Order::Random(fastrand::u64(..)), count),
            (_, Some(count), _) => (Order::Lightest, count),
            (.., Some(count)) if self.cycles.is_none() && !has_prefix => (Order::Shortest, count),
            (.., Some(count)) => (Order::Any(self.cycles.or(Some(count))), count),
            _ => (Order::Any(self.cycles), usize::MAX),
        };
        let filter = |longest, prefix: &Option<String>, excluded: &Option<String>| SideFilter {
            longest,
            prefix: prefix.clone().unwrap_or_default(),
            excluded: excluded.clone(),
        };
        let upper = filter(self.max_in_length, &self.in_prefix, &self.in_exclude);
        let lower = filter(self.max_out_length, &self.out_prefix, &self.out_exclude);
        Listing { order, limit, beam: self.beam, obeys_flags, upper, lower }
    }

    pub fn run(&self, call: &Call) -> Ran {
        let [obeys_flags, has_flags, has_pairs, has_spaces] =
            self.toggles.of(["obey-flags", "print-flags", "print-pairs", "print-space"])?;
        let epsilon = self.epsilon_format.clone();
        let style = PathStyle { epsilon, has_weights: self.print_weights, has_flags, has_pairs, has_spaces };
        let listing = self.listing(obeys_flags);
        let streams = is_standard_output(&self.files.output);
        let mut text = String::new();
        let mut printed = Ok(());
        for (index, Stored { mut transducer, .. }) in self.files.read(call)?.into_iter().enumerate() {
            transducer.fst = call.algebra().deterministic(transducer.fst)?;
            if index > 0 && self.print_separator {
                text += "--\n";
            }
            let mut visit = |path: &Path| {
                style.line(path, &transducer.symbols, &mut text);
                if streams && text.len() >= PART_BYTES {
                    printed = print(std::mem::take(&mut text));
                }
                if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            listing.run(&transducer, &mut visit).map_err(|cause| failure(cause.to_string()))?;
        }
        printed?;
        self.files.write_bytes(text.as_bytes())
    }
}
