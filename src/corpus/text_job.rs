//! Does a task with each text of a file: all of it, or one field of each record.

use super::chunks::{Layout, Place};
use super::ordered::Output;
use super::problem::Problem;
use super::records::RecordLayout;
use super::runner::Runner;
use super::stream::{StreamJob, Worker};
use super::task::Task;
use crate::support::decode::not_utf8;
use crate::support::lines::line_count;
use crate::text::write::{Id, Label, Origin};
use crate::{Error, Pipeline};

/// What the output says that each record goes by.
#[derive(Clone, Debug)]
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

pub struct TextJob<'a> {
    pub pipeline: &'a Pipeline,
    pub task: &'a Task,
    /// `None` for plain text.
    pub layout: Option<RecordLayout>,
    pub file: &'a str,
    pub id_source: Option<&'a IdSource>,
}

struct TextWorker<'a> {
    job: &'a TextJob<'a>,
    runner: Runner<'a>,
}

impl StreamJob for TextJob<'_> {
    fn worker(&self) -> Result<impl Worker, Error> {
        Ok(TextWorker { job: self, runner: Runner::new(self.task, self.pipeline)? })
    }
}

impl Layout for TextJob<'_> {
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
            None => self.task.whole_part(self.pipeline, bytes),
            Some(layout) => layout.whole_part(bytes),
        }
    }
}

impl Worker for TextWorker<'_> {
    fn work(&mut self, chunk: &[u8], place: Place, output: &mut Output) {
        let TextJob { file, id_source, .. } = *self.job;
        let mut origin = Origin {
            file,
            line: place.line,
            offset: 0,
            continues_line: false,
            is_record: true,
            is_tokenized: false,
            label: Label::Nothing,
            superblanks: &[],
        };
        let Some(layout) = &self.job.layout else {
            let label = if id_source.is_some() { Label::Line } else { Label::Nothing };
            let origin = Origin {
                offset: place.offset,
                continues_line: place.is_within_line,
                is_record: false,
                label,
                ..origin
            };
            return self.plain(chunk, origin, output);
        };
        let line_end = if chunk.contains(&b'\n') { b'\n' } else { b'\r' };
        let mut number = place.earlier_records;
        for record in layout.records(chunk) {
            number += usize::from(!is_blank(record));
            let id = matches!(id_source, Some(IdSource::Place)).then(|| Id::of_text(format!("{file}:{number}")));
            let labelled = Origin { label: id.as_ref().map_or(Label::Nothing, Label::Record), ..origin };
            if let Err(message) = self.record(layout, record, labelled, output) {
                output.problems.push(Problem::error(origin.line, message));
                self.pass_over(record, labelled, output);
            }
            origin.line += memchr::memchr_iter(line_end, record).count();
        }
    }
}

impl TextWorker<'_> {
    fn run(&mut self, text: &str, origin: Origin, output: &mut Output) {
        if let Err(error) = self.runner.run(text, origin, output) {
            output.problems.push(Problem::error(origin.line, error.to_string()));
        }
    }

    /// Where the output is the input with changes, what cannot be worked on stays in it.
    fn pass_on(&self, bytes: &[u8], output: &mut Output) {
        if self.job.task.edits() {
            output.printed.bytes.extend_from_slice(bytes);
        }
    }

    /// A bad record keeps its place in the output too, as one without text.
    fn pass_over(&mut self, record: &[u8], origin: Origin, output: &mut Output) {
        if self.job.task.edits() {
            return self.pass_on(record, output);
        }
        let no_id = Id { text: String::new(), json: "null".to_owned() };
        let label =
            if let Some(IdSource::Named(_)) = self.job.id_source { Label::Record(&no_id) } else { origin.label };
        self.run("", Origin { label, ..origin }, output);
    }

    fn plain(&mut self, bytes: &[u8], mut origin: Origin, output: &mut Output) {
        if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
            return self.run(text, origin, output);
        }
        for part in bytes.utf8_chunks() {
            // A line that begins with such a byte must still begin in the output.
            let stands_for_byte = matches!(self.job.task, Task::Terms(_)) && !part.invalid().is_empty();
            self.run(&[part.valid(), if stands_for_byte { " " } else { "" }].concat(), origin, output);
            origin.line += line_count(part.valid().as_bytes());
            origin.offset += part.valid().len() + part.invalid().len();
            origin.continues_line = true;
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
        let record = simdutf8::basic::from_utf8(bytes).map_err(|_| not_utf8(bytes))?;
        let Some(field) = layout.field(record)? else {
            self.pass_on(bytes, output);
            return Ok(());
        };
        let start = output.printed.bytes.len();
        let text = field.text.as_deref().unwrap_or_default();
        self.run(text, Origin { label: field.id.as_ref().map_or(origin.label, Label::Record), ..origin }, output);
        if self.job.task.edits() {
            let edited = output.printed.bytes.split_off(start);
            if edited == text.as_bytes() {
                output.printed.bytes.extend_from_slice(bytes);
            } else {
                layout.write_changed(record, &field, &String::from_utf8_lossy(&edited), &mut output.printed.bytes);
            }
        }
        Ok(())
    }
}

fn is_blank(record: &[u8]) -> bool {
    record.trim_ascii().is_empty()
}
