//! Runs a task over many documents, into one stream, one file, or a folder that mirrors them.

use std::fs;
use std::io::{self, BufRead, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use hashbrown::HashSet;

use super::documents::{Advance, Document};
use super::languages::Languages;
use super::markup::Markup;
use super::ordered::Sink;
use super::packing::packed;
use super::problem::{BatchError, Listener, Problem, Severity};
use super::records::{OtherFields, RecordLayout, TextSource};
use super::stream::Stream;
use super::task::Task;
use super::text_job::{IdSource, TextJob};
use crate::support::atomic::{AtomicFile, Commits};
use crate::support::inputs::Inputs;
use crate::support::lines::line_count;
use crate::{Encoding, Error, Pipeline};

/// How the files of a corpus are read.
#[derive(Clone, Default)]
pub struct Reading {
    pub text_source: TextSource,
    pub id_source: Option<IdSource>,
    pub other_fields: OtherFields,
    pub markup: Option<Markup>,
    pub encoding: Option<Encoding>,
    /// Whether to go on after a bad record or file.
    pub keeps_going: bool,
    /// `None` for all cores.
    pub threads: Option<usize>,
    pub cancellation: Arc<AtomicBool>,
}

/// A corpus while a task runs over it.
pub struct Pass<'a, 'l> {
    reading: &'a Reading,
    pipeline: &'a Pipeline,
    task: &'a Task,
    languages: &'a Languages<'a>,
    listener: &'a mut Listener<'l>,
    advance: Box<Advance<'a>>,
    /// Of the current output: its last running number, and whether any document has gone into it.
    serial: usize,
    is_begun: bool,
}

impl<'a, 'l> Pass<'a, 'l> {
    pub fn new(
        reading: &'a Reading,
        pipeline: &'a Pipeline,
        task: &'a Task,
        languages: &'a Languages<'a>,
        listener: &'a mut Listener<'l>,
    ) -> Self {
        Pass { reading, pipeline, task, languages, listener, advance: Box::new(|_| {}), serial: 0, is_begun: false }
    }

    /// `progress` is told how many bytes of the documents have been read, and how many they have.
    pub fn report_progress(&mut self, documents: &[Document], progress: &'a (dyn Fn(u64, u64) + Send + Sync)) {
        let total: u64 =
            documents.iter().flat_map(|document| fs::metadata(&document.path)).map(|file| file.len()).sum();
        let done = AtomicU64::new(0);
        if total > 0 {
            self.advance = Box::new(move |count| progress(done.fetch_add(count as u64, Ordering::Relaxed), total));
        }
    }

    /// Writes a file in `folder` for each document.
    pub fn mirror(&mut self, documents: &[Document], folder: &Path, inputs: &Inputs) -> Result<(), BatchError> {
        let mut targets = HashSet::new();
        for target in documents.iter().map(|document| folder.join(&document.relative)) {
            inputs.check(&target).map_err(BatchError::Usage)?;
            if let Some(twice) = targets.replace(target) {
                return Err(BatchError::Usage(format!("{} would be the output of two inputs", twice.display())));
            }
        }
        let mut commits = Commits::default();
        let mut made = HashSet::new();
        let outcome = documents.iter().try_for_each(|document| {
            let target = folder.join(&document.relative);
            let parent = target.parent().unwrap_or(folder);
            if made.insert(parent.to_owned()) {
                fs::create_dir_all(parent).map_err(|cause| Error::writing(&target, cause))?;
            }
            let file = self.write_file(std::slice::from_ref(document), &target);
            self.excuse_unreadable(file.and_then(|file| Ok(commits.add(file)?)))
        });
        // The files before a failure are whole, and are kept.
        commits.finish()?;
        outcome
    }

    /// The output of a single document that cannot be read is left as it was.
    pub fn write_file(&mut self, documents: &[Document], path: &Path) -> Result<AtomicFile, BatchError> {
        let unwritable = |cause| Error::writing(path, cause);
        let mut file = AtomicFile::create(path).map_err(unwritable)?;
        (self.serial, self.is_begun) = (0, false);
        let write = |output: &mut (dyn Write + Send)| match documents {
            [only] => self.one(only, output),
            _ => self.all(documents, output),
        };
        packed(path, &mut file, write)?.map_err(unwritable)?;
        Ok(file)
    }

    pub fn all(&mut self, documents: &[Document], output: &mut (dyn Write + Send)) -> Result<(), BatchError> {
        for document in documents {
            let written = self.one(document, output);
            self.excuse_unreadable(written)?;
        }
        Ok(())
    }

    fn excuse_unreadable(&mut self, outcome: Result<(), BatchError>) -> Result<(), BatchError> {
        match outcome {
            Err(BatchError::Library(error @ Error::Read { .. }))
                if self.reading.keeps_going && !self.reading.cancellation.load(Ordering::Relaxed) =>
            {
                (self.listener)("", Problem { line: None, message: error.to_string(), severity: Severity::Error });
                Ok(())
            }
            other => other,
        }
    }

    fn one(&mut self, document: &Document, output: &mut (dyn Write + Send)) -> Result<(), BatchError> {
        let reading = self.reading;
        let name = document.name();
        let file = &name.to_string_lossy();
        let unreadable = |cause| Error::reading(name, cause);
        let (mut input, is_marked) =
            document.open(reading.encoding, &*self.advance, &reading.cancellation).map_err(unreadable)?;
        let id_name = reading.id_source.as_ref().and_then(IdSource::name);
        let (layout, head) =
            RecordLayout::of(&reading.text_source, id_name, &reading.other_fields, &mut input).map_err(unreadable)?;
        if layout.is_none()
            && let Some(advice) = records_taken_for_text(name, input.fill_buf().map_err(unreadable)?)
        {
            (self.listener)(file, Problem::note(1, advice));
        }
        let adds_field = reading.other_fields.added.is_some();
        if self.task.edits() || adds_field {
            // Without its mark, a spreadsheet would not take the table for UTF-8.
            let keeps_mark = is_marked && !self.is_begun && matches!(layout, Some(RecordLayout::Table(_)));
            let mark = if keeps_mark { "\u{FEFF}" } else { "" };
            output.write_all(&[mark.as_bytes(), &head.titles].concat()).map_err(BatchError::Output)?;
        }
        self.is_begun = true;
        let job = TextJob {
            pipeline: self.pipeline,
            task: self.task,
            layout,
            file,
            id_source: reading.id_source.as_ref(),
            languages: Some(self.languages),
            markup: reading.markup,
            may_be_transcoded: is_marked || reading.encoding.is_some(),
            adds_field,
        };
        let sink =
            Sink { name, output, serial: &mut self.serial, listener: self.listener, keeps_going: reading.keeps_going };
        let first_line = 1 + line_count(&head.titles);
        Stream { input: &mut head.first_record.chain(input), first_line, sink, threads: reading.threads }.run(&job)?;
        match job.layout.as_ref().and_then(RecordLayout::complaint) {
            Some(complaint) => Err(unreadable(io::Error::other(complaint)).into()),
            None => Ok(()),
        }
    }
}

fn records_taken_for_text(name: &Path, start: &[u8]) -> Option<&'static str> {
    let first_line = start.split(|&byte| byte == b'\n').next()?;
    let is_cut_short = first_line.len() == start.len() && start.starts_with(b"{\"");
    let is_table = name.to_string_lossy().split('.').skip(1).any(|extension| extension == "csv");
    if is_cut_short || serde_json::from_slice::<serde_json::Map<_, _>>(first_line).is_ok() {
        Some(
            "this looks like JSON Lines, but is read as plain text, names and all; `--field NAME` says where the text is",
        )
    } else if is_table {
        Some(
            "this looks like a table, but is read as plain text, header and all; `--column NAME` says where the text is",
        )
    } else {
        None
    }
}
