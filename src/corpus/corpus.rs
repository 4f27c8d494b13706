//! Runs a task over many documents, into one stream, one file, or a folder that mirrors them.

use std::fs;
use std::io::{self, BufRead, Read, Write};
use std::path::Path;

use hashbrown::HashSet;

use super::documents::{Advance, Document};
use super::lines::line_count;
use super::packing::packed;
use super::problem::{BatchError, Listener, Problem, Severity};
use super::records::{RecordLayout, TextSource};
use super::stream::Stream;
use super::task::Task;
use super::text_job::{IdSource, Processors, TextJob};
use crate::support::atomic::AtomicFile;
use crate::support::inputs::Inputs;
use crate::{Encoding, Error, Model};

pub struct Corpus<'a> {
    pub documents: &'a [Document],
    pub text_source: TextSource,
    pub id_source: Option<IdSource>,
    pub encoding: Option<Encoding>,
    /// Whether every line end ends a sentence.
    pub by_line: bool,
    /// Whether to go on after a bad record or file.
    pub keeps_going: bool,
    /// `None` for all cores.
    pub threads: Option<usize>,
    pub destination: Destination<'a>,
    /// The files that no output may replace.
    pub inputs: &'a Inputs,
    pub advance: &'a Advance<'a>,
}

#[derive(Clone, Copy)]
pub enum Destination<'a> {
    StandardOutput,
    /// Packed if its name says so.
    File(&'a Path),
    /// A file for each document.
    Mirror(&'a Path),
}

/// A corpus while a task runs over it.
struct Pass<'a, 'm, 'l> {
    corpus: &'a Corpus<'a>,
    task: &'a Task,
    processors: Processors<'m>,
    /// Of the current output: its last running number, and whether any document has gone into it.
    serial: usize,
    is_begun: bool,
    listener: &'a mut Listener<'l>,
}

impl Corpus<'_> {
    pub fn run(&self, model: &Model, task: &Task, listener: &mut Listener) -> Result<(), BatchError> {
        let make_processor = || {
            let mut processor = model.text_processor()?;
            if self.by_line || (task.has_a_record_a_line() && matches!(self.text_source, TextSource::WholeFile)) {
                processor = processor.by_line();
            }
            if task.apertium().is_some() {
                processor = processor.merging_cases();
            }
            Ok(processor)
        };
        let mut pass = Pass {
            corpus: self,
            task,
            processors: Processors::new(model, &make_processor)?,
            serial: 0,
            is_begun: false,
            listener,
        };
        match self.destination {
            Destination::StandardOutput => pass.all(self.documents, &mut io::stdout()),
            Destination::Mirror(folder) => pass.mirror(folder),
            Destination::File(path) => {
                self.inputs.check(path).map_err(BatchError::Usage)?;
                pass.write_file(self.documents, path)
            }
        }
    }
}

impl Pass<'_, '_, '_> {
    fn mirror(&mut self, folder: &Path) -> Result<(), BatchError> {
        let mut targets = HashSet::new();
        for target in self.corpus.documents.iter().map(|document| folder.join(&document.relative)) {
            self.corpus.inputs.check(&target).map_err(BatchError::Usage)?;
            if let Some(twice) = targets.replace(target) {
                return Err(BatchError::Usage(format!("{} would be the output of two inputs", twice.display())));
            }
        }
        for document in self.corpus.documents {
            let target = folder.join(&document.relative);
            fs::create_dir_all(target.parent().unwrap_or(folder)).map_err(|cause| Error::writing(&target, cause))?;
            let written = self.write_file(std::slice::from_ref(document), &target);
            self.excuse_unreadable(written)?;
        }
        Ok(())
    }

    /// The output of a single document that cannot be read is left as it was.
    fn write_file(&mut self, documents: &[Document], path: &Path) -> Result<(), BatchError> {
        let unwritable = |cause| Error::writing(path, cause);
        let mut file = AtomicFile::create(path).map_err(unwritable)?;
        (self.serial, self.is_begun) = (0, false);
        let write = |output: &mut (dyn Write + Send)| match documents {
            [only] => self.one(only, output),
            _ => self.all(documents, output),
        };
        packed(path, &mut file, write)?.map_err(unwritable)?;
        Ok(file.commit().map_err(unwritable)?)
    }

    fn all(&mut self, documents: &[Document], output: &mut (dyn Write + Send)) -> Result<(), BatchError> {
        for document in documents {
            let written = self.one(document, output);
            self.excuse_unreadable(written)?;
        }
        Ok(())
    }

    fn excuse_unreadable(&mut self, outcome: Result<(), BatchError>) -> Result<(), BatchError> {
        match outcome {
            Err(BatchError::Library(error @ Error::Read { .. })) if self.corpus.keeps_going => {
                (self.listener)("", Problem { line: None, message: error.to_string(), severity: Severity::Error });
                Ok(())
            }
            other => other,
        }
    }

    fn one(&mut self, document: &Document, output: &mut (dyn Write + Send)) -> Result<(), BatchError> {
        let corpus = self.corpus;
        let name = document.name();
        let file = &name.to_string_lossy();
        let unreadable = |cause| Error::reading(name, cause);
        let (mut input, is_marked) = document.open(corpus.encoding, corpus.advance).map_err(unreadable)?;
        let id_name = corpus.id_source.as_ref().and_then(IdSource::name);
        let (layout, head) = RecordLayout::of(&corpus.text_source, id_name, &mut input).map_err(unreadable)?;
        if layout.is_none()
            && let Some(advice) = records_taken_for_text(name, input.fill_buf().map_err(unreadable)?)
        {
            (self.listener)(file, Problem::note(1, advice));
        }
        if self.task.edits() {
            // Without its mark, a spreadsheet would not take the table for UTF-8.
            let keeps_mark = is_marked && !self.is_begun && matches!(layout, Some(RecordLayout::Table(_)));
            let mark = if keeps_mark { "\u{FEFF}" } else { "" };
            output.write_all(&[mark.as_bytes(), &head.titles].concat()).map_err(BatchError::Output)?;
        }
        self.is_begun = true;
        let stream = Stream {
            name,
            input: &mut head.first_record.chain(input),
            first_line: 1 + line_count(&head.titles),
            output,
            serial: &mut self.serial,
            listener: self.listener,
            keeps_going: corpus.keeps_going,
            threads: corpus.threads,
        };
        let job = TextJob {
            processors: &self.processors,
            task: self.task,
            layout,
            file,
            id_source: corpus.id_source.as_ref(),
        };
        stream.run(&job)?;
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
