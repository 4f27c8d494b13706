//! What each text command does with one stretch of text.

use std::io::Write;
use std::sync::Arc;

use super::apertium;
use super::coverage::Coverage;
use super::format::{TokenFormat, TokenPrinter};
use super::lines::{line_count, lines, offset_in, whole_lines};
use super::problem::Problem;
use super::stream::Output;
use crate::{Detail, Error, StopList, TextProcessor};

/// A sentence longer than this is cut at a space, so that memory stays flat.
const LONGEST_STRETCH: usize = 1 << 20;

pub enum Task {
    Tokenize,
    Analyze { format: TokenFormat, shows_all: bool, is_tokenized: bool },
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
}

impl Task {
    /// Whether the output is the input with changes, so that a record's other fields belong in it.
    pub fn edits(&self) -> bool {
        matches!(self, Task::Stem | Task::StopWords { .. } | Task::Rewrite)
    }

    /// Whether a capitalised word gets the readings of its lower-case form too, as with `lt-proc`.
    pub fn merges_cases(&self) -> bool {
        matches!(self, Task::Analyze { format: TokenFormat::Apertium, .. })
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
            Task::Analyze { format: TokenFormat::Apertium, .. } => outside_superblanks(processor, bytes),
            Task::Rewrite | Task::Find(FindOptions { lemma: None, .. }) => last_break(|_| true),
            _ => processor.settled_length(bytes),
        };
        if whole == 0 && bytes.len() >= LONGEST_STRETCH { emergency_cut(bytes) } else { whole }
    }

    pub fn run(
        &self,
        processor: &mut TextProcessor,
        text: &str,
        origin: Origin,
        output: &mut Output,
    ) -> Result<(), Error> {
        let bytes = &mut output.bytes;
        match self {
            Task::Tokenize => {
                for token in processor.scan(text, Detail::Tokens)? {
                    bytes.extend_from_slice(token.text().as_bytes());
                    bytes.extend_from_slice(if token.ends_sentence() { b"\n\n" } else { b"\n" });
                }
            }
            Task::Analyze { format: TokenFormat::Apertium, is_tokenized: false, .. } => {
                apertium::analyze(processor, text, bytes)?;
            }
            &Task::Analyze { format, shows_all, is_tokenized: false } => {
                let printer = TokenPrinter { format, shows_all, text, offset: origin.offset };
                printer.write(processor.scan(text, Detail::Tags)?, bytes);
            }
            &Task::Analyze { format, shows_all, is_tokenized: true } => {
                analyze_tokens(processor, TokenPrinter { format, shows_all, text, offset: origin.offset }, bytes)?;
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

/// A token on each line, and an empty line after a sentence.
fn analyze_tokens(processor: &mut TextProcessor, printer: TokenPrinter, output: &mut Vec<u8>) -> Result<(), Error> {
    let mut rest = printer.text;
    while !rest.is_empty() {
        let offset = printer.offset + offset_in(printer.text, rest);
        let mut tokens = Vec::new();
        let mut length = rest.len();
        for line in lines(rest) {
            // Further columns, as in a treebank, are not part of the token.
            let token = line.trim_ascii().split('\t').next().unwrap_or_default();
            if !token.is_empty() {
                let start = offset_in(rest, token);
                tokens.push(start..start + token.len());
            } else if !tokens.is_empty() {
                length = offset_in(rest, line);
                break;
            }
        }
        let text;
        (text, rest) = rest.split_at(length);
        TokenPrinter { text, offset, ..printer }.write(processor.scan_sentence(text, &tokens)?, output);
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
