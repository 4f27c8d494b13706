//! The commands that make and show the dictionaries of lttoolbox.

use std::path::PathBuf;

use clap::Args;

use super::call::{Call, name_of, write_bytes};
use super::compilers::with_inputs;
use super::shared::or_standard_stream;
use super::stop::{Ran, Stop, failure};
use crate::Error;
use crate::cli::streams::{is_standard_output, print, save};
use crate::compile::lttoolbox::{Request, dictionary};
use crate::interop::lttoolbox::File;
use crate::support::inputs::Inputs;
use crate::syntax::dix::Selection;
use crate::toolbox::expand::Expansion;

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
            ("lr", Some(_), None) => return Err(failure("`-l` has no effect with `lr`")),
            ("rl", None, Some(_)) => return Err(failure("`-r` has no effect with `rl`")),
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
        let input = or_standard_stream(self.input.as_ref());
        let unreadable = |cause| failure(format!("cannot read {}: {cause}", name_of(input)));
        let file = call.with_bytes_of(input, File::read)?.map_err(unreadable)?;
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
