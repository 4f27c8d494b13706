//! The options that several subcommands share, and that mean the same in each.

use std::io::IsTerminal;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::failure::Outcome;
use super::streams::tell;
use crate::compile::Limits;
use crate::compile::Questions;
use crate::corpus::CohortStyle;
use crate::diagnostic::summary;
use crate::open::load::{Loaded, Loader, Source};
use crate::{Compiler, Dialect, Encoding, Error};

/// Parses one of a table of values, each with its name and what it means.
pub fn one_of<T: Copy + Send + Sync>(table: &'static [(T, &str, &str)]) -> impl TypedValueParser<Value = T> {
    let names = table.iter().map(|&(_, name, help)| PossibleValue::new(name).help((!help.is_empty()).then_some(help)));
    PossibleValuesParser::new(names).try_map(move |chosen| {
        let row = table.iter().find(|(_, name, _)| *name == chosen);
        row.map(|&(value, _, _)| value).ok_or("there is no such value")
    })
}

pub fn encoding(label: &str) -> Result<Encoding, &'static str> {
    label.parse().map_err(|_| "expected a name such as utf-16, latin1 or windows-1251")
}

#[derive(Args)]
#[command(next_help_heading = "Compiling a source")]
pub struct SourceOptions {
    /// Whose meaning counts where the two differ [default: foma for a .foma script, else hfst]
    #[arg(long, value_parser = one_of(&[(Dialect::Foma, "foma", ""), (Dialect::Hfst, "hfst", "")]))]
    dialect: Option<Dialect>,
    /// Read expressions and grammars as courses write them: `(0|1)*00`, `S → aA | b`
    #[arg(long)]
    textbook: bool,
    /// The most that one automaton may take while it is built [default: 2048, or less under `ulimit -v`]
    #[arg(long, value_name = "MB")]
    max_memory: Option<usize>,
    /// How deep brackets, operators and patterns may nest
    #[arg(long, value_name = "N", default_value_t = Limits::default().depth)]
    max_depth: usize,
    /// How deep files may include one another
    #[arg(long, value_name = "N", default_value_t = Limits::default().file_depth)]
    max_file_depth: usize,
    /// How many files may be opened, rules come from one `where`, and rows from one lexd line
    #[arg(long, value_name = "N", default_value_t = Limits::default().expansions)]
    max_expansions: usize,
    /// Neither read nor write the build cache
    #[arg(long)]
    no_build_cache: bool,
    /// Let the more specific of two conflicting two-level rules win, as `hfst-twolc --resolve` does
    #[arg(long)]
    resolve: bool,
    /// Take in the entries of an Apertium dictionary whose `alt` has this name
    #[arg(long, value_name = "NAME")]
    alt: Option<String>,
    /// Leave out the entries of an Apertium dictionary whose `v` has another name
    #[arg(long, value_name = "NAME")]
    variant: Option<String>,
}

impl SourceOptions {
    pub fn compiler(&self) -> Compiler {
        let mut compiler = Compiler::new()
            .cache(!self.no_build_cache)
            .resolve_conflicts(self.resolve)
            .textbook(self.textbook)
            .max_depth(self.max_depth)
            .max_file_depth(self.max_file_depth)
            .max_expansions(self.max_expansions);
        if let Some(megabytes) = self.max_memory {
            compiler = compiler.max_memory(megabytes.saturating_mul(1 << 20));
        }
        if let Some(name) = &self.alt {
            compiler = compiler.alternative(name);
        }
        if let Some(name) = &self.variant {
            compiler = compiler.variant(name);
        }
        if let Some(dialect) = self.dialect {
            compiler = compiler.dialect(dialect);
        }
        compiler
    }

    pub fn load(&self, name: &Path, encoding: Option<Encoding>) -> Outcome<Loaded> {
        self.load_for(name, encoding, Questions::ANY)
    }

    pub fn load_for(&self, name: &Path, encoding: Option<Encoding>, questions: &Questions) -> Outcome<Loaded> {
        let mut compiler = self.compiler();
        compiler.options.encoding = encoding.filter(|encoding| encoding.0.is_ascii_compatible());
        Ok(with_progress(compiler, |compiler| open(compiler, Source::Name(name), questions))?)
    }
}

/// Opens a model, and shows what the loader has to say.
pub fn open(compiler: &Compiler, source: Source, questions: &Questions) -> Result<Loaded, Error> {
    let loaded = Loader::new(compiler).for_questions(questions).open(source)?;
    if let Some(choice) = &loaded.choice {
        tell(format_args!("note: {choice}\n"));
    }
    tell(format_args!("{}", summary(&loaded.warnings)));
    Ok(loaded)
}

/// A bar on a terminal, which appears only once the work has taken a noticeable time.
pub fn progress_bar(template: &str) -> Option<(ProgressBar, impl Fn(u64, u64) + Send + Sync + use<>)> {
    if !std::io::stderr().is_terminal() {
        return None;
    }
    let bar = ProgressBar::hidden().with_style(ProgressStyle::with_template(template).ok()?);
    let shown = bar.clone();
    let update = move |done, total| {
        if shown.is_hidden() && shown.elapsed() > Duration::from_millis(400) {
            shown.set_draw_target(ProgressDrawTarget::stderr());
        }
        shown.set_length(total);
        shown.set_position(done);
    };
    Some((bar, update))
}

pub fn with_progress<T>(mut compiler: Compiler, work: impl FnOnce(&Compiler) -> T) -> T {
    let Some((bar, update)) = progress_bar("compiling {wide_bar} {pos}/{len} steps, {elapsed}") else {
        return work(&compiler);
    };
    compiler.options.progress = Some(Arc::new(move |done, total| update(done as u64, total as u64)));
    let result = work(&compiler);
    bar.finish_and_clear();
    result
}

#[derive(Args)]
#[command(next_help_heading = "Printing cohorts")]
pub struct CohortOptions {
    /// With `--format cg`, print the earlier members of a compound as sub-readings
    #[arg(long)]
    subreadings: bool,
    /// With `--format cg`, print the weight of each reading as `<W:…>`
    #[arg(long)]
    weights: bool,
}

impl CohortOptions {
    pub fn style(&self) -> CohortStyle {
        CohortStyle { has_subreadings: self.subreadings, has_weights: self.weights }
    }
}
