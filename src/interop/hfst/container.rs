//! The headers, and the choice of a body.

use super::{openfst, optimized};
use crate::Dialect;
use crate::automaton::{Algebra, Outcome};
use crate::interop::foma;
use crate::transducer::Transducer;

const MAGIC: &[u8] = b"HFST\0";
/// How the error begins for a file whose back end is not read.
pub const OTHER_BACKEND: &str = "it has HFST's back end";
/// The length of a header has 16 bits, and the name of a result holds those of its operands.
const LONGEST_NAME: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Backend {
    OpenFst,
    Foma,
    Optimized,
    WeightedOptimized,
}

impl Backend {
    pub fn is_weighted(self) -> bool {
        matches!(self, Backend::OpenFst | Backend::WeightedOptimized)
    }

    pub fn is_optimized(self) -> bool {
        matches!(self, Backend::Optimized | Backend::WeightedOptimized)
    }

    /// As a header has it.
    pub fn name(self) -> &'static str {
        match self {
            Backend::OpenFst => "TROPICAL_OPENFST",
            Backend::Foma => "FOMA",
            Backend::Optimized => "HFST_OL",
            Backend::WeightedOptimized => "HFST_OLW",
        }
    }
}

/// A transducer of such a file. What HFST calls its input side is the upper side, whatever the back end.
#[derive(Clone)]
pub struct Stored {
    pub transducer: Transducer,
    pub backend: Backend,
    /// All but `version`, `type` and `name`.
    pub properties: Vec<(String, String)>,
}

impl Stored {
    pub fn new(transducer: Transducer, backend: Backend) -> Stored {
        Stored { transducer, backend, properties: Vec::new() }
    }
}

/// A bare OpenFst file counts too, as it does for HFST.
pub fn is_container(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) || bytes.starts_with(&openfst::MAGIC)
}

/// Whether the first bytes of a file are those of an optimised-lookup one.
pub fn is_optimized(mut start: &[u8]) -> bool {
    header(&mut start)
        .is_some_and(|properties| properties.iter().any(|(name, value)| name == "type" && value.starts_with("HFST_OL")))
}

pub fn read(mut bytes: &[u8]) -> Result<Vec<Stored>, String> {
    let mut all = Vec::new();
    while !bytes.is_empty() {
        let number = all.len() + 1;
        let within = |cause| if number > 1 { format!("{cause}, in its transducer number {number}") } else { cause };
        all.push(read_first(&mut bytes).map_err(within)?);
    }
    Ok(all)
}

/// Takes one transducer off the start of `rest`.
fn read_first(rest: &mut &[u8]) -> Result<Stored, String> {
    let damaged = || "it is a damaged or truncated HFST file".to_owned();
    if rest.starts_with(&openfst::MAGIC) {
        return Ok(Stored::new(openfst::read(rest).ok_or_else(damaged)?, Backend::OpenFst));
    }
    let mut properties = header(rest).ok_or_else(damaged)?;
    let mut take = |name: &str| properties.extract_if(.., |(own, _)| own == name).last().map(|(_, value)| value);
    let (name, _) = (take("name").unwrap_or_default(), take("version"));
    let (backend, transducer) = match &*take("type").ok_or_else(damaged)? {
        "TROPICAL_OPENFST" | "LOG_OPENFST" => (Backend::OpenFst, openfst::read(rest)),
        "FOMA" => (Backend::Foma, foma::read_first(rest)),
        "HFST_OL" => (Backend::Optimized, optimized::read(rest)),
        "HFST_OLW" => (Backend::WeightedOptimized, optimized::read(rest)),
        other => {
            let other = other.escape_debug();
            return Err(format!("{OTHER_BACKEND} {other}, which HFST's own `hfst-fst2fst -t` converts"));
        }
    };
    let transducer = Transducer { name, dialect: Dialect::Hfst, ..transducer.ok_or_else(damaged)? };
    Ok(Stored { transducer, backend, properties })
}

fn header(rest: &mut &[u8]) -> Option<Vec<(String, String)>> {
    let (&[low, high, 0], after) = rest.strip_prefix(MAGIC)?.split_first_chunk()? else { return None };
    let (text, body) = after.split_at_checked(u16::from_le_bytes([low, high]).into())?;
    *rest = body;
    let mut texts = text.split(|&byte| byte == 0).map(|text| String::from_utf8_lossy(text).into_owned());
    Some(std::iter::from_fn(|| texts.next().zip(texts.next())).collect())
}

/// Adds a transducer to `bytes`. It fails if the format has no room for its symbols or its properties.
pub fn write(stored: &Stored, bytes: &mut Vec<u8>) -> Outcome<()> {
    let name: String = stored.transducer.name.chars().filter(|&letter| letter != '\0').take(LONGEST_NAME).collect();
    let mut text = format!("version\x003.3\0type\0{}\0name\0{name}\0", stored.backend.name());
    text.extend(stored.properties.iter().flat_map(|(name, value)| [name, "\0", value, "\0"]));
    let length = u16::try_from(text.len()).map_err(|_| crate::automaton::TooLarge)?;
    bytes.extend([MAGIC, &length.to_le_bytes(), b"\0", text.as_bytes()].concat());
    write_bare(stored, bytes)
}

/// The body alone.
pub fn write_bare(stored: &Stored, bytes: &mut Vec<u8>) -> Outcome<()> {
    let transducer = &stored.transducer;
    match stored.backend {
        Backend::OpenFst => openfst::write(transducer, bytes),
        Backend::Foma => bytes.extend(foma::text(&transducer.for_foma(Algebra::default())?).as_bytes()),
        backend => optimized::write(transducer, backend.is_weighted(), bytes)?,
    }
    Ok(())
}
