//! What each text command does with one stretch of text.

use std::io::Write;

use super::batch::{line_count, lines, whole_lines};
use super::sentences::{breaks_sentence, is_finished};
use super::token_format::{Analysed, TokenFormat};
use super::tokens::Piece;
use super::{StopList, TextProcessor};
use crate::Error;

/// A sentence longer than this is cut at a space, so that memory stays flat.
const LONGEST_STRETCH: usize = 1 << 20;

pub enum Task {
    Tokenize,
    Analyze { format: TokenFormat, shows_all: bool, is_tokenized: bool },
    Stem,
    StopWords { list: StopList, replacement: Option<String> },
    Find { lemma: Option<String>, whole_words: bool, shows_file: bool, shows_line: bool },
    Rewrite,
    Coverage(std::sync::Arc<super::coverage::Coverage>),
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

    /// How much of plain text can be worked on without knowing what follows.
    pub fn whole_part(&self, bytes: &[u8], by_line: bool) -> usize {
        let is_boundary = |&at: &usize| match self {
            _ if bytes[at] == 0 => true,
            Task::Analyze { is_tokenized: true, .. } => matches!(bytes[..at], [.., b'\n'] | [.., b'\n', b'\r']),
            Task::Analyze { format: TokenFormat::Apertium, .. } if ends_in_superblank(&bytes[..at]) => false,
            Task::Rewrite | Task::Find { lemma: None, .. } => true,
            _ if by_line || is_finished(&bytes[..at]) => true,
            _ => bytes[at..].trim_ascii_start().len() >= 4 && breaks_sentence(&bytes[..at], &bytes[at + 1..]),
        };
        match memchr::memchr2_iter(b'\n', 0, bytes).rev().find(is_boundary) {
            Some(at) => at + 1,
            None if bytes.len() < LONGEST_STRETCH => 0,
            None => emergency_cut(bytes),
        }
    }

    /// Returns the lines that `rewrite` left as they were, counted from 0.
    pub fn run(
        &self,
        processor: &mut TextProcessor,
        text: &str,
        origin: Origin,
        output: &mut Vec<u8>,
    ) -> Result<Vec<usize>, Error> {
        match self {
            Task::Tokenize => {
                processor.cut(text)?;
                for piece in &processor.pieces {
                    output.extend_from_slice(&text.as_bytes()[piece.start..piece.end]);
                    output.extend_from_slice(if piece.ends_sentence { b"\n\n" } else { b"\n" });
                }
            }
            &Task::Analyze { format: TokenFormat::Apertium, is_tokenized: false, .. } => {
                apertium_stream(processor, text, output)?
            }
            &Task::Analyze { format, shows_all, is_tokenized } => {
                if is_tokenized {
                    take_tokens(processor, text)
                } else {
                    processor.cut(text)?
                }
                processor.choose(false)?;
                Analysed { processor, text, offset: origin.offset, shows_all }.write(format, output);
            }
            Task::Stem => output.extend_from_slice(processor.stem(text)?.as_bytes()),
            Task::StopWords { list, replacement } => {
                output.extend_from_slice(processor.remove_stop_words(text, list, replacement.as_deref())?.as_bytes());
            }
            Task::Find { lemma, whole_words, shows_file, shows_line } => {
                let found = if let Some(lemma) = lemma {
                    processor.find_lemma(text, lemma)?
                } else {
                    processor.find(text, *whole_words)?
                };
                let (mut line, mut counted) = (origin.line, 0);
                for range in found {
                    line += line_count(&text.as_bytes()[std::mem::replace(&mut counted, range.start)..range.start]);
                    let _ = if *shows_file { write!(output, "{}:", origin.file) } else { Ok(()) };
                    let _ = if *shows_line { write!(output, "{line}:") } else { Ok(()) };
                    let _ = writeln!(output, "{}", &text[range]);
                }
            }
            Task::Coverage(coverage) => {
                processor.cut(text)?;
                processor.choose(true)?;
                coverage.add(processor);
            }
            Task::Rewrite => return rewrite(processor, text, output),
        }
        Ok(Vec::new())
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

fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// A token on each line, and an empty line after a sentence.
fn take_tokens(processor: &mut TextProcessor, text: &str) {
    processor.forget_if_full();
    processor.pieces.clear();
    // Further columns, as in a treebank, are not part of the token.
    for token in lines(text).map(|line| line.trim_ascii().split('\t').next().unwrap_or_default()).chain([""]) {
        if !token.is_empty() {
            let start = offset_in(text, token);
            processor.pieces.push(Piece::given(start..start + token.len(), processor.vocabulary.word(token)));
        } else if let Some(last) = processor.pieces.last_mut() {
            last.ends_sentence = true;
        }
    }
}

fn rewrite(processor: &mut TextProcessor, text: &str, output: &mut Vec<u8>) -> Result<Vec<usize>, Error> {
    let (mut rejected, mut copied) = (Vec::new(), 0);
    for (number, line) in lines(text).enumerate() {
        match processor.rewrite(line)? {
            Some(rewritten) => {
                output.extend([&text[copied..offset_in(text, line)], rewritten].concat().bytes());
                copied = offset_in(text, line) + line.len();
            }
            None => rejected.extend((!line.is_empty()).then_some(number)),
        }
    }
    output.extend(text[copied..].bytes());
    Ok(rejected)
}

/// The length of the `[…]` that `text` begins with.
fn superblank_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let closes = |letter: char| {
        let closes = letter == ']' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        closes
    };
    text.find(closes).map(|at| at + 1)
}

fn ends_in_superblank(bytes: &[u8]) -> bool {
    let mut brackets = memchr::memchr2_iter(b'[', b']', bytes).rev().filter(|&at| !bytes[..at].ends_with(b"\\"));
    brackets.next().is_some_and(|at| bytes[at] == b'[')
}

/// In an Apertium stream, `[…]` is formatting that passes through, and a backslash protects the next character.
fn apertium_stream(processor: &mut TextProcessor, mut rest: &str, output: &mut Vec<u8>) -> Result<(), Error> {
    let (mut text, mut may_have_superblank) = (String::new(), true);
    loop {
        let at = rest.find(['\\', '[']).unwrap_or(rest.len());
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let superblank = (may_have_superblank && rest.starts_with('[')).then(|| superblank_length(rest)).flatten();
        if superblank.is_none() && !rest.is_empty() {
            may_have_superblank &= !rest.starts_with('[');
            let mut letters = rest.strip_prefix('\\').filter(|after| !after.is_empty()).unwrap_or(rest).chars();
            text.extend(letters.next());
            rest = letters.as_str();
            continue;
        }
        processor.cut(&text)?;
        processor.choose(false)?;
        Analysed { processor, text: &text, offset: 0, shows_all: true }.write(TokenFormat::Apertium, output);
        let Some(length) = superblank else { return Ok(()) };
        output.extend(rest[..length].bytes());
        (rest, text) = (&rest[length..], String::new());
    }
}
