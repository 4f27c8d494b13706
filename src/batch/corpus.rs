//! Runs a task over many documents, into one stream, one file, or a folder that mirrors them.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use flate2::write::GzEncoder;
use hashbrown::HashSet;

use super::documents::{Advance, Document};
use super::lines::line_count;
use super::problem::{BatchError, Listener, Problem, Severity};
use super::records::{RecordLayout, TextSource};
use super::stream::Stream;
use super::task::Task;
use super::text_job::{Processors, TextJob};
use crate::support::atomic::AtomicFile;
use crate::support::inputs::Inputs;
use crate::{Encoding, Error, Model};

pub struct Corpus<'a> {
    pub documents: &'a [Document],
    pub text_source: TextSource,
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
    /// Gzipped if its name says so.
    File(&'a Path),
    /// A file for each document.
    Mirror(&'a Path),
}

/// A corpus while a task runs over it.
struct Pass<'a, 'm, 'l> {
    corpus: &'a Corpus<'a>,
    task: &'a Task,
    processors: Processors<'m>,
    listener: &'a mut Listener<'l>,
}

impl Corpus<'_> {
    pub fn run(&self, model: &Model, task: &Task, listener: &mut Listener) -> Result<(), BatchError> {
        let make_processor = || {
            let mut processor = model.text_processor()?;
            if self.by_line {
                processor = processor.by_line();
            }
            if task.merges_cases() {
                processor = processor.merging_cases();
            }
            Ok(processor)
        };
        let mut pass = Pass { corpus: self, task, processors: Processors::new(&make_processor)?, listener };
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
        let mut write = |output: &mut (dyn Write + Send)| match documents {
            [only] => self.one(only, output),
            _ => self.all(documents, output),
        };
        if path.extension().is_some_and(|extension| extension == "gz") {
            let mut packed = GzEncoder::new(&mut file, flate2::Compression::fast());
            write(&mut packed)?;
            packed.finish().map_err(unwritable)?;
        } else {
            write(&mut file)?;
        }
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
        let unreadable = |cause| Error::reading(name, cause);
        let mut input = document.open(corpus.encoding, corpus.advance).map_err(unreadable)?;
        let mut head = Vec::new();
        let layout = RecordLayout::of(&corpus.text_source, &mut input, &mut head).map_err(unreadable)?;
        if self.task.edits() {
            output.write_all(&head).map_err(BatchError::Output)?;
        }
        let stream = Stream {
            name,
            input: &mut input,
            first_line: 1 + line_count(&head),
            output,
            listener: self.listener,
            keeps_going: corpus.keeps_going,
            threads: corpus.threads,
        };
        stream.run(&TextJob { processors: &self.processors, task: self.task, layout, file: &name.to_string_lossy() })
    }
}
