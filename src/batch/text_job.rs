//! Does a task with each text of a file: all of it, or one field of each record.

use std::sync::{Mutex, PoisonError};

use super::lines::line_count;
use super::problem::Problem;
use super::records::RecordLayout;
use super::stream::{Chunk, Job, Output, Worker};
use super::task::{Origin, Task};
use crate::support::decode::not_utf8;
use crate::{Error, TextProcessor};

/// The processors of the threads. They outlive a file, so that what they remember serves the next.
pub struct Processors<'m> {
    make: &'m (dyn Fn() -> Result<TextProcessor<'m>, Error> + Sync),
    /// Says where a stream may be cut, while the others are at work.
    cutter: TextProcessor<'m>,
    idle: Mutex<Vec<TextProcessor<'m>>>,
}

impl<'m> Processors<'m> {
    pub fn new(make: &'m (dyn Fn() -> Result<TextProcessor<'m>, Error> + Sync)) -> Result<Self, Error> {
        Ok(Processors { make, cutter: make()?, idle: Mutex::default() })
    }
}

pub struct TextJob<'a, 'm> {
    pub processors: &'a Processors<'m>,
    pub task: &'a Task,
    /// `None` for plain text.
    pub layout: Option<RecordLayout>,
    pub file: &'a str,
}

struct TextWorker<'a, 'm> {
    job: &'a TextJob<'a, 'm>,
    /// Only `drop` takes it.
    processor: Option<TextProcessor<'m>>,
}

impl Job for TextJob<'_, '_> {
    fn worker(&self) -> Result<impl Worker, Error> {
        let idle = self.processors.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let processor = idle.map_or_else(self.processors.make, Ok)?;
        Ok(TextWorker { job: self, processor: Some(processor) })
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
            idle.extend(self.processor.take());
        }
    }
}

impl Worker for TextWorker<'_, '_> {
    fn work(&mut self, chunk: Chunk, output: &mut Output) {
        let Some(layout) = &self.job.layout else {
            return self.plain(
                chunk.bytes,
                Origin { file: self.job.file, line: chunk.line, offset: chunk.offset },
                output,
            );
        };
        let mut origin = Origin { file: self.job.file, line: chunk.line, offset: 0 };
        let line_end = if chunk.bytes.contains(&b'\n') { b'\n' } else { b'\r' };
        for record in layout.records(chunk.bytes) {
            if let Err(message) = self.record(layout, record, origin, output) {
                output.problems.push(Problem::error(origin.line, message));
                self.pass_on(record, output);
            }
            origin.line += memchr::memchr_iter(line_end, record).count();
        }
    }
}

impl TextWorker<'_, '_> {
    fn run(&mut self, text: &str, origin: Origin, output: &mut Output) {
        if let Some(processor) = &mut self.processor
            && let Err(error) = self.job.task.run(processor, text, origin, output)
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
        self.run(&field.text, origin, output);
        if self.job.task.edits() {
            let edited = output.bytes.split_off(start);
            if edited == field.text.as_bytes() {
                output.bytes.extend_from_slice(bytes);
            } else {
                layout.write_changed(record, &field, &String::from_utf8_lossy(&edited), &mut output.bytes);
            }
        }
        Ok(())
    }
}
