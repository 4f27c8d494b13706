//! The ways to print a word with its answers.

use std::io::Write;

use super::{escape, reading};
use crate::Answers;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum AnswerFormat {
    /// As flookup prints
    Xerox,
    /// As hfst-lookup prints
    Hfst,
    /// Input, output and weight, with tabs between them
    Tsv,
    /// A JSON object for each word
    Jsonl,
    /// Constraint Grammar cohorts
    Cg,
    /// An Apertium stream
    Apertium,
}

#[derive(Clone)]
pub struct AnswerStyle {
    pub format: AnswerFormat,
    /// The last three are flookup's options, for the `xerox` format.
    pub echoes_input: bool,
    pub separator: String,
    pub word_separator: String,
}

#[inline]
fn put(output: &mut Vec<u8>, parts: &[&[u8]]) {
    parts.iter().for_each(|part| output.extend_from_slice(part));
}

impl AnswerStyle {
    #[inline]
    pub fn write(&self, word: &str, answers: &Answers, output: &mut Vec<u8>) {
        match self.format {
            AnswerFormat::Xerox => self.xerox(word.as_bytes(), answers, output),
            AnswerFormat::Hfst => hfst(word.as_bytes(), answers, output),
            AnswerFormat::Tsv => tsv(word.as_bytes(), answers, output),
            AnswerFormat::Jsonl => jsonl(word, answers, output),
            AnswerFormat::Cg => cg(word, answers.iter().map(|answer| answer.output), output),
            AnswerFormat::Apertium => {
                apertium(word, answers.iter().map(|answer| answer.output), output);
                output.push(b'\n');
            }
        }
    }

    #[inline]
    fn xerox(&self, word: &[u8], answers: &Answers, output: &mut Vec<u8>) {
        let put_short = |text: &str, output: &mut Vec<u8>| match text.as_bytes() {
            &[byte] => output.push(byte),
            longer => output.extend_from_slice(longer),
        };
        let mut line = |answer: &[u8]| {
            if self.echoes_input {
                output.extend_from_slice(word);
                put_short(&self.separator, output);
            }
            output.extend_from_slice(answer);
            output.push(b'\n');
        };
        if answers.is_empty() {
            line(b"+?");
        }
        answers.raw().for_each(|(answer, _)| line(answer));
        put_short(&self.word_separator, output);
    }
}

fn hfst(word: &[u8], answers: &Answers, output: &mut Vec<u8>) {
    if answers.is_empty() {
        put(output, &[word, b"\t", word, b"+?\tinf\n"]);
    }
    for (answer, weight) in answers.raw() {
        put(output, &[word, b"\t", answer, b"\t"]);
        let _ = if weight == 0.0 { output.write_all(b"0.000000\n") } else { writeln!(output, "{weight:.6}") };
    }
    output.push(b'\n');
}

fn tsv(word: &[u8], answers: &Answers, output: &mut Vec<u8>) {
    if answers.is_empty() {
        put(output, &[word, b"\t+?\n"]);
    }
    for (answer, weight) in answers.raw() {
        put(output, &[word, b"\t", answer, b"\t"]);
        let _ = if weight == 0.0 { output.write_all(b"0\n") } else { writeln!(output, "{weight}") };
    }
}

fn jsonl(word: &str, answers: &Answers, output: &mut Vec<u8>) {
    output.extend(b"{\"input\":");
    escape::json(word, output);
    output.extend(b",\"answers\":[");
    for (index, answer) in answers.iter().enumerate() {
        put(output, &[if index > 0 { b"," } else { b"" }, b"{\"output\":"]);
        escape::json(answer.output, output);
        output.extend(b",\"weight\":");
        escape::json_number(answer.weight, output);
        output.push(b'}');
    }
    put(output, &[b"],\"cut\":", if answers.is_cut() { b"true" } else { b"false" }, b"}\n"]);
}

pub fn cg_reading<'a>(lemma: &str, tags: impl Iterator<Item = &'a str>, output: &mut Vec<u8>) {
    output.extend(b"\t\"");
    escape::cg(lemma, output);
    output.push(b'"');
    tags.filter(|tag| !tag.is_empty()).for_each(|tag| put(output, &[b" ", tag.as_bytes()]));
    output.push(b'\n');
}

pub fn cg_form(word: &str, output: &mut Vec<u8>) {
    output.extend(b"\"<");
    escape::cg(word, output);
    output.extend(b">\"\n");
}

fn cg<'a>(word: &str, analyses: impl ExactSizeIterator<Item = &'a str>, output: &mut Vec<u8>) {
    cg_form(word, output);
    if analyses.len() == 0 {
        cg_reading(word, ["?"].into_iter(), output);
    }
    for parts in analyses.map(|analysis| reading::split(analysis, |_| false)) {
        cg_reading(&parts.lemma, [parts.class].into_iter().chain(parts.features), output);
    }
}

pub fn apertium<'a>(word: &str, analyses: impl Iterator<Item = &'a str>, output: &mut Vec<u8>) {
    output.push(b'^');
    escape::apertium(word, output);
    let without_analyses = output.len();
    for analysis in analyses {
        output.push(b'/');
        escape::apertium_analysis(analysis, output);
    }
    if output.len() == without_analyses {
        output.extend(b"/*");
        escape::apertium(word, output);
    }
    output.push(b'$');
}
