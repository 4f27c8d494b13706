//! `lemmaton convert`

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::failure::{Failure, Outcome};
use super::operands::OperandOptions;
use super::streams::{save, tell};
use crate::Format;
use crate::interop::convert;
use crate::support::inputs::Inputs;

/// The names that `Format::named` knows.
fn format_names() -> impl TypedValueParser<Value = Format> {
    let names = [
        PossibleValue::new("lmt"),
        PossibleValue::new("foma").aliases(["bin", "fomabin", "fst"]).help("A binary for foma and flookup"),
        PossibleValue::new("hfstol").aliases(["ol", "hfst"]).help("HFST's weighted optimised lookup"),
        PossibleValue::new("lttoolbox").help("A binary for lt-proc"),
        PossibleValue::new("att").help("AT&T text"),
    ];
    PossibleValuesParser::new(names).try_map(|name| Format::named(&name).ok_or("there is no such format"))
}

#[derive(Args)]
#[command(after_help = "Example:\n  lemmaton convert analyser.lmt -o analyser.hfstol")]
pub struct Arguments {
    /// A model in any of these formats, or source files
    #[arg(value_name = "MODEL")]
    operands: Vec<String>,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Its format [default: as its extension says]
    #[arg(long, value_name = "FORMAT", value_parser = format_names())]
    to: Option<Format>,
    /// Make an optimised-lookup or lttoolbox file that generates, instead of one that analyses
    #[arg(long)]
    generate: bool,
    #[command(flatten)]
    options: OperandOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let format = self.format()?;
        let built = self.options.whole(&self.operands)?.build()?;
        let converted = convert(&built.transducer, format)?;
        for name in &converted.left_out {
            match name.as_str() {
                "weights" => tell(format_args!("note: a foma binary has no weights, so they are left out\n")),
                "wildcards" => tell(format_args!("note: lttoolbox has no `?`, so the paths with one are left out\n")),
                _ => tell(format_args!("note: only a .lmt file has attachments, so `{name}` is left out\n")),
            }
        }
        save(&self.output, &converted.bytes, &Inputs::of_grammar(&built.inputs))
    }

    fn format(&self) -> Outcome<Format> {
        let usage = |message: &str| Err(Failure::Usage(message.into()));
        match self.to.or_else(|| Format::named(self.output.extension()?.to_str()?)) {
            None => usage("the output's extension names no format; give `--to`"),
            Some(format) if !self.generate => Ok(format),
            Some(format) => format.generating().map_or_else(
                || usage("`--generate` is for optimised lookup and lttoolbox; the other formats serve both directions"),
                Ok,
            ),
        }
    }
}
