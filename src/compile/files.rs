//! Finding, reading and writing the files that a grammar names.

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashMap;
use indexmap::IndexMap;

use super::plan::{Fingerprint, NodeId};
use super::{Language, Session};
use crate::Error;
use crate::diagnostic::{FileId, Report, Reported, Source, Span};
use crate::support::atomic::{folder_of, write_atomically};
use crate::support::decode::decode;

#[derive(Clone)]
pub struct Text {
    pub path: PathBuf,
    pub file: FileId,
    pub content: Arc<String>,
    max_depth: usize,
}

impl Text {
    pub fn source(&self) -> Source<'_> {
        Source { file: self.file, text: &self.content, max_depth: self.max_depth }
    }

    pub fn start(&self) -> Span {
        Span { file: self.file, start: 0, end: 0 }
    }
}

pub enum Content {
    Text(Text),
    /// Compiled networks with their names, and the place that stands for them in messages.
    Nets(Vec<(String, NodeId)>, Span),
}

impl Content {
    pub fn start(&self) -> Span {
        match self {
            Content::Text(text) => text.start(),
            Content::Nets(_, span) => *span,
        }
    }

    pub fn language(&self) -> Option<Language> {
        match self {
            Content::Text(text) => Some(Language::of(&text.path)),
            Content::Nets(..) => None,
        }
    }
}

#[derive(Default)]
pub struct Files {
    /// The files that are being read, outermost first.
    open: Vec<PathBuf>,
    openings: usize,
    pub read: IndexMap<PathBuf, u128>,
    grammars: Vec<PathBuf>,
    /// The networks that a script has saved. It reads them back from here, without waiting for their values.
    pub saved: HashMap<PathBuf, Vec<(String, NodeId)>>,
    /// What goes to disk once the whole compilation has succeeded.
    pub written: IndexMap<PathBuf, Vec<u8>>,
}

/// The path without `.` steps, so that two spellings of it compare equal.
fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|step| *step != Component::CurDir).collect()
}

/// The path without `..` steps either. On disk that would be wrong after a link, but given texts have no links.
fn flattened(path: &Path) -> PathBuf {
    let mut flat = PathBuf::new();
    for step in path.components() {
        if step != Component::ParentDir || flat.ends_with("..") || !flat.pop() {
            flat.push(step);
        }
    }
    flat
}

impl Session<'_> {
    pub(super) fn open_entry(&mut self, path: &Path) -> Result<Content, Error> {
        let path = tidy(path);
        if let Some(text) = self.options.sources.get(&path) {
            return Ok(Content::Text(self.add_text(path, text.clone())));
        }
        let bytes = self.read_bytes(&path).map_err(|cause| Error::reading(&path, cause))?;
        self.interpret(path, bytes, None).map_err(|report| Error::Grammar(vec![report.render(&self.sources)]))
    }

    /// Opens a file that a script names. As in foma and HFST, the working folder is tried first.
    pub(super) fn open_for_script(&mut self, name: &str, span: Span) -> Reported<Content> {
        let beside = self.files.open.iter().rev().map(|file| folder_of(file).join(name));
        let candidates: Vec<PathBuf> =
            [PathBuf::from(name)].into_iter().chain(beside).map(|path| tidy(&path)).collect();
        let path = candidates.iter().find(|path| self.exists(path)).unwrap_or(&candidates[0]);
        self.open(path.clone(), span)
    }

    /// Opens a file beside the one that names it.
    pub(super) fn open_beside(&mut self, name: &str, span: Span) -> Reported<Content> {
        self.open(tidy(&folder_of(Path::new(self.sources.name(span.file))).join(name)), span)
    }

    fn exists(&self, path: &Path) -> bool {
        self.options.sources.contains_key(path)
            || self.will_write(path)
            || self.files.written.contains_key(path)
            || path.exists()
    }

    fn open(&mut self, path: PathBuf, span: Span) -> Reported<Content> {
        self.files.openings += 1;
        // Scripts that each source the next twice would otherwise never end.
        if self.files.openings > self.options.limits.expansions {
            return Err(self.options.limits.too_many("files", span));
        }
        if let Some(nets) = self.files.saved.get(&path) {
            return Ok(Content::Nets(nets.clone(), span));
        }
        if self.will_write(&path) {
            self.run_effects(None)?;
        }
        if let Some((path, text)) = self.options.sources.get_key_value(&flattened(&path)) {
            return Ok(Content::Text(self.add_text(path.clone(), text.clone())));
        }
        let bytes = self.files.written.get(&path).cloned().map_or_else(|| self.read_bytes(&path), Ok);
        let bytes = bytes.map_err(|cause| unreadable(&path, &cause, span))?;
        self.interpret(path, bytes, Some(span))
    }

    fn read_bytes(&mut self, path: &Path) -> std::io::Result<Vec<u8>> {
        use std::io::Read;
        // Spans count with 32 bits, and a device such as /dev/zero has no end.
        let (file, limit) = (fs::File::open(path)?, (self.options.limits.bytes as u64).min(u64::from(u32::MAX) / 4));
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(limit) as usize);
        if file.take(limit).read_to_end(&mut bytes)? as u64 == limit {
            return Err(std::io::Error::other(format!(
                "it is larger than the limit of {} MB, which `--max-memory` raises to at most 1 GB",
                limit >> 20
            )));
        }
        self.files.read.insert(path.to_owned(), Fingerprint::of(&bytes));
        Ok(bytes)
    }

    pub(super) fn add_text(&mut self, path: PathBuf, content: Arc<String>) -> Text {
        Text {
            file: self.sources.add(path.display().to_string(), content.clone()),
            path,
            content,
            max_depth: self.options.limits.depth,
        }
    }

    fn interpret(&mut self, path: PathBuf, bytes: Vec<u8>, named_at: Option<Span>) -> Reported<Content> {
        if let Some(nets) = crate::formats::read_compiled(&bytes, &mut self.plan.symbols, self.algebra) {
            let span = named_at.unwrap_or_else(|| self.add_text(path.clone(), Arc::default()).start());
            let nets = nets.map_err(|cause| Report::error(span, format!("cannot read {}: {cause}", path.display())))?;
            return Ok(Content::Nets(
                nets.into_iter().map(|(name, fst)| (name, self.plan.given(fst, span))).collect(),
                span,
            ));
        }
        match decode(bytes, self.options.encoding) {
            Ok(text) => {
                if !matches!(Language::of(&path), Language::Att | Language::Prolog | Language::WordList) {
                    self.files.grammars.extend(fs::canonicalize(&path));
                }
                Ok(Content::Text(self.add_text(path, Arc::new(text))))
            }
            Err(problem) => {
                let end = problem.before.len() as u32;
                let file = self.add_text(path, Arc::new(problem.before)).file;
                let report = Report::error(Span { file, start: end, end }, problem.cause);
                Err(report.help("save the file as UTF-8, or name its encoding, as in `--encoding windows-1252`"))
            }
        }
    }

    /// Runs `work` with `text` as the innermost open file.
    pub(super) fn within<T>(
        &mut self,
        text: &Text,
        span: Span,
        work: impl FnOnce(&mut Self) -> Reported<T>,
    ) -> Reported<T> {
        if let Some(first) = self.files.open.iter().position(|path| *path == text.path) {
            let cycle: Vec<String> =
                self.files.open[first..].iter().chain([&text.path]).map(|path| path.display().to_string()).collect();
            return Err(Report::error(
                span,
                format!("these files include one another in a cycle: {}", cycle.join(" → ")),
            ));
        }
        let limit = self.options.limits.file_depth;
        if self.files.open.len() >= limit {
            let report = Report::error(span, format!("files are nested deeper than the limit of {limit}"));
            return Err(report.help("raise the limit with `--max-file-depth`"));
        }
        self.files.open.push(text.path.clone());
        let result = work(self);
        self.files.open.pop();
        result
    }

    /// Where a script's `name` is written, if it may be.
    pub(super) fn writable(&self, name: &str, span: Span) -> Reported<PathBuf> {
        let path = tidy(Path::new(name));
        if !self.options.script_effects {
            return Ok(path);
        }
        let real = fs::canonicalize(&path).or_else(|_| fs::canonicalize(folder_of(&path)));
        let real = real.map_err(|cause| Report::error(span, format!("cannot write {name}: {cause}")))?;
        if self.files.grammars.contains(&real) {
            return Err(Report::error(span, format!("this would overwrite {name}, which is part of the grammar")));
        }
        let homes = [Path::new(".")].into_iter().chain(self.files.open.first().map(|script| folder_of(script)));
        if self.options.write_anywhere || homes.flat_map(fs::canonicalize).any(|home| real.starts_with(home)) {
            return Ok(path);
        }
        let report = Report::error(span, format!("{name} is outside the working folder and the script's own"));
        Err(report.help("pass `--write-anywhere` if you trust this script"))
    }

    pub(super) fn write_files(&mut self) -> Result<(), Error> {
        for (path, bytes) in self.files.written.drain(..).filter(|_| self.options.script_effects) {
            write_atomically(&path, &bytes).map_err(|cause| Error::writing(&path, cause))?;
        }
        Ok(())
    }
}

fn unreadable(path: &Path, cause: &std::io::Error, span: Span) -> Box<Report> {
    let neighbours = fs::read_dir(folder_of(path)).into_iter().flatten().flatten();
    let neighbours: Vec<String> = neighbours.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    let report = Report::error(span, format!("cannot read {}: {cause}", path.display()));
    report.suggest(&path.file_name().unwrap_or_default().to_string_lossy(), neighbours.iter().map(String::as_str))
}
