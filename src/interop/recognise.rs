//! Tells compiled files by their content, whatever they are called.

use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::{att, foma, hfstol, lttoolbox, net};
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
    } else if lttoolbox::is_binary(bytes) {
        Some(lttoolbox::read(bytes, max_bytes).map(|only| vec![only]))
    } else {
        None
    }
}

/// Whether the first bytes of a file are those of gzipped AT&T text.
fn is_packed_att(start: &[u8]) -> bool {
    let mut unpacked = Vec::new();
    // The start of a file unpacks with an error.
    let _ = MultiGzDecoder::new(start).take(1000).read_to_end(&mut unpacked);
    att::is_att(&String::from_utf8_lossy(&unpacked))
}

/// The text of an `.att.gz` file, or what is wrong with it. `None` for any other file.
pub fn packed_att(bytes: &[u8], max_bytes: usize) -> Option<Result<String, String>> {
    is_packed_att(bytes).then(|| foma::unpacked(bytes, max_bytes))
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
    let is_of_foma = foma::is_binary(start) && !is_packed_att(start);
    if is_of_foma || binary::is_foma_model(start) { Dialect::Foma } else { Dialect::Hfst }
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
