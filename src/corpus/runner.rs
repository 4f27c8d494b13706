//! Does a task with one stretch of text after another, on one thread.

use std::io::Write;

use super::generation::StreamGenerator;
use super::markup::{Extract, rewritings, stems, stop_phrases, write_edited};
use super::ordered::Output;
use super::problem::Problem;
use super::ready_tokens::first_sentence;
use super::superblanks::Plain;
use super::task::{FindOptions, Task, TermOptions};
use crate::support::lines::{line_count, lines, offset_in};
use crate::text::write::{
    Label, Origin, StemWriter, StopWordWriter, TermCounter, TermFilter, TermLines, TokenLines, Writer,
};
use crate::{Detail, Error, Pipeline, TextProcessor};

pub struct Runner<'a> {
    task: &'a Task,
    pipeline: &'a Pipeline,
    /// Only `drop` takes it, to give it back to the pipeline.
    processor: Option<TextProcessor<'static>>,
    /// For the tasks that print cohorts.
    writer: Option<Box<dyn Writer>>,
    generator: Option<StreamGenerator<'a>>,
}

impl Drop for Runner<'_> {
    fn drop(&mut self) {
        if let Some(processor) = self.processor.take().filter(|_| !std::thread::panicking()) {
            self.pipeline.return_processor(processor);
        }
    }
}

fn writer_for(task: &Task, pipeline: &Pipeline) -> Result<Option<Box<dyn Writer>>, Error> {
    Ok(Some(match task {
        Task::Tokenize => Box::new(TokenLines),
        Task::Analyze { style, .. } => style.writer(pipeline.model(), pipeline.options().segmenter),
        Task::Stem => Box::new(StemWriter::default()),
        Task::StopWords { replacement, .. } => Box::new(StopWordWriter { replacement: replacement.clone() }),
        Task::Terms(TermOptions { classes, counts, .. }) => {
            let filter = TermFilter::new(classes.iter().map(String::as_str), pipeline.model().conventions()?.casing);
            match counts {
                Some(counts) => Box::new(TermCounter::new(filter, counts.clone())),
                None => Box::new(TermLines(filter)),
            }
        }
        Task::Generate(_) | Task::Find(_) | Task::Rewrite | Task::Coverage(_) => return Ok(None),
    }))
}

impl<'a> Runner<'a> {
    pub fn new(task: &'a Task, pipeline: &'a Pipeline) -> Result<Self, Error> {
        let generator = match *task {
            Task::Generate(formless) => Some(StreamGenerator::new(pipeline.model(), formless)),
            _ => None,
        };
        Ok(Runner {
            task,
            pipeline,
            writer: writer_for(task, pipeline)?,
            generator,
            processor: Some(pipeline.borrow_processor()?),
        })
    }

    pub fn run(&mut self, text: &str, origin: Origin, output: &mut Output) -> Result<(), Error> {
        let Some(processor) = &mut self.processor else { return Ok(()) };
        let bytes = &mut output.printed.bytes;
        match (self.task, &mut self.writer, &mut self.generator) {
            (Task::Analyze { is_tokenized: true, .. }, Some(writer), _) => {
                analyze_tokens(processor, &mut **writer, text, origin, output)
            }
            (task, Some(writer), _) if task.prints_stream() => {
                let plain = Plain::of(text);
                let passage = processor.scratch.run(&plain.text, Detail::Tags)?;
                writer.write(passage, &Origin { superblanks: &plain.superblanks, ..origin }, &mut output.printed);
                Ok(())
            }
            (task, Some(writer), _) => {
                let scratch = &mut processor.scratch;
                let passage = match task {
                    Task::Tokenize => scratch.run(text, Detail::Tokens)?,
                    Task::Stem => scratch.run(text, Detail::Lemmas)?,
                    Task::StopWords { list, .. } => scratch.run_for_stop_phrases(text, list)?,
                    Task::Terms(TermOptions { stop_list, is_for_search: true, .. }) => {
                        scratch.run_for_keys(text, stop_list.as_ref())?
                    }
                    Task::Terms(TermOptions { stop_list, classes, .. }) => {
                        let detail = if classes.is_empty() { Detail::Lemmas } else { Detail::Tags };
                        scratch.run_for_terms(text, stop_list.as_ref(), detail)?
                    }
                    _ => scratch.run(text, Detail::Tags)?,
                };
                writer.write(passage, &origin, &mut output.printed);
                Ok(())
            }
            (_, _, Some(generator)) => generator.generate(text, bytes),
            (Task::Find(options), ..) => find(processor, options, text, origin, bytes),
            (Task::Coverage(coverage), ..) => processor.scan(text, Detail::Lemmas).map(|tokens| coverage.add(tokens)),
            _ => rewrite(processor, text, origin, output),
        }
    }

    /// The same for text within markup.
    pub fn run_on_extract(&mut self, extract: &Extract, origin: Origin, output: &mut Output) -> Result<(), Error> {
        let Some(processor) = &mut self.processor else { return Ok(()) };
        let edits = match self.task {
            Task::Stem => stems(processor, &extract.text)?,
            Task::StopWords { list, replacement } => {
                stop_phrases(processor, &extract.text, list, replacement.as_deref())?
            }
            Task::Rewrite => rewritings(processor, extract)?,
            _ => return self.run(&extract.text, Origin { places: Some(extract.places()), ..origin }, output),
        };
        write_edited(extract, &edits, &mut output.printed.bytes);
        Ok(())
    }
}

fn analyze_tokens(
    processor: &mut TextProcessor,
    writer: &mut dyn Writer,
    mut rest: &str,
    mut origin: Origin,
    output: &mut Output,
) -> Result<(), Error> {
    let mut ranges = Vec::new();
    origin.is_tokenized = true;
    while !rest.is_empty() {
        let text;
        (text, rest) = rest.split_at(first_sentence(rest, &mut ranges));
        writer.write(
            processor.scratch.run_on_tokens(text, &ranges, false, Detail::Tags)?,
            &origin,
            &mut output.printed,
        );
        origin.offset += text.len();
        if let Label::Line = origin.label {
            origin.line += line_count(text.as_bytes());
        }
    }
    Ok(())
}

fn find(
    processor: &mut TextProcessor,
    options: &FindOptions,
    text: &str,
    origin: Origin,
    output: &mut Vec<u8>,
) -> Result<(), Error> {
    let mut found = match &options.lemma {
        Some(lemma) => processor.find_lemma(text, lemma)?,
        None => processor.find(text, options.whole_words)?,
    };
    found.dedup();
    let mut line = origin.line;
    let mut counted = 0;
    for range in found {
        let start = origin.place_of(range.clone()).start;
        line += line_count(&origin.source(text).as_bytes()[counted..start]);
        counted = start;
        if options.shows_file {
            let _ = write!(output, "{}:", origin.file);
        }
        if options.shows_line {
            let _ = write!(output, "{line}:");
        }
        let _ = writeln!(output, "{}", &text[range]);
    }
    Ok(())
}

fn rewrite(processor: &mut TextProcessor, text: &str, origin: Origin, output: &mut Output) -> Result<(), Error> {
    let mut copied = 0;
    for (line, number) in lines(text).zip(origin.line..) {
        let start = offset_in(text, line);
        if let Some(rewritten) = processor.rewrite(line)? {
            output.printed.bytes.extend(text[copied..start].bytes().chain(rewritten.bytes()));
            copied = start + line.len();
        } else if !line.is_empty() {
            output
                .problems
                .push(Problem::note(number, "the model has no answer for this line, so it is left as it is"));
        }
    }
    output.printed.bytes.extend(text[copied..].bytes());
    Ok(())
}
