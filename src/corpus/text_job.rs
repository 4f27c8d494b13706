//! Does a task with each text of a file: all of it, or one field of each record.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::chunks::{Layout, Place};
use super::languages::Languages;
use super::markup::{Markup, declare_utf8};
use super::ordered::Output;
use super::problem::Problem;
use super::records::{Field, RecordLayout};
use super::runner::Runner;
use super::stream::{StreamJob, Worker};
use super::task::Task;
use crate::support::decode::not_utf8;
use crate::support::lines::line_count;
use crate::text::write::{Id, Label, Origin, Printed};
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
    pub languages: Option<&'a Languages<'a>>,
    pub markup: Option<Markup>,
    /// Whether the input may have been in another encoding than UTF-8.
    pub may_be_transcoded: bool,
    /// Whether the result goes into a new field of each record.
    pub adds_field: bool,
}

impl TextJob<'_> {
    /// Whether the output is the input with changes.
    fn keeps_input(&self) -> bool {
        self.adds_field || self.task.edits()
    }
}

struct TextWorker<'a> {
    job: &'a TextJob<'a>,
    runner: Runner<'a>,
    /// For the languages that records have named, by their numbers.
    other_runners: HashMap<usize, Runner<'a>>,
}

impl StreamJob for TextJob<'_> {
    fn worker(&self) -> Result<impl Worker, Error> {
        Ok(TextWorker { job: self, runner: Runner::new(self.task, self.pipeline)?, other_runners: HashMap::new() })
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
            // What a tag means may depend on all before it, and a link on all after it.
            None if self.markup.is_some() => 0,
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
            places: None,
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
        self.run_in(None, text, origin, output);
    }

    /// `language` is a number that `language_of` gave.
    fn run_in(&mut self, language: Option<usize>, text: &str, origin: Origin, output: &mut Output) {
        let runner = language.and_then(|number| self.other_runners.get_mut(&number)).unwrap_or(&mut self.runner);
        let start = output.printed.bytes.len();
        let outcome = match self.job.markup.map(|markup| markup.extract(text, self.job.pipeline.is_by_line())) {
            None => runner.run(text, origin, output),
            Some(Ok(extract)) => runner.run_on_extract(&extract, origin, output),
            Some(Err(malformed)) => {
                let before = text.as_bytes().get(..malformed.offset).filter(|_| !origin.is_record);
                output.problems.push(Problem::error(origin.line + before.map_or(0, line_count), malformed.message));
                if self.job.task.edits() {
                    output.printed.bytes.extend_from_slice(text.as_bytes());
                    Ok(())
                } else {
                    runner.run("", origin, output)
                }
            }
        };
        let is_whole_page = matches!(self.job.markup, Some(Markup::Html | Markup::Xml)) && self.job.layout.is_none();
        if is_whole_page && self.job.may_be_transcoded && self.job.task.edits() {
            declare_utf8(&mut output.printed.bytes, start);
        }
        if let Err(error) = outcome {
            output.problems.push(Problem::error(origin.line, error.to_string()));
        }
    }

    /// The number of the language that a record names, for which there is then a runner.
    fn language_of(&mut self, field: &Field, line: usize, output: &mut Output) -> Result<Option<usize>, String> {
        let name = field.language.as_deref().map(str::trim).filter(|name| !name.is_empty());
        let Some((name, languages)) = name.zip(self.job.languages) else { return Ok(None) };
        let number = languages.number_of(name, line, &mut output.problems)?;
        if let Entry::Vacant(place) = self.other_runners.entry(number) {
            let language = languages.get(number);
            place.insert(Runner::new(&language.task, &language.pipeline).map_err(|error| error.to_string())?);
        }
        Ok(Some(number))
    }

    /// Where the output is the input with changes, what cannot be worked on stays in it.
    fn pass_on(&self, bytes: &[u8], output: &mut Output) {
        if self.job.keeps_input() {
            output.printed.bytes.extend_from_slice(bytes);
        }
    }

    /// A bad record keeps its place in the output too, as one without text.
    fn pass_over(&mut self, record: &[u8], origin: Origin, output: &mut Output) {
        if self.job.keeps_input() {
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
        if self.job.markup.is_some() {
            // A part by itself could begin within a tag.
            let first = bytes.utf8_chunks().next();
            let line = origin.line + first.as_ref().map_or(0, |part| line_count(part.valid().as_bytes()));
            output.problems.push(Problem::error(line, not_utf8(first.map_or(bytes, |part| part.invalid()))));
            return self.pass_on(bytes, output);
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
        let language = self.language_of(&field, origin.line, output)?;
        let start = output.printed.bytes.len();
        let text = field.text.as_deref().unwrap_or_default();
        self.run_in(
            language,
            text,
            Origin { label: field.id.as_ref().map_or(origin.label, Label::Record), ..origin },
            output,
        );
        if self.job.adds_field {
            let result = take_result(&mut output.printed, start);
            let result = if self.job.task.edits() { &result } else { result.trim_end_matches('\n') };
            layout.write_extended(record, &field, result, &mut output.printed.bytes);
        } else if self.job.task.edits() {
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

/// Takes back what was printed from `start` on. Its running numbers begin with 1.
fn take_result(printed: &mut Printed, start: usize) -> String {
    for (index, place) in std::mem::take(&mut printed.serials).into_iter().enumerate().rev() {
        printed.bytes.splice(place..place, (index + 1).to_string().bytes());
    }
    String::from_utf8_lossy(&printed.bytes.split_off(start)).into_owned()
}

fn is_blank(record: &[u8]) -> bool {
    record.trim_ascii().is_empty()
}
