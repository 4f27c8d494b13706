//! The open files, and the grammars that they belong to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::document::Document;
use crate::Compiler;
use crate::open::project::Project;
use crate::support::decode::decode;
use crate::support::fingerprint::Fingerprint;
use crate::support::host::Host;
use crate::support::overlay::{Overlay, full_path};
use crate::support::system::System;

/// No grammar's file is larger.
const MOST_BYTES: u64 = 1 << 30;

/// Where a document that is no file on this machine is taken to be, in a folder that is named after its whole URI.
const BUFFERS: &str = "/lemmaton-buffers";

fn file_of(uri: &Uri) -> Option<PathBuf> {
    let is_local = uri.authority().is_none_or(|host| ["", "localhost"].contains(&host.as_str()));
    let is_file = uri.scheme().is_some_and(|scheme| scheme.eq_lowercase("file"));
    let decoded = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    let path = Path::new(if cfg!(windows) { decoded.trim_start_matches('/') } else { &decoded });
    (is_file && is_local && uri.query().is_none() && uri.fragment().is_none()).then(|| full_path(path))
}

fn uri_of_file(path: &Path) -> Option<Uri> {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');
    let text = path.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(text.trim_start_matches('/'), ESCAPED)).parse().ok()
}

/// A copy is cheap, and keeps the texts as they were.
#[derive(Clone, Default)]
pub struct Workspace {
    pub open: BTreeMap<PathBuf, Arc<Document>>,
    /// How the editor has named each document that it has opened.
    uris: Arc<BTreeMap<PathBuf, Uri>>,
    /// The files that each grammar was last seen to ask for, by its `Unit::key`.
    read_by: Arc<Mutex<BTreeMap<PathBuf, BTreeSet<PathBuf>>>>,
    /// Those that are not open, as they were last read.
    closed: Arc<Mutex<BTreeMap<PathBuf, Arc<Document>>>>,
}

/// What is compiled together: a project, or a file by itself.
pub struct Unit {
    /// The project's file, or that one.
    pub key: PathBuf,
    pub sources: Vec<PathBuf>,
    pub compiler: Compiler,
    host: Arc<Overlay>,
}

impl Workspace {
    /// Opens a document. `language_id` serves as the ending of a buffer that has none.
    pub fn begin(&mut self, uri: &Uri, language_id: &str, text: &str) {
        let path = file_of(uri).unwrap_or_else(|| {
            let own_ending = Path::new(uri.path().as_str()).extension().and_then(|ending| ending.to_str());
            let name = format!("buffer.{}", utf8_percent_encode(own_ending.unwrap_or(language_id), NON_ALPHANUMERIC));
            full_path(&Path::new(BUFFERS).join(Fingerprint::of(uri.as_str()).to_string()).join(name))
        });
        let uris = Arc::make_mut(&mut self.uris);
        uris.retain(|_, known| known.as_str() != uri.as_str());
        uris.insert(path.clone(), uri.clone());
        self.set_text(&path, text);
    }

    pub fn set_text(&mut self, path: &Path, text: &str) {
        self.open.insert(path.to_owned(), Arc::new(Document::new(path, text.into())));
    }

    pub fn path_of(&self, uri: &Uri) -> PathBuf {
        let opened =
            || self.uris.iter().find(|(_, known)| known.as_str() == uri.as_str()).map(|(path, _)| path.clone());
        file_of(uri).or_else(opened).unwrap_or_default()
    }

    pub fn uri_of(&self, path: &Path) -> Option<Uri> {
        self.uris.get(path).cloned().or_else(|| uri_of_file(path))
    }

    pub fn document(&self, path: &Path) -> Option<Arc<Document>> {
        if let Some(open) = self.open.get(path) {
            return Some(open.clone());
        }
        let text = decode(System.read(path, MOST_BYTES).ok()?, None).ok()?;
        let mut closed = self.closed.lock().unwrap_or_else(PoisonError::into_inner);
        if closed.get(path).is_none_or(|known| *known.text != text) {
            closed.insert(path.to_owned(), Arc::new(Document::new(path, text.into())));
        }
        closed.get(path).cloned()
    }

    fn unit(&self, key: &Path, sources: Vec<PathBuf>) -> Unit {
        let host = Arc::new(Overlay::new(
            self.open.iter().map(|(path, document)| (path.clone(), document.text.clone())).collect(),
        ));
        let mut compiler = Compiler::new().cache(true);
        compiler.options.host = host.clone();
        Unit { key: key.to_owned(), sources: sources.iter().map(|path| full_path(path)).collect(), compiler, host }
    }

    /// The project above a file, if that uses it. The error is that of a project's file.
    pub fn unit_of(&self, path: &Path) -> Result<Unit, String> {
        let alone = self.unit(path, vec![path.to_owned()]);
        let Some(file) = path.parent().and_then(Project::file_for) else { return Ok(alone) };
        let project = Project::read(&file)?;
        let mut unit = self.unit(&file, project.sources.clone());
        project.configure(&mut unit.compiler);
        if !self.files_of(&unit).contains(path) {
            // Its scripts may name the file. Whatever is wrong with them is reported when they are checked.
            let _ = unit.compiler.with_grammar(&unit.sources, |_| Ok(()));
            self.remember_files_of(&unit);
        }
        Ok(if self.files_of(&unit).contains(path) { unit } else { alone })
    }

    pub fn remember_files_of(&self, unit: &Unit) {
        self.read_by.lock().unwrap_or_else(PoisonError::into_inner).insert(unit.key.clone(), unit.host.asked_for());
    }

    fn files_of(&self, unit: &Unit) -> BTreeSet<PathBuf> {
        let read_by = self.read_by.lock().unwrap_or_else(PoisonError::into_inner);
        unit.sources.iter().chain(read_by.get(&unit.key).into_iter().flatten()).cloned().collect()
    }

    /// The files of the grammar that has `path`.
    pub fn documents_with(&self, path: &Path) -> Vec<(Uri, Arc<Document>)> {
        let files = self.unit_of(path).map_or_else(|_| BTreeSet::from([path.to_owned()]), |unit| self.files_of(&unit));
        files.into_iter().filter_map(|file| Some((self.uri_of(&file)?, self.document(&file)?))).collect()
    }
}
