//! Tells compiled files by their content, whatever they are called.

use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::hfst::{self, Backend, Stored};
use super::{att, foma, lttoolbox, net};
use crate::Dialect;
use crate::model::binary::{self, Header};
use crate::transducer::Transducer;

/// The transducers of a compiled file, or what is wrong with it. `None` for any other file.
pub fn read_compiled(bytes: &[u8], max_bytes: usize) -> Option<Result<(Vec<Transducer>, Several), String>> {
    let (read, several) = if bytes.starts_with(net::MAGIC) {
        (net::read(bytes).ok_or_else(damaged), Several::Unrelated)
    } else if foma::is_binary(bytes) {
        (foma::read(bytes, max_bytes), Several::Cascade)
    } else if hfst::is_container(bytes) {
        (hfst::read(bytes).map(|all| all.into_iter().map(with_surface_below).collect()), Several::Alternatives)
    } else if bytes.starts_with(binary::MAGIC) {
        (read_model(bytes).map(|only| vec![only]), Several::Unrelated)
    } else if lttoolbox::is_binary(bytes) {
        (lttoolbox::read(bytes, max_bytes).map(|only| vec![only]), Several::Unrelated)
    } else {
        return None;
    };
    Some(read.map(|transducers| (transducers, several)))
}

/// What an optimised-lookup file reads is taken for the surface.
fn with_surface_below(Stored { transducer, backend, .. }: Stored) -> Transducer {
    if backend.is_optimized() { Transducer { fst: transducer.fst.inverted(), ..transducer } } else { transducer }
}

/// Any compiled file, as HFST's commands see it.
pub fn read_as_hfst(bytes: &[u8], max_bytes: usize) -> Result<Vec<Stored>, String> {
    if hfst::is_container(bytes) {
        return hfst::read(bytes);
    }
    let backend = if foma::is_binary(bytes) { Backend::Foma } else { Backend::OpenFst };
    let unknown = if bytes.is_empty() { "it is empty" } else { "it is not a file of transducers" };
    let (transducers, _) = read_compiled(bytes, max_bytes).ok_or(unknown)??;
    Ok(transducers.into_iter().map(|transducer| Stored::new(transducer, backend)).collect())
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
    /// Compiled two-level rules, which all apply at once.
    Rules,
    Unrelated,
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
