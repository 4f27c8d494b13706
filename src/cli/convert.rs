//! `lemmaton convert`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::failure::{Failure, Outcome};
use super::inputs::Inputs;
use super::streams::tell;
use super::subject::SubjectOptions;
use crate::automaton::Algebra;
use crate::interop::{att, foma, hfstol};
use crate::{Dialect, Error};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Lmt,
    /// A binary for foma and flookup
    #[value(alias = "bin", alias = "fomabin", alias = "fst")]
    Foma,
    /// HFST's weighted optimised lookup
    #[value(alias = "ol", alias = "hfst")]
    Hfstol,
    /// AT&T text
    Att,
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
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// Make an optimised-lookup file that generates, instead of one that analyses
    #[arg(long)]
    generate: bool,
    #[command(flatten)]
    subject: SubjectOptions,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let named = || Format::from_str(self.output.extension()?.to_str()?, true).ok();
        let format = self
            .to
            .or_else(named)
            .ok_or_else(|| Failure::Usage("the output's extension names no format; give `--to`".into()))?;
        if self.generate && format != Format::Hfstol {
            return Err(Failure::Usage(
                "`--generate` is for optimised lookup; the other formats serve both directions".into(),
            ));
        }
        let product = self.subject.whole(&self.operands)?.product()?;
        let (fst, symbols) = (&product.fst, &product.symbols);
        if format == Format::Foma && fst.is_weighted() {
            tell(format_args!("note: a foma binary has no weights, so they are left out\n"));
        }
        let bytes = match format {
            Format::Lmt => product.model()?.as_bytes().to_vec(),
            Format::Foma => {
                let plain = Algebra::default().unweighted(fst)?;
                foma::write(&plain, symbols).map_err(|cause| Error::writing(&self.output, cause))?
            }
            Format::Hfstol if self.generate => hfstol::write(&fst.inverted(), symbols).ok_or(Error::TooLarge)?,
            Format::Hfstol => hfstol::write(fst, symbols).ok_or(Error::TooLarge)?,
            Format::Att => att::write(fst, symbols, product.dialect == Dialect::Hfst).into_bytes(),
        };
        Inputs::of_grammar(&product.inputs).save(&self.output, &bytes)
    }
}
