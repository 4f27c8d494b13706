//! Writes a transducer in a format of the user's choice.

use std::path::Path;

use super::hfst::{self, Backend, Stored};
use super::{att, foma, lttoolbox, net, sections};
use crate::Dialect;
use crate::automaton::Algebra;
use crate::automaton::{Fst, Outcome, SymbolTable};
use crate::model::binary;
use crate::support::atomic::write_atomically;
use crate::support::host::Host;
use crate::support::system::System;
use crate::transducer::{ONLY_GENERATED, Transducer};
use crate::{Error, Model};

/// A kind of file that a model can be written as. [`Model::convert`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Our own.
    Lmt,
    /// A binary for foma and `flookup`.
    Foma,
    /// HFST's weighted optimised lookup, from surface forms to analyses.
    HfstAnalyzer,
    /// The same, from analyses to surface forms.
    HfstGenerator,
    /// AT&T text.
    Att,
    /// A binary for `lt-proc`, from surface forms to analyses.
    LttoolboxAnalyzer,
    /// The same, for `lt-proc -g`.
    LttoolboxGenerator,
}

impl Format {
    /// The format that goes by this name or file extension, such as `hfstol`.
    pub fn named(name: &str) -> Option<Format> {
        match name.to_lowercase().as_str() {
            "lmt" => Some(Format::Lmt),
            "foma" | "bin" | "fomabin" | "fst" => Some(Format::Foma),
            "hfstol" | "ol" | "hfst" => Some(Format::HfstAnalyzer),
            "att" => Some(Format::Att),
            "lttoolbox" => Some(Format::LttoolboxAnalyzer),
            _ => None,
        }
    }

    /// The format for the other direction, if this one only analyses.
    pub fn generating(self) -> Option<Format> {
        match self {
            Format::HfstAnalyzer => Some(Format::HfstGenerator),
            Format::LttoolboxAnalyzer => Some(Format::LttoolboxGenerator),
            _ => None,
        }
    }
}

/// A model as a file of some [`Format`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Converted {
    /// The content of the file.
    pub bytes: Vec<u8>,
    /// What the model has and the format has no place for: `weights`, `wildcards`, `context` or `stopwords`.
    pub left_out: Vec<String>,
}

impl Converted {
    /// Writes the file, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_atomically(path.as_ref(), &self.bytes).map_err(|cause| Error::writing(path.as_ref(), cause))
    }
}

impl Model {
    /// This model as a file for another tool.
    ///
    /// ```
    /// let model = lemmaton::Compiler::new().source("a.regex", "a:b::2").compile(["a.regex"])?.model;
    /// assert_eq!(model.convert(lemmaton::Format::Att)?.bytes, b"0\t1\ta\tb\t0\n1\t2\n");
    /// assert_eq!(model.convert(lemmaton::Format::Foma)?.left_out, ["weights"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn convert(&self, format: Format) -> Result<Converted, Error> {
        convert(&self.transducer()?, format)
    }
}

pub fn convert(transducer: &Transducer, format: Format) -> Result<Converted, Error> {
    let mut left_out = Vec::new();
    let bytes = match format {
        Format::Lmt => binary::write(transducer, &System)?,
        Format::Foma => {
            if transducer.fst.is_weighted() {
                left_out.push("weights".to_owned());
            }
            foma::packed(&[foma::text(
                &transducer.with_fst(Algebra::default().unweighted(&transducer.fst)?.into_owned()),
            )])
        }
        Format::HfstAnalyzer => optimized(transducer.with_fst(transducer.fst.inverted()))?,
        Format::HfstGenerator => optimized(transducer.clone())?,
        Format::Att => att::write(transducer).into_bytes(),
        Format::LttoolboxAnalyzer | Format::LttoolboxGenerator => {
            left_out.extend(transducer.fst.has_wildcards().then(|| "wildcards".to_owned()));
            for_lttoolbox(transducer, format == Format::LttoolboxAnalyzer)?.to_bytes()
        }
    };
    let is_kept = |name: &str| match format {
        Format::LttoolboxAnalyzer | Format::LttoolboxGenerator => name == sections::NAME,
        _ => format == Format::Lmt,
    };
    let own = transducer.attachments.iter().filter(|attachment| !attachment.states_only_language());
    let names = own.map(|attachment| attachment.name.clone());
    left_out.extend(names.filter(|name| !is_kept(name)));
    Ok(Converted { bytes, left_out })
}

/// lttoolbox has neither flags nor wildcards.
fn for_lttoolbox(transducer: &Transducer, analyzes: bool) -> Outcome<lttoolbox::File> {
    let plain = transducer.with_fst(transducer.fst.map_arcs(|arc| (!arc.has_wildcard()).then_some(arc)).trimmed());
    if analyzes {
        return lttoolbox::File::of_analyzer(&plain.with_fst(plain.obeying_flags()?), Algebra::default());
    }
    Ok(lttoolbox::File::of_one_section(&plain.with_fst(plain.obeying_flags_but(ONLY_GENERATED)?.inverted())))
}

fn optimized(transducer: Transducer) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let named = Transducer { name: "lemmaton".to_owned(), ..transducer };
    hfst::write(&Stored::new(named, Backend::WeightedOptimized), &mut bytes).map(|()| bytes)
}

/// What a script's `save stack` and `save defined` write.
#[derive(Clone, Copy)]
pub enum SaveFormat {
    Own,
    Foma,
    Hfst(Backend),
}

impl SaveFormat {
    /// `networks` are minimal, and share `symbols`.
    pub fn write(self, networks: &[(&str, &Fst)], symbols: &SymbolTable, host: &dyn Host) -> Outcome<Vec<u8>> {
        match self {
            SaveFormat::Own => Ok(net::write(networks, symbols)),
            SaveFormat::Foma => {
                let texts = host.map_in_parallel(networks, |&(name, fst)| {
                    let canonical =
                        Transducer::canonical(&*Algebra::default().unweighted(fst)?, symbols, Dialect::Foma);
                    Ok(foma::text(&Transducer { name: name.to_owned(), ..canonical }))
                });
                Ok(foma::packed(&texts.into_iter().collect::<Outcome<Vec<_>>>()?))
            }
            SaveFormat::Hfst(backend) => {
                let mut bytes = Vec::new();
                for &(name, fst) in networks {
                    let transducer = Transducer {
                        name: name.to_owned(),
                        ..Transducer::new(fst.clone(), symbols.clone(), Dialect::Hfst)
                    };
                    hfst::write(&Stored::new(transducer, backend), &mut bytes)?;
                }
                Ok(bytes)
            }
        }
    }
}
