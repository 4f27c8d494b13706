//! The start of the file.
//!
//! ```text
//!  0 magic [8]     8 version u32     12 release that reads it [12]     24 checksum u32 of all other bytes
//! 28 properties   32 file length u64     40 states u32     44 arcs u32
//! 48 offset u64 and length u64 of each section: the common ones, the analysis table's, the generation table's
//! ```

use std::ops::{Range, RangeInclusive};

use super::fields::{strings, u32_at, u64_at};
use crate::support::casing::Casing;

/// The first byte is not text, and the line ends show a transfer in text mode.
pub const MAGIC: &[u8] = b"\x89LMT\r\n\x1A\n";
/// A model with this attachment has version 2 or 3, since an earlier release would not know that it must use it.
pub const TAGGER: &str = "tagger";
/// How that attachment begins in version 3. In version 2 it begins with a count that is never 0.
pub const TAGGER_OF_VERSION_3: &[u8] = b"\0\0\0\0\x03\0\0\0";
const VERSIONS: RangeInclusive<u32> = 1..=3;
pub(super) const CHECKSUM_AT: usize = 24;
const PROPERTIES_AT: usize = 28;
pub(super) const SECTIONS_AT: usize = 48;
pub(super) const SECTION_COUNT: usize = COMMON_SECTIONS + 2 * TABLE_SECTIONS;
pub(super) const LENGTH: usize = SECTIONS_AT + 16 * SECTION_COUNT;

pub(super) const WEIGHTED: u32 = 1;
pub(super) const FOMA: u32 = 2;
/// A model that reads a dotless `ı` has one of these two.
pub(super) const USUAL_CASING: u32 = 4;
pub(super) const TURKIC_CASING: u32 = 8;

/// The attachment in which a source language says how text is to be read.
pub const CONVENTIONS: &str = "conventions";

const COMMON_SECTIONS: usize = 4;
const TABLE_SECTIONS: usize = 9;

#[derive(Clone, Copy)]
pub(super) enum Common {
    Symbols,
    Attachments,
    /// These two lead from the generation table back to the transducer.
    #[cfg_attr(not(feature = "compiler"), expect(dead_code))]
    SymbolsOfCodes,
    #[cfg_attr(not(feature = "compiler"), expect(dead_code))]
    SymbolsOfActions,
}

#[derive(Clone, Copy)]
pub(super) enum Part {
    Parameters,
    PageIndex,
    Pages,
    Multichars,
    Nodes,
    Guards,
    Actions,
    Texts,
    Flags,
}

/// Which way a word goes through a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// From a surface form, on the lower side, to its analyses.
    Analyze,
    /// From an analysis, on the upper side, to its surface forms.
    Generate,
}

#[derive(Clone)]
pub struct Header {
    pub version: u32,
    properties: u32,
    pub states: u32,
    pub arcs: u32,
    sections: [Range<usize>; SECTION_COUNT],
}

pub(super) fn checksum(file: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&file[..CHECKSUM_AT]);
    hasher.update(&file[CHECKSUM_AT + 4..]);
    hasher.finalize()
}

/// Whether these first bytes of a file are those of a model in the foma dialect.
pub fn is_foma_model(start: &[u8]) -> bool {
    start.starts_with(MAGIC) && u32_at(start, PROPERTIES_AT).is_some_and(|properties| properties & FOMA != 0)
}

impl Header {
    /// The error says what is wrong with the file.
    pub fn read(file: &[u8]) -> Result<Header, String> {
        if !file.starts_with(MAGIC) && !MAGIC.starts_with(file) {
            return Err("it is not a Lemmaton model".into());
        }
        let truncated = |length: u64| format!("it is truncated: it has {} bytes, and needs {length}", file.len());
        let version = u32_at(file, 8).filter(|_| file.len() >= CHECKSUM_AT).ok_or_else(|| truncated(LENGTH as u64))?;
        if !VERSIONS.contains(&version) {
            let release: String = file[12..CHECKSUM_AT]
                .iter()
                .filter(|byte| byte.is_ascii_graphic())
                .map(|&byte| char::from(byte))
                .collect();
            return Err(format!("it has format version {version}, which needs Lemmaton {release} or later"));
        }
        let length = u64_at(file, 32).unwrap_or(0).max(LENGTH as u64);
        if length > file.len() as u64 {
            return Err(truncated(length));
        }
        let header = Header::fields(file).filter(|_| length == file.len() as u64);
        header.ok_or_else(|| "it is damaged: its header does not fit its length".into())
    }

    fn fields(file: &[u8]) -> Option<Header> {
        let mut sections = [const { 0..0 }; SECTION_COUNT];
        for (number, section) in sections.iter_mut().enumerate() {
            let start = usize::try_from(u64_at(file, SECTIONS_AT + 16 * number)?).ok()?;
            *section = start..start.checked_add(u64_at(file, SECTIONS_AT + 16 * number + 8)?.try_into().ok()?)?;
            file.get(section.clone())?;
        }
        Some(Header {
            version: u32_at(file, 8)?,
            properties: u32_at(file, PROPERTIES_AT)?,
            states: u32_at(file, 40)?,
            arcs: u32_at(file, 44)?,
            sections,
        })
    }

    pub fn has_right_checksum(&self, file: &[u8]) -> bool {
        u32_at(file, CHECKSUM_AT) == Some(checksum(file))
    }

    pub fn is_weighted(&self) -> bool {
        self.properties & WEIGHTED != 0
    }

    pub fn is_foma(&self) -> bool {
        self.properties & FOMA != 0
    }

    /// `None` if the file does not say.
    pub fn casing(&self) -> Option<Casing> {
        match self.properties & (USUAL_CASING | TURKIC_CASING) {
            USUAL_CASING => Some(Casing::Usual),
            TURKIC_CASING => Some(Casing::Turkic),
            _ => None,
        }
    }

    pub fn symbols<'a>(&self, file: &'a [u8]) -> impl Iterator<Item = &'a str> + use<'a> {
        strings(self.common(file, Common::Symbols)).map_while(|name| str::from_utf8(name).ok())
    }

    /// The name and the content of each.
    pub fn attachments<'a>(&self, file: &'a [u8]) -> impl Iterator<Item = (&'a str, &'a [u8])> + use<'a> {
        let mut strings = strings(self.common(file, Common::Attachments));
        std::iter::from_fn(move || str::from_utf8(strings.next()?).ok().zip(strings.next()))
    }

    pub(super) fn common<'a>(&self, file: &'a [u8], section: Common) -> &'a [u8] {
        &file[self.sections[section as usize].clone()]
    }

    pub(super) fn part<'a>(&self, file: &'a [u8], direction: Direction, part: Part) -> &'a [u8] {
        &file[self.sections[COMMON_SECTIONS + TABLE_SECTIONS * direction as usize + part as usize].clone()]
    }
}
