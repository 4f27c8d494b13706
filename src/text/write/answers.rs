//! The ways to print a word with its answers.

use std::io::Write;

use super::cg::{self, CohortStyle};
use super::{apertium, json};
use crate::text::words::{TagSymbols, split, split_members};
use crate::{Answer, Answers, Model, Reading};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnswerFormat {
    Xerox,
    Hfst,
    /// As `hfst-optimized-lookup` prints, without weights and with them.
    Optimized,
    WeightedOptimized,
    Tsv,
    Jsonl,
    Cg,
    Apertium,
}

impl AnswerFormat {
    /// Each with its name, and what it is.
    pub const ALL: &[(AnswerFormat, &str, &str)] = &[
        (AnswerFormat::Xerox, "xerox", "As flookup prints"),
        (AnswerFormat::Hfst, "hfst", "As hfst-lookup prints"),
        (AnswerFormat::Tsv, "tsv", "Input, output and weight, with tabs between them"),
        (AnswerFormat::Jsonl, "jsonl", "A JSON object for each word"),
        (AnswerFormat::Cg, "cg", "Constraint Grammar cohorts"),
        (AnswerFormat::Apertium, "apertium", "An Apertium stream"),
    ];
}

#[derive(Clone)]
pub struct AnswerStyle {
    pub format: AnswerFormat,
    pub cohorts: CohortStyle,
    /// In HFST's formats, how much heavier than the lightest an answer may be.
    pub beam: f32,
    /// The last three are flookup's options, for the `xerox` format.
    pub echoes_input: bool,
    pub separator: String,
    pub word_separator: String,
}

pub struct AnswerPrinter<'a> {
    style: &'a AnswerStyle,
    /// For the format that takes analyses apart.
    tag_symbols: TagSymbols,
}

impl<'a> AnswerPrinter<'a> {
    pub fn new(style: &'a AnswerStyle, model: &Model) -> Self {
        AnswerPrinter {
            style,
            tag_symbols: TagSymbols::new(model.symbols().filter(|_| style.format == AnswerFormat::Cg)),
        }
    }

    #[inline]
    pub fn write(&self, word: &str, answers: &Answers, output: &mut Vec<u8>) {
        match self.style.format {
            AnswerFormat::Xerox => self.style.xerox(word.as_bytes(), answers, output),
            AnswerFormat::Hfst => self.style.hfst(word.as_bytes(), answers, output),
            AnswerFormat::Optimized | AnswerFormat::WeightedOptimized => {
                self.style.optimized(word.as_bytes(), answers, output)
            }
            AnswerFormat::Tsv => tsv(word.as_bytes(), answers, output),
            AnswerFormat::Jsonl => jsonl(word, answers, output),
            AnswerFormat::Cg => self.cohort(word, answers, output),
            AnswerFormat::Apertium => {
                apertium::unit(word, answers.iter().map(|answer| answer.output), output);
                output.push(b'\n');
            }
        }
    }

    fn cohort(&self, word: &str, answers: &Answers, output: &mut Vec<u8>) {
        cg::word(word, output);
        if answers.is_empty() {
            CohortStyle::default().reading(word, [cg::UNKNOWN].into_iter(), 0.0, output);
        }
        let style = self.style.cohorts;
        for Answer { output: analysis, weight, .. } in answers.iter() {
            let members = match style.has_subreadings {
                true => split_members(analysis, word, &self.tag_symbols),
                false => vec![split(analysis, word, &self.tag_symbols)],
            };
            style.members(&Vec::from_iter(members.into_iter().map(Reading::of)), weight, output);
        }
    }
}

#[inline]
fn put(output: &mut Vec<u8>, parts: &[&[u8]]) {
    parts.iter().for_each(|part| output.extend_from_slice(part));
}

impl AnswerStyle {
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
        answers.iter_bytes().for_each(|(answer, _)| line(answer));
        put_short(&self.word_separator, output);
    }

    fn within_beam<'a>(&self, answers: &'a Answers) -> impl Iterator<Item = (&'a [u8], f32)> {
        let heaviest = answers.iter_bytes().next().map_or(0.0, |(_, lightest)| lightest + self.beam);
        answers.iter_bytes().take_while(move |&(_, weight)| weight <= heaviest)
    }

    fn hfst(&self, word: &[u8], answers: &Answers, output: &mut Vec<u8>) {
        if answers.is_empty() {
            put(output, &[word, b"\t", word, b"+?\tinf\n"]);
        }
        for (answer, weight) in self.within_beam(answers) {
            put(output, &[word, b"\t", answer, b"\t"]);
            let _ = if weight == 0.0 { output.write_all(b"0.000000\n") } else { writeln!(output, "{weight:.6}") };
        }
        output.push(b'\n');
    }

    fn optimized(&self, word: &[u8], answers: &Answers, output: &mut Vec<u8>) {
        if answers.is_empty() {
            put(output, &[word, b"\t", word, b"\t+?\n\n\n"]);
        }
        for (answer, weight) in self.within_beam(answers) {
            put(output, &[word, b"\t", answer]);
            if self.format == AnswerFormat::WeightedOptimized {
                let _ = write!(output, "\t{weight}");
            }
            output.push(b'\n');
        }
        output.push(b'\n');
    }
}

fn tsv(word: &[u8], answers: &Answers, output: &mut Vec<u8>) {
    if answers.is_empty() {
        put(output, &[word, b"\t+?\n"]);
    }
    for (answer, weight) in answers.iter_bytes() {
        put(output, &[word, b"\t", answer, b"\t"]);
        let _ = if weight == 0.0 { output.write_all(b"0\n") } else { writeln!(output, "{weight}") };
    }
}

fn jsonl(word: &str, answers: &Answers, output: &mut Vec<u8>) {
    output.extend(b"{\"input\":");
    json::string(word, output);
    output.extend(b",\"answers\":[");
    for (index, answer) in answers.iter().enumerate() {
        put(output, &[if index > 0 { b"," } else { b"" }, b"{\"output\":"]);
        json::string(answer.output, output);
        output.extend(b",\"weight\":");
        json::number(answer.weight, output);
        output.push(b'}');
    }
    put(output, &[b"],\"cut\":", if answers.is_cut() { b"true" } else { b"false" }, b"}\n"]);
}
