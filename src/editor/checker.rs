//! Finds errors and warnings in the background, in two steps with a thread each. Reading the grammar is quick, and finds
//! what is wrong with its syntax and its names. Compiling it finds the rest, and is given up when the text changes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};

use lsp_server::Notification;
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams};

use super::transport::Outbox;
use super::words::Language;
use super::workspace::{Unit, Workspace};
use crate::support::overlay::full_path;
use crate::{Diagnostic, Error};

type Found = BTreeMap<PathBuf, Vec<lsp_types::Diagnostic>>;

struct Job {
    path: PathBuf,
    workspace: Workspace,
    is_stale: Arc<AtomicBool>,
}

pub struct Checker {
    jobs: Sender<Job>,
    /// For each file, the flag of its last job.
    last: BTreeMap<PathBuf, Arc<AtomicBool>>,
}

struct Publisher {
    outbox: Outbox,
    /// By `Unit::key`.
    shown: Mutex<BTreeMap<PathBuf, Shown>>,
}

/// The files that the editor shows something for, and the flag of the newest job.
type Shown = (BTreeSet<PathBuf>, Arc<AtomicBool>);

impl Checker {
    pub fn start(outbox: Outbox) -> Checker {
        let (jobs, to_read) = mpsc::channel();
        let (read, to_compile) = mpsc::channel::<(Job, Unit)>();
        let publisher = Arc::new(Publisher { outbox, shown: Mutex::default() });
        let for_reading = publisher.clone();
        std::thread::spawn(move || read_each(to_read, &read, &for_reading));
        std::thread::spawn(move || {
            for (job, unit) in to_compile.into_iter().filter(|(job, _)| !job.is_stale()) {
                let checked = unit.compiler.clone().cancelled_by(job.is_stale.clone()).check(&unit.sources);
                publisher.publish(&job, &unit.key, job.located(checked));
            }
        });
        Checker { jobs, last: BTreeMap::new() }
    }

    pub fn check(&mut self, path: &Path, workspace: &Workspace) {
        let is_stale = Arc::new(AtomicBool::new(false));
        self.last.insert(path.to_owned(), is_stale.clone()).inspect(|earlier| earlier.store(true, Ordering::Relaxed));
        let _ = self.jobs.send(Job { path: path.to_owned(), workspace: workspace.clone(), is_stale });
    }
}

fn read_each(jobs: Receiver<Job>, read: &Sender<(Job, Unit)>, publisher: &Publisher) {
    for job in jobs.into_iter().filter(|job| !job.is_stale()) {
        let unit = match job.workspace.unit_of(&job.path) {
            Ok(unit) => unit,
            Err(message) => {
                publisher.publish(&job, &job.path, job.failure(message));
                continue;
            }
        };
        publisher.supersede(&job, &unit.key);
        if unit.key == job.path && !job.workspace.open.contains_key(&job.path) {
            publisher.publish(&job, &unit.key, Found::new());
            continue;
        }
        let found = unit.compiler.with_grammar(&unit.sources, |grammar| Ok(grammar.reports.take()));
        job.workspace.remember_files_of(&unit);
        // Two-level rules by themselves would be applied to all strings, which nobody wants to wait for.
        let is_lone_rules = unit.key == job.path
            && job.workspace.document(&job.path).is_some_and(|text| text.language == Some(Language::Twolc));
        let goes_on = found.is_ok() && !is_lone_rules;
        publisher.publish(&job, &unit.key, job.located(found));
        if goes_on {
            let _ = read.send((job, unit));
        }
    }
}

impl Job {
    fn is_stale(&self) -> bool {
        self.is_stale.load(Ordering::Relaxed)
    }

    /// What is about no line is shown at the top of the file.
    fn failure(&self, message: String) -> Found {
        let at_top = lsp_types::Diagnostic { message, severity: Some(DiagnosticSeverity::ERROR), ..Default::default() };
        Found::from([(self.path.clone(), vec![at_top])])
    }

    fn located(&self, found: Result<Vec<Diagnostic>, Error>) -> Found {
        let diagnostics = match found {
            Ok(diagnostics) => diagnostics,
            Err(ref error @ Error::Grammar(ref errors)) => [error.warnings(), errors].concat(),
            Err(error) => return self.failure(error.to_string()),
        };
        let mut located = Found::new();
        for of_file in diagnostics.chunk_by(|a, b| a.file == b.file) {
            let path = full_path(Path::new(&of_file[0].file));
            let document = self.workspace.document(&path);
            located.entry(path).or_default().extend(of_file.iter().map(|one| lsp_types::Diagnostic {
                range: document.as_ref().map_or_else(Default::default, |text| {
                    text.range(
                        &(text.offset_of_column(one.line, one.column)
                            ..text.offset_of_column(one.end_line, one.end_column)),
                    )
                }),
                severity: Some(if one.lint.is_some() {
                    DiagnosticSeverity::WARNING
                } else {
                    DiagnosticSeverity::ERROR
                }),
                code: one.lint.map(|name| NumberOrString::String(name.to_owned())),
                source: Some("lemmaton".to_owned()),
                message:
                    [Some(&*one.message), one.help.as_deref()].into_iter().flatten().collect::<Vec<_>>().join("\n"),
                ..Default::default()
            }));
        }
        located
    }
}

impl Publisher {
    /// A change to one file of a grammar also ends the job for another.
    fn supersede(&self, job: &Job, key: &Path) {
        let mut shown = self.shown.lock().unwrap_or_else(PoisonError::into_inner);
        let (_, newest) = shown.entry(key.to_owned()).or_default();
        std::mem::replace(newest, job.is_stale.clone()).store(true, Ordering::Relaxed);
    }

    /// A file that no longer has anything is told so.
    fn publish(&self, job: &Job, key: &Path, mut found: Found) {
        let mut shown = self.shown.lock().unwrap_or_else(PoisonError::into_inner);
        if job.is_stale() {
            return;
        }
        let (files, _) = shown.entry(key.to_owned()).or_default();
        let earlier = std::mem::replace(files, found.keys().cloned().collect());
        earlier.into_iter().chain([job.path.clone()]).for_each(|path| _ = found.entry(path).or_default());
        for (uri, diagnostics) in
            found.into_iter().filter_map(|(path, diagnostics)| Some((job.workspace.uri_of(&path)?, diagnostics)))
        {
            let parameters = PublishDiagnosticsParams { uri, diagnostics, version: None };
            self.outbox.send(Notification::new(PublishDiagnostics::METHOD.to_owned(), parameters));
        }
    }
}
