//! Analyses an Apertium stream: `[…]` is formatting that passes through, and a backslash protects the next character.

use std::ops::Range;

use super::format::apertium::{escaped, unit};
use super::memo::Memo;
use crate::{Detail, Error, Model, Spacing, TextProcessor, TokenRef, UnitCutter};

#[derive(Clone, Copy)]
pub struct StreamOptions {
    /// Whether lemmas keep the letter case that the model has.
    pub dictionary_case: bool,
    /// Only so many analyses of a unit are printed, and only those of so many weights, lightest first.
    pub most_analyses: usize,
    pub most_weights: usize,
}

pub struct StreamAnalyzer<'m> {
    cutter: UnitCutter<'m>,
    /// Whether the model's own tokens and guesses are used, instead of the cutter's units.
    has_text_rules: bool,
    printed: Memo,
}

/// A stretch of a stream without its escapes, and with a space in the place of each superblank.
#[derive(Default)]
struct Plain<'a> {
    text: String,
    /// Where each space stands, and what it stands for.
    superblanks: Vec<(usize, &'a str)>,
    /// How much of the two has been written.
    copied: usize,
    copied_superblanks: usize,
}

impl<'a> Plain<'a> {
    fn of(mut rest: &'a str) -> Plain<'a> {
        let mut plain = Plain::default();
        let mut may_have_superblank = true;
        while let Some(at) = memchr::memchr2(b'\\', b'[', rest.as_bytes()) {
            plain.text.push_str(&rest[..at]);
            rest = &rest[at..];
            if may_have_superblank && rest.starts_with('[') {
                if let Some(length) = superblank_length(rest) {
                    plain.superblanks.push((plain.text.len(), &rest[..length]));
                    plain.text.push(' ');
                    rest = &rest[length..];
                    continue;
                }
                // If this bracket is never closed, no later one is.
                may_have_superblank = false;
            }
            let mut letters = rest.strip_prefix('\\').filter(|after| !after.is_empty()).unwrap_or(rest).chars();
            plain.text.extend(letters.next());
            rest = letters.as_str();
        }
        plain.text.push_str(rest);
        plain
    }

    fn next_superblank_before(&mut self, end: usize) -> Option<(usize, &'a str)> {
        let superblank = self.superblanks.get(self.copied_superblanks).copied().filter(|&(at, _)| at < end)?;
        self.copied_superblanks += 1;
        Some(superblank)
    }

    fn write_blank_until(&mut self, end: usize, output: &mut Vec<u8>) {
        while let Some((at, superblank)) = self.next_superblank_before(end) {
            escaped(&self.text[self.copied..at], output);
            output.extend_from_slice(superblank.as_bytes());
            self.copied = at + 1;
        }
        escaped(&self.text[self.copied..end], output);
        self.copied = end;
    }

    /// The superblanks within a unit come after it.
    fn pass_over(&mut self, unit: Range<usize>, output: &mut Vec<u8>) {
        while let Some((_, superblank)) = self.next_superblank_before(unit.end) {
            output.extend_from_slice(superblank.as_bytes());
        }
        self.copied = unit.end;
    }
}

impl<'m> StreamAnalyzer<'m> {
    pub fn new(model: &'m Model, options: StreamOptions) -> Result<Self, Error> {
        let cutter = model.unit_cutter()?;
        let cutter = if options.dictionary_case { cutter.in_dictionary_case() } else { cutter };
        let cutter = cutter.keeping_best(options.most_analyses, options.most_weights);
        Ok(StreamAnalyzer { cutter, has_text_rules: model.has_text_rules(), printed: Memo::default() })
    }

    pub fn analyze(&mut self, processor: &mut TextProcessor, stream: &str, output: &mut Vec<u8>) -> Result<(), Error> {
        let mut plain = Plain::of(stream);
        if self.has_text_rules {
            self.write_tokens(processor.scan(&plain.text.clone(), Detail::Tags)?, &mut plain, output);
        } else {
            self.write_units(&mut plain, output)?;
        }
        plain.write_blank_until(plain.text.len(), output);
        Ok(())
    }

    fn write_units(&mut self, plain: &mut Plain, output: &mut Vec<u8>) -> Result<(), Error> {
        while let Some(found) = self.cutter.next_unit(&plain.text, plain.copied)? {
            plain.write_blank_until(found.range.start, output);
            let form = &plain.text[found.range.clone()];
            if found.spacing == Spacing::Before {
                output.push(b' ');
            }
            if !found.is_known {
                unit(form, std::iter::empty(), output);
            } else if let Some(printed) = self.printed.find(&self.printed.key_in(&plain.text, form)) {
                output.extend_from_slice(printed);
            } else {
                let start = output.len();
                unit(form, self.cutter.analyses(form)?.iter().map(String::as_str), output);
                self.printed.insert(form, &output[start..]);
            }
            plain.pass_over(found.range, output);
            if found.spacing == Spacing::After {
                output.push(b' ');
            }
        }
        Ok(())
    }

    /// Every reading is printed, and unknown punctuation is left as a blank.
    fn write_tokens<'a>(&self, tokens: impl Iterator<Item = TokenRef<'a>>, plain: &mut Plain, output: &mut Vec<u8>) {
        for token in tokens.filter(|token| token.is_word() || token.is_known() || token.is_guessed()) {
            // The later words of a multiword token have the range of the first.
            match token.range().start {
                start if start < plain.copied => output.push(b' '),
                start => plain.write_blank_until(start, output),
            }
            let mut analyses: Vec<String> = Vec::new();
            for reading in token.readings() {
                let analysis = self.cutter.in_case_of(token.word(), &reading.analysis());
                if !analysis.is_empty() && !analyses.contains(&analysis) {
                    analyses.push(analysis);
                }
            }
            unit(token.word(), analyses.iter().map(String::as_str), output);
            plain.pass_over(token.range(), output);
        }
    }

    /// For a sentence whose tokens are already cut.
    pub fn write_ready<'a>(&self, text: &str, tokens: impl Iterator<Item = TokenRef<'a>>, output: &mut Vec<u8>) {
        let mut plain = Plain { text: text.to_owned(), ..Plain::default() };
        self.write_tokens(tokens, &mut plain, output);
        plain.write_blank_until(text.len(), output);
    }
}

/// The length of the `[…]`, or of the wordbound `[[…]]`, that `text` begins with.
pub fn superblank_length(text: &str) -> Option<usize> {
    let closer = if text.starts_with("[[") { "]]" } else { "]" };
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate() {
        if byte == b']' && !is_escaped && text[at..].starts_with(closer) {
            return Some(at + closer.len());
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    None
}

/// Where the superblank begins in which `bytes` end, if they do.
pub fn open_superblank(bytes: &[u8]) -> Option<usize> {
    let mut brackets = memchr::memchr2_iter(b'[', b']', bytes).rev().filter(|&at| !bytes[..at].ends_with(b"\\"));
    brackets.next().filter(|&at| bytes[at] == b'[')
}
