//! Generates from an Apertium stream: each `^analysis$` gives way to its forms, and all else passes through.

use super::memo::Memo;
use super::superblanks::superblank_length;
use crate::text::write::apertium::escaped;
use crate::{Error, Model, UnitGenerator};

/// What is printed for a unit that has no form.
#[derive(Clone, Copy, PartialEq)]
pub enum Formless {
    MarkedLemma,
    Lemma,
    MarkedAnalysis,
}

pub struct StreamGenerator<'m> {
    formless: Formless,
    generator: UnitGenerator<'m>,
    printed: Memo,
}

impl<'m> StreamGenerator<'m> {
    pub fn new(model: &'m Model, formless: Formless) -> Self {
        StreamGenerator { formless, generator: model.unit_generator(), printed: Memo::default() }
    }

    pub fn generate(&mut self, mut rest: &str, output: &mut Vec<u8>) -> Result<(), Error> {
        while let Some(at) = first_unescaped(rest, b"^[") {
            output.extend_from_slice(&rest.as_bytes()[..at]);
            rest = &rest[at..];
            let length = if rest.starts_with('[') {
                superblank_length(rest)
            } else {
                first_unescaped(rest, b"$").map(|end| end + 1)
            };
            let Some(length) = length else { break };
            match rest[..length].strip_prefix('^') {
                Some(unit) => self.write_unit(&unit[..unit.len() - 1], output)?,
                None => output.extend_from_slice(&rest.as_bytes()[..length]),
            }
            rest = &rest[length..];
        }
        output.extend_from_slice(rest.as_bytes());
        Ok(())
    }

    fn write_unit(&mut self, unit: &str, output: &mut Vec<u8>) -> Result<(), Error> {
        if let Some(printed) = self.printed.get(unit) {
            output.extend_from_slice(printed);
            return Ok(());
        }
        let start = output.len();
        let tags = first_unescaped(unit, b"<").filter(|_| self.formless != Formless::MarkedAnalysis);
        let lemma = unescaped(&unit[..tags.unwrap_or(unit.len())]);
        let has_marks = self.formless != Formless::Lemma;
        // Earlier stages mark the words that they did not know, and `=` one that is to be checked.
        if unit.starts_with(['*', '%']) {
            escaped(&unescaped(&unit[usize::from(!has_marks)..]), output);
        } else if unit.starts_with('@') || unit.is_empty() {
            escaped(lemma.strip_prefix('@').filter(|_| !has_marks).unwrap_or(&lemma), output);
        } else {
            output.extend(unit.starts_with('=').then_some(b'='));
            let forms = self.generator.forms(&unescaped(unit.strip_prefix('=').unwrap_or(unit)))?;
            if forms.is_empty() {
                output.extend(has_marks.then_some(b'#'));
                escaped(&lemma, output);
            }
            for (index, form) in forms.iter().enumerate() {
                output.extend((index > 0).then_some(b'/'));
                escaped(form, output);
            }
        }
        self.printed.insert(unit, &output[start..]);
        Ok(())
    }
}

fn first_unescaped(text: &str, marks: &[u8]) -> Option<usize> {
    let mut is_escaped = false;
    text.bytes().position(|byte| {
        let is_mark = !is_escaped && marks.contains(&byte);
        is_escaped = !is_escaped && byte == b'\\';
        is_mark
    })
}

fn unescaped(text: &str) -> String {
    let mut letters = text.chars();
    std::iter::from_fn(|| letters.next().and_then(|letter| if letter == '\\' { letters.next() } else { Some(letter) }))
        .collect()
}
