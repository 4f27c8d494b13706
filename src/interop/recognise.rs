//! Tells compiled files by their content, whatever they are called.

use super::{foma, hfstol, net};
use crate::Dialect;
use crate::binary::{self, Header};
use crate::transducer::Transducer;

/// The transducers of a compiled file, or what is wrong with it. `None` for any other file.
pub fn read_compiled(bytes: &[u8], max_bytes: usize) -> Option<Result<Vec<Transducer>, String>> {
    if bytes.starts_with(net::MAGIC) {
        Some(net::read(bytes).ok_or_else(damaged))
    } else if foma::is_binary(bytes) {
        Some(foma::read(bytes, max_bytes))
    } else if bytes.starts_with(hfstol::MAGIC) {
        Some(hfstol::read(bytes))
    } else if bytes.starts_with(binary::MAGIC) {
        Some(read_model(bytes).map(|only| vec![only]))
    } else {
        None
    }
}

/// What the lookup of a file's own tool makes of several transducers in it.
#[derive(Clone, Copy)]
pub enum Several {
    /// `flookup` passes a word through them all.
    Cascade,
    /// `hfst-lookup` gives the answers of each.
    Alternatives,
    Unrelated,
}

pub fn meaning_of_several(bytes: &[u8]) -> Several {
    if foma::is_binary(bytes) {
        Several::Cascade
    } else if bytes.starts_with(hfstol::MAGIC) {
        Several::Alternatives
    } else {
        Several::Unrelated
    }
}

/// The dialect that the first bytes of a file call for.
pub fn dialect_of(start: &[u8]) -> Dialect {
    if foma::is_binary(start) || binary::is_foma_model(start) { Dialect::Foma } else { Dialect::Hfst }
}

fn read_model(bytes: &[u8]) -> Result<Transducer, String> {
    let header = Header::read(bytes)?;
    if !header.has_right_checksum(bytes) {
        return Err(damaged());
    }
    binary::recover(&header, bytes).ok_or_else(damaged)
}

fn damaged() -> String {
    "it is damaged".to_owned()
}
