//! Runs a task over a file of plain text, JSON Lines or CSV.

mod csv;
mod json;

use std::ops::Range;
use std::sync::{Arc, Mutex};

use crate::Error;

pub use csv::Columns;

use super::TextProcessor;
use super::batch::{Chunk, Job, Output, Problem, Worker, line_count, whole_lines};
use super::rules::TextRules;
use super::task::{Origin, Task};
use super::token_format::TokenFormat;
use crate::Model;
use crate::support::decode::not_utf8;

pub enum Layout {
    Plain,
    /// The text is in this field of each line's object.
    JsonLines(String),
    Table(Columns),
}

/// The processors of the threads. They outlive a file, so that what they remember serves the next.
pub struct Processors<'m> {
    model: &'m Model,
    rules: Arc<TextRules>,
    idle: Mutex<Vec<TextProcessor<'m>>>,
}

impl<'m> Processors<'m> {
    pub fn new(model: &'m Model) -> Result<Self, Error> {
        let first = model.text_processor()?;
        Ok(Processors { model, rules: first.vocabulary.rules.clone(), idle: Mutex::new(vec![first]) })
    }
}

pub struct CorpusJob<'a, 'm> {
    pub processors: &'a Processors<'m>,
    pub task: &'a Task,
    pub layout: Layout,
    pub file: &'a str,
    pub by_line: bool,
}

struct CorpusWorker<'a, 'm> {
    job: &'a CorpusJob<'a, 'm>,
    /// Only `drop` takes it.
    processor: Option<TextProcessor<'m>>,
}

impl Job for CorpusJob<'_, '_> {
    fn worker(&self) -> impl Worker {
        let Processors { model, rules, idle } = self.processors;
        let mut processor = idle
            .lock()
            .ok()
            .and_then(|mut idle| idle.pop())
            .unwrap_or_else(|| TextProcessor::new(model, rules.clone()));
        processor.tokenizer.by_line = self.by_line;
        processor.vocabulary.speller.merges_cases |=
            matches!(self.task, Task::Analyze { format: TokenFormat::Apertium, .. });
        CorpusWorker { job: self, processor: Some(processor) }
    }

    fn whole_part(&self, bytes: &[u8]) -> usize {
        match &self.layout {
            Layout::Plain => self.task.whole_part(bytes, self.by_line),
            Layout::JsonLines(_) => whole_lines(bytes),
            Layout::Table(columns) => {
                columns.records(bytes).take_while(|record| record.is_whole).last().map_or(0, |record| record.range.end)
            }
        }
    }
}

impl Drop for CorpusWorker<'_, '_> {
    fn drop(&mut self) {
        if let Ok(mut idle) = self.job.processors.idle.lock() {
            idle.extend(self.processor.take());
        }
    }
}

/// The text of a record, and where it is written within the record.
struct Field {
    text: String,
    written: Range<usize>,
}

fn complain(output: &mut Output, line: usize, message: String) {
    output.problems.push(Problem { line, message, is_error: true });
}

impl Worker for CorpusWorker<'_, '_> {
    fn work(&mut self, chunk: Chunk, output: &mut Output) {
        let mut origin = Origin { file: self.job.file, line: chunk.line, offset: chunk.offset };
        let records: Vec<&[u8]> = match &self.job.layout {
            Layout::Plain => return self.plain(chunk.bytes, origin, output),
            Layout::JsonLines(_) => chunk.bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r').collect(),
            Layout::Table(columns) => columns.records(chunk.bytes).map(|record| &chunk.bytes[record.range]).collect(),
        };
        let line_end = if chunk.bytes.contains(&b'\n') { b'\n' } else { b'\r' };
        for record in records {
            if let Err(message) = self.record(record, Origin { offset: 0, ..origin }, output) {
                complain(output, origin.line, message);
                output.bytes.extend(record.iter().filter(|_| self.job.task.edits()));
            }
            origin.line += memchr::memchr_iter(line_end, record).count();
        }
    }
}

impl CorpusWorker<'_, '_> {
    fn run(&mut self, text: &str, origin: Origin, bytes: &mut Vec<u8>, problems: &mut Vec<Problem>) {
        let Some(processor) = &mut self.processor else { return };
        match self.job.task.run(processor, text, origin, bytes) {
            Ok(rejected) => problems.extend(rejected.into_iter().map(|number| Problem {
                line: origin.line + number,
                message: "the model has no answer for this line, so it is left as it is".to_owned(),
                is_error: false,
            })),
            Err(error) => problems.push(Problem { line: origin.line, message: error.to_string(), is_error: true }),
        }
    }

    /// Bytes that are not UTF-8 are reported, and kept where the output is the input with changes.
    fn plain(&mut self, bytes: &[u8], mut origin: Origin, output: &mut Output) {
        if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
            return self.run(text, origin, &mut output.bytes, &mut output.problems);
        }
        for part in bytes.utf8_chunks() {
            self.run(part.valid(), origin, &mut output.bytes, &mut output.problems);
            origin.line += line_count(part.valid().as_bytes());
            origin.offset += part.valid().len() + part.invalid().len();
            output.bytes.extend(part.invalid().iter().filter(|_| self.job.task.edits()));
            if !part.invalid().is_empty() && output.problems.last().is_none_or(|last| last.line != origin.line) {
                complain(output, origin.line, not_utf8(part.invalid()));
            }
        }
    }

    fn record(&mut self, bytes: &[u8], origin: Origin, output: &mut Output) -> Result<(), String> {
        let record = str::from_utf8(bytes).map_err(|_| not_utf8(bytes))?;
        let field = match &self.job.layout {
            _ if record.trim().is_empty() => None,
            Layout::JsonLines(name) => json::field(record, name)?,
            Layout::Table(columns) => Some(columns.field(record)?),
            Layout::Plain => None,
        };
        let mut result = Vec::new();
        if let Some(field) = &field {
            self.run(&field.text, origin, &mut result, &mut output.problems);
        }
        match field.filter(|field| field.text.as_bytes() != result) {
            _ if !self.job.task.edits() => output.bytes.append(&mut result),
            None => output.bytes.extend_from_slice(bytes),
            Some(field) => {
                output.bytes.extend_from_slice(&bytes[..field.written.start]);
                let text = String::from_utf8_lossy(&result);
                match &self.job.layout {
                    Layout::Table(columns) => columns.write_cell(
                        &text,
                        &field.text,
                        record[field.written.clone()].starts_with('"'),
                        &mut output.bytes,
                    ),
                    _ => super::escape::json(&text, &mut output.bytes),
                }
                output.bytes.extend_from_slice(&bytes[field.written.end..]);
            }
        }
        Ok(())
    }
}
