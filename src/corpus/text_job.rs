//! Does a task with each text of a file: all of it, or one field of each record.

use std::sync::{Mutex, PoisonError};

use super::lines::line_count;
use super::problem::Problem;
use super::records::{Id, RecordLayout};
use super::stream::{Chunk, Job, Output, Worker};
use super::task::{Origin, Task, Tools};
use crate::support::decode::not_utf8;
use crate::{Error, Model, TextProcessor};

/// What the output says that each record goes by.
pub enum IdSource {
    /// Its file and its number. In plain text, that is the number of the line.
    Place,
    /// A field or a column.
    Named(String),
}

impl IdSource {
    pub fn name(&self) -> Option<&str> {
        if let IdSource::Named(name) = self { Some(name) } else { None }
    }
}

type MakeProcessor<'m> = dyn Fn() -> Result<TextProcessor<'m>, Error> + Sync + 'm;

/// The tools of the threads. They outlive a file, so that what they remember serves the next.
pub struct Processors<'m> {
    model: &'m Model,
    make: &'m MakeProcessor<'m>,
    /// Says where a stream may be cut, while the others are at work.
    cutter: TextProcessor<'m>,
    idle: Mutex<Vec<Tools<'m>>>,
}

impl<'m> Processors<'m> {
    pub fn new(model: &'m Model, make: &'m MakeProcessor<'m>) -> Result<Self, Error> {
        Ok(Processors { model, make, cutter: make()?, idle: Mutex::default() })
    }
}

pub struct TextJob<'a, 'm> {
    pub processors: &'a Processors<'m>,
    pub task: &'a Task,
    /// `None` for plain text.
    pub layout: Option<RecordLayout>,
    pub file: &'a str,
    pub id_source: Option<&'a IdSource>,
}

struct TextWorker<'a, 'm> {
    job: &'a TextJob<'a, 'm>,
    /// Only `drop` takes it.
    tools: Option<Tools<'m>>,
}

impl Job for TextJob<'_, '_> {
    fn worker(&self) -> Result<impl Worker, Error> {
        let idle = self.processors.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let tools = match idle {
            Some(tools) => tools,
            None => Tools::new(self.processors.model, (self.processors.make)()?, self.task)?,
        };
        Ok(TextWorker { job: self, tools: Some(tools) })
    }

    fn count_records(&self, chunk: &[u8]) -> usize {
        match (&self.layout, self.id_source) {
            (Some(layout), Some(IdSource::Place)) => {
                layout.records(chunk).iter().filter(|record| !is_blank(record)).count()
            }
            _ => 0,
        }
    }

    fn whole_part(&self, bytes: &[u8]) -> usize {
        match &self.layout {
            None => self.task.whole_part(&self.processors.cutter, bytes),
            Some(layout) => layout.whole_part(bytes),
        }
    }
}

impl Drop for TextWorker<'_, '_> {
    fn drop(&mut self) {
        if let Ok(mut idle) = self.job.processors.idle.lock() {
            idle.extend(self.tools.take());
        }
    }
}

impl Worker for TextWorker<'_, '_> {
    fn work(&mut self, chunk: Chunk, output: &mut Output) {
        let TextJob { file, id_source, .. } = *self.job;
        let mut origin = Origin { file, line: chunk.line, offset: 0, is_record: true, id: None, numbers_lines: false };
        let Some(layout) = &self.job.layout else {
            let origin =
                Origin { offset: chunk.offset, is_record: false, numbers_lines: id_source.is_some(), ..origin };
            return self.plain(chunk.bytes, origin, output);
        };
        let line_end = if chunk.bytes.contains(&b'\n') { b'\n' } else { b'\r' };
        let mut number = chunk.earlier_records;
        for record in layout.records(chunk.bytes) {
            number += usize::from(!is_blank(record));
            let place = matches!(id_source, Some(IdSource::Place)).then(|| Id::of_text(format!("{file}:{number}")));
            if let Err(message) = self.record(layout, record, Origin { id: place.as_ref(), ..origin }, output) {
                output.problems.push(Problem::error(origin.line, message));
                self.pass_on(record, output);
            }
            origin.line += memchr::memchr_iter(line_end, record).count();
        }
    }
}

impl TextWorker<'_, '_> {
    fn run(&mut self, text: &str, origin: Origin, output: &mut Output) {
        if let Some(tools) = &mut self.tools
            && let Err(error) = self.job.task.run(tools, text, origin, output)
        {
            output.problems.push(Problem::error(origin.line, error.to_string()));
        }
    }

    /// Where the output is the input with changes, what cannot be worked on stays in it.
    fn pass_on(&self, bytes: &[u8], output: &mut Output) {
        if self.job.task.edits() {
            output.bytes.extend_from_slice(bytes);
        }
    }

    fn plain(&mut self, bytes: &[u8], mut origin: Origin, output: &mut Output) {
        if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
            return self.run(text, origin, output);
        }
        for part in bytes.utf8_chunks() {
            self.run(part.valid(), origin, output);
            origin.line += line_count(part.valid().as_bytes());
            origin.offset += part.valid().len() + part.invalid().len();
            self.pass_on(part.invalid(), output);
            let is_reported = output.problems.last().is_some_and(|last| last.line == Some(origin.line));
            if !part.invalid().is_empty() && !is_reported {
                output.problems.push(Problem::error(origin.line, not_utf8(part.invalid())));
            }
        }
    }

    fn record(
        &mut self,
        layout: &RecordLayout,
        bytes: &[u8],
        origin: Origin,
        output: &mut Output,
    ) -> Result<(), String> {
        let record = str::from_utf8(bytes).map_err(|_| not_utf8(bytes))?;
        let Some(field) = layout.field(record)? else {
            self.pass_on(bytes, output);
            return Ok(());
        };
        let start = output.bytes.len();
        let text = field.text.as_deref().unwrap_or_default();
        self.run(text, Origin { id: field.id.as_ref().or(origin.id), ..origin }, output);
        if self.job.task.edits() {
            let edited = output.bytes.split_off(start);
            if edited == text.as_bytes() {
                output.bytes.extend_from_slice(bytes);
            } else {
                layout.write_changed(record, &field, &String::from_utf8_lossy(&edited), &mut output.bytes);
            }
        }
        Ok(())
    }
}

fn is_blank(record: &[u8]) -> bool {
    record.trim_ascii().is_empty()
}
