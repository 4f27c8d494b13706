//! The cohorts of Constraint Grammar: a line for the word, and one for each reading. As in cg-conv's output, nothing
//! is escaped: vislcg3 takes the outermost quotes.

use std::io::Write;

use super::tag_texts::Tagged;
use super::writer::{Origin, Printed, Writer};
use crate::Reading;
use crate::text::cohort::{Cohort, Passage};
use crate::text::words::split_members;

/// The tag of a word that the model lacks.
pub const UNKNOWN: &str = "?";

#[derive(Clone, Copy, Default)]
pub struct CohortStyle {
    /// Whether the earlier members of a compound stand below the last, indented.
    pub has_subreadings: bool,
    pub has_weights: bool,
}

pub fn word(word: &str, output: &mut Vec<u8>) {
    for part in ["\"<", word, ">\"\n"] {
        output.extend_from_slice(part.as_bytes());
    }
}

impl CohortStyle {
    pub fn reading<'a>(self, lemma: &str, tags: impl Iterator<Item = &'a str>, weight: f32, output: &mut Vec<u8>) {
        for part in ["\t\"", lemma, "\""] {
            output.extend_from_slice(part.as_bytes());
        }
        for tag in tags.filter(|tag| !tag.is_empty()) {
            output.push(b' ');
            output.extend(tag.bytes());
        }
        if self.has_weights {
            let _ = write!(output, " <W:{weight:.6}>");
        }
        output.push(b'\n');
    }

    pub fn members(self, members: &[Reading], weight: f32, output: &mut Vec<u8>) {
        for (depth, member) in members.iter().rev().enumerate() {
            output.extend(std::iter::repeat_n(b'\t', depth));
            self.reading(
                &member.lemma,
                [&member.pos].into_iter().chain(&member.features).map(String::as_str),
                weight,
                output,
            );
        }
    }
}

pub struct CohortWriter {
    style: CohortStyle,
    most_readings: usize,
}

impl CohortWriter {
    pub fn new(style: CohortStyle, most_readings: usize) -> CohortWriter {
        CohortWriter { style, most_readings }
    }

    fn write_reading(&self, passage: Passage, cohort: &Cohort, place: usize, output: &mut Vec<u8>) {
        let (row, form) = (passage.row(cohort), passage.form(cohort));
        let reading = &row.readings[place];
        if self.style.has_subreadings {
            let analysis = passage.analysis(cohort, place);
            let members = split_members(&analysis, form, &passage.table.tag_symbols);
            if members.len() > 1 {
                return self.style.members(
                    &Vec::from_iter(members.into_iter().map(Reading::of)),
                    reading.weight,
                    output,
                );
            }
        }
        let Tagged { tags, is_unknown } = Tagged::of(passage.table, row, reading);
        let pos = if is_unknown { UNKNOWN } else { &tags.pos };
        self.style.reading(
            &row.lemma(place, form),
            [pos].into_iter().chain(tags.features.split('|')),
            reading.weight,
            output,
        );
    }
}

impl Writer for CohortWriter {
    fn write(&mut self, passage: Passage, origin: &Origin, output: &mut Printed) {
        let bytes = &mut output.bytes;
        origin.by_sentence(passage, |sentence, id| {
            if let Some(id) = id {
                let _ = writeln!(bytes, "# id = {}", id.text);
            }
            for cohort in sentence {
                word(passage.form(cohort), bytes);
                for place in cohort.chosen_first(passage.row(cohort)).take(self.most_readings) {
                    self.write_reading(passage, cohort, place, bytes);
                }
            }
            bytes.push(b'\n');
        });
    }
}
