//! The files that a grammar has read, and those that its scripts write.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashMap;
use indexmap::{IndexMap, IndexSet};

use super::Options;
use crate::diagnostic::{FileId, Report, Reported, Source, Span};
use crate::plan::NodeId;
use crate::support::atomic::folder_of;
use crate::support::fingerprint::Fingerprint;
use crate::{Encoding, Error};

/// Spans count with 32 bits, and decoding can make a text three times as long.
const MAX_FILE_BYTES: u64 = u32::MAX as u64 / 4;

/// A source file, decoded.
#[derive(Clone)]
pub struct Text {
    pub path: PathBuf,
    pub file: FileId,
    pub content: Arc<String>,
    pub max_depth: usize,
}

impl Text {
    pub fn source(&self) -> Source<'_> {
        Source { file: self.file, text: &self.content, max_depth: self.max_depth }
    }

    pub fn start(&self) -> Span {
        Span { file: self.file, start: 0, end: 0 }
    }

    pub fn part(&self, span: Span) -> &str {
        &self.content[span.start as usize..span.end as usize]
    }
}

/// A network of a compiled file, or one that a script prints or saves. The name may be empty.
#[derive(Clone)]
pub struct Network {
    pub name: String,
    pub node: NodeId,
}

impl Network {
    pub fn nameless(node: NodeId) -> Network {
        Network { name: String::new(), node }
    }
}

pub struct Files {
    options: Options,
    /// The files that are being read, outermost first.
    pub nesting: Vec<PathBuf>,
    /// How many files have been named so far.
    pub openings: usize,
    /// Each file that came from the host, with the hash of its bytes.
    pub read: IndexMap<PathBuf, u128>,
    /// Where a file was looked for before it was found elsewhere.
    pub absent: IndexSet<PathBuf>,
    /// Whether the result depends on the encoding that the user gave, or on there being none.
    pub needs_encoding: bool,
    /// The real paths of the sources that no script may overwrite.
    protected: Vec<PathBuf>,
    /// The networks that a script has saved. It reads them back from here, without waiting for their values.
    pub saved: HashMap<PathBuf, Vec<Network>>,
    /// What goes to the host once the whole compilation has succeeded.
    pub written: IndexMap<PathBuf, Vec<u8>>,
}

/// The path without `.` steps, so that two spellings of it compare equal.
pub fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|step| *step != Component::CurDir).collect()
}

impl Files {
    pub fn new(options: Options) -> Files {
        Files {
            options,
            nesting: Vec::new(),
            openings: 0,
            read: IndexMap::new(),
            absent: IndexSet::new(),
            needs_encoding: false,
            protected: Vec::new(),
            saved: HashMap::new(),
            written: IndexMap::new(),
        }
    }

    pub fn read_bytes(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        if let Some(bytes) = self.written.get(path) {
            return Ok(bytes.clone());
        }
        // A device such as /dev/zero has no end.
        let limit = MAX_FILE_BYTES.min(self.options.limits.bytes as u64);
        let bytes = self.options.host.read(path, limit)?;
        if bytes.len() as u64 == limit {
            let megabytes = limit >> 20;
            return Err(io::Error::other(format!(
                "it is larger than the limit of {megabytes} MB, which `--max-memory` raises to at most 1 GB"
            )));
        }
        self.read.insert(path.to_owned(), Fingerprint::of(&bytes));
        Ok(bytes)
    }

    /// For a file that does not tell its own.
    pub fn given_encoding(&mut self) -> Option<Encoding> {
        self.needs_encoding = true;
        self.options.encoding
    }

    pub fn protect(&mut self, path: &Path) {
        self.protected.extend(self.options.host.real_path(path));
    }

    pub fn lacks_folder_of(&self, name: &str) -> bool {
        self.options.script_effects && !self.options.host.exists(folder_of(Path::new(name)))
    }

    /// Where a script's `name` is written, if it may be.
    pub fn writable(&self, name: &str, span: Span) -> Reported<PathBuf> {
        let path = tidy(Path::new(name));
        if !self.options.script_effects {
            return Ok(path);
        }
        let host = &self.options.host;
        let real = host.real_path(&path).or_else(|_| host.real_path(folder_of(&path)));
        let real = real.map_err(|cause| Report::error(span, format!("cannot write {name}: {cause}")))?;
        if self.protected.contains(&real) {
            return Err(Report::error(span, format!("this would overwrite {name}, which is part of the grammar")));
        }
        let is_within = |folder: &Path| host.real_path(folder).is_ok_and(|folder| real.starts_with(folder));
        let is_beside_script = self.nesting.first().is_some_and(|script| is_within(folder_of(script)));
        if self.options.write_anywhere || is_within(Path::new(".")) || is_beside_script {
            return Ok(path);
        }
        let report = Report::error(span, format!("{name} is outside the working folder and the script's own"));
        Err(report.help("pass `--write-anywhere` if you trust this script"))
    }

    /// Hands what scripts have written so far to the host.
    pub fn flush(&mut self) -> Result<(), Error> {
        let written = std::mem::take(&mut self.written);
        if self.options.script_effects {
            for (path, bytes) in written {
                self.options.host.write(&path, &bytes).map_err(|cause| Error::writing(&path, cause))?;
            }
        }
        Ok(())
    }
}
