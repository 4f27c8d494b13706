//! What each text command does with one stretch of text.

use std::io::Write;
use std::sync::Arc;

use super::apertium::{self, StreamAnalyzer, StreamOptions};
use super::coverage::Coverage;
use super::format::{Label, TokenFormat, TokenPrinter, TokenStyle};
use super::generation::{Formless, StreamGenerator};
use super::lines::{line_count, lines, offset_in, whole_lines};
use super::problem::Problem;
use super::ready_tokens;
use super::records::Id;
use super::stream::Output;
use super::terms::TermOptions;
use crate::{Detail, Error, Model, StopList, TextProcessor};

/// A sentence longer than this is cut at a space, so that memory stays flat.
const LONGEST_STRETCH: usize = 1 << 20;

pub enum Task {
    Tokenize,
    Analyze { style: TokenStyle, is_tokenized: bool, stream: StreamOptions },
    Generate(Formless),
    Terms(TermOptions),
    Stem,
    StopWords { list: StopList, replacement: Option<String> },
    Find(FindOptions),
    Rewrite,
    Coverage(Arc<Coverage>),
}

pub struct FindOptions {
    /// Without one, the model's surface language is sought.
    pub lemma: Option<String>,
    pub whole_words: bool,
    pub shows_file: bool,
    pub shows_line: bool,
}

/// Where a stretch stands.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub file: &'a str,
    pub line: usize,
    pub offset: usize,
    /// Whether it is one field of a record, and not a stretch of plain text.
    pub is_record: bool,
    pub id: Option<&'a Id>,
    /// Whether plain text goes by the numbers of its lines.
    pub numbers_lines: bool,
}

impl<'a> Origin<'a> {
    fn label(self) -> Label<'a> {
        match self.id {
            Some(id) => Label::Record(id),
            None if self.numbers_lines => Label::Line(self.file, self.line),
            None => Label::Nothing,
        }
    }
}

/// What one thread works with.
pub struct Tools<'m> {
    processor: TextProcessor<'m>,
    apertium: Option<StreamAnalyzer<'m>>,
    generator: Option<StreamGenerator<'m>>,
}

impl<'m> Tools<'m> {
    pub fn new(model: &'m Model, processor: TextProcessor<'m>, task: &Task) -> Result<Self, Error> {
        Ok(Tools {
            processor,
            generator: if let Task::Generate(formless) = *task {
                Some(StreamGenerator::new(model, formless))
            } else {
                None
            },
            apertium: task.apertium().map(|options| StreamAnalyzer::new(model, options)).transpose()?,
        })
    }
}

impl Task {
    /// Whether the output is the input with changes, so that a record's other fields belong in it.
    pub fn edits(&self) -> bool {
        matches!(self, Task::Stem | Task::StopWords { .. } | Task::Rewrite | Task::Generate(_))
    }

    /// `None` unless the output is an Apertium stream.
    pub fn apertium(&self) -> Option<StreamOptions> {
        match self {
            Task::Analyze { style, stream, .. } if style.format == TokenFormat::Apertium => Some(*stream),
            _ => None,
        }
    }

    pub fn has_a_record_a_line(&self) -> bool {
        matches!(self, Task::Terms(_))
    }

    /// How much of plain text can be worked on without knowing what follows.
    pub fn whole_part(&self, processor: &TextProcessor, bytes: &[u8]) -> usize {
        let last_break = |is_break: fn(&[u8]) -> bool| {
            let mut ends = memchr::memchr2_iter(b'\n', 0, bytes).rev();
            ends.find(|&at| bytes[at] == 0 || is_break(&bytes[..at])).map_or(0, |at| at + 1)
        };
        let whole = match self {
            Task::Analyze { is_tokenized: true, .. } => {
                last_break(|before| before.ends_with(b"\n") || before.ends_with(b"\n\r"))
            }
            _ if self.apertium().is_some() => outside_superblanks(processor, bytes),
            Task::Generate(_) => last_break(|before| apertium::open_superblank(last_lines(before)).is_none()),
            Task::Rewrite | Task::Find(FindOptions { lemma: None, .. }) => last_break(|_| true),
            _ => processor.settled_length(bytes),
        };
        if whole == 0 && bytes.len() >= LONGEST_STRETCH { emergency_cut(bytes) } else { whole }
    }

    pub fn run(&self, tools: &mut Tools, text: &str, origin: Origin, output: &mut Output) -> Result<(), Error> {
        let processor = &mut tools.processor;
        let bytes = &mut output.bytes;
        match self {
            Task::Tokenize => tokenize(processor, text, origin.label(), bytes)?,
            &Task::Analyze { style, is_tokenized: true, .. } => analyze_tokens(tools, style, text, origin, output)?,
            &Task::Analyze { style, .. } => match &mut tools.apertium {
                Some(analyzer) => analyzer.analyze(processor, text, bytes)?,
                None => {
                    let printer = TokenPrinter { style, text, offset: origin.offset, label: origin.label() };
                    printer.write(processor.scan(text, Detail::Tags)?, output);
                }
            },
            Task::Terms(options) if origin.is_record => {
                options.run(processor, text, origin.id.map(|id| &*id.text), bytes)?
            }
            Task::Terms(options) => {
                for (line, number) in lines(text).zip(origin.line..) {
                    let id = origin.numbers_lines.then(|| Id::of_text(format!("{}:{number}", origin.file)).text);
                    options.run(processor, line, id.as_deref(), bytes)?;
                }
            }
            Task::Generate(_) => {
                if let Some(generator) = &mut tools.generator {
                    generator.generate(text, bytes)?;
                }
            }
            Task::Stem => bytes.extend_from_slice(processor.stem(text)?.as_bytes()),
            Task::StopWords { list, replacement } => {
                bytes.extend_from_slice(processor.remove_stop_words(text, list, replacement.as_deref())?.as_bytes());
            }
            Task::Find(options) => find(processor, options, text, origin, bytes)?,
            Task::Coverage(coverage) => coverage.add(processor.scan(text, Detail::Lemmas)?),
            Task::Rewrite => rewrite(processor, text, origin, output)?,
        }
        Ok(())
    }
}

/// After the last line end, sentence, space or character.
fn emergency_cut(bytes: &[u8]) -> usize {
    let after_sentence = || memchr::memmem::rfind(bytes, b". ").map(|at| at + 2);
    let after_space = || memchr::memrchr2(b' ', b'\t', bytes).map(|at| at + 1);
    let before_character = || bytes.iter().rposition(|byte| byte & 0xC0 != 0x80).filter(|&at| at > 0);
    Some(whole_lines(bytes))
        .filter(|&at| at > 0)
        .or_else(after_sentence)
        .or_else(after_space)
        .or_else(before_character)
        .unwrap_or(bytes.len())
}

fn outside_superblanks(processor: &TextProcessor, bytes: &[u8]) -> usize {
    let mut length = processor.settled_length(bytes);
    while !bytes[..length].ends_with(b"\0")
        && let Some(start) = apertium::open_superblank(&bytes[..length])
    {
        length = processor.settled_length(&bytes[..start]);
    }
    length
}

/// No superblank is taken to be longer.
fn last_lines(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.len().saturating_sub(1 << 16)..]
}

fn tokenize(processor: &mut TextProcessor, text: &str, label: Label, output: &mut Vec<u8>) -> Result<(), Error> {
    label.by_sentence(text, processor.scan(text, Detail::Tokens)?, |sentence, id| {
        for token in sentence {
            if let Some(id) = id {
                output.extend(id.text.bytes().chain([b'\t']));
            }
            output.extend_from_slice(token.word().as_bytes());
            output.push(b'\n');
        }
        output.push(b'\n');
    });
    Ok(())
}

fn analyze_tokens(
    tools: &mut Tools,
    style: TokenStyle,
    mut rest: &str,
    mut origin: Origin,
    output: &mut Output,
) -> Result<(), Error> {
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let text;
        (text, rest) = rest.split_at(ready_tokens::first_sentence(rest, &mut ranges));
        let tokens = tools.processor.scan_sentence(text, &ranges)?;
        match &tools.apertium {
            Some(analyzer) => analyzer.write_ready(text, tokens, &mut output.bytes),
            None => TokenPrinter { style, text, offset: origin.offset, label: origin.label() }.write(tokens, output),
        }
        origin.offset += text.len();
        if origin.numbers_lines {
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
    let found = match &options.lemma {
        Some(lemma) => processor.find_lemma(text, lemma)?,
        None => processor.find(text, options.whole_words)?,
    };
    let mut line = origin.line;
    let mut counted = 0;
    for range in found {
        line += line_count(&text.as_bytes()[counted..range.start]);
        counted = range.start;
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
            output.bytes.extend(text[copied..start].bytes().chain(rewritten.bytes()));
            copied = start + line.len();
        } else if !line.is_empty() {
            output
                .problems
                .push(Problem::note(number, "the model has no answer for this line, so it is left as it is"));
        }
    }
    output.bytes.extend(text[copied..].bytes());
    Ok(())
}
