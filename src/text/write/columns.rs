//! Token, lemma, part of speech and features: with tabs between them, or aligned for a terminal.

use std::borrow::Cow;
use std::io::Write;

use unicode_width::UnicodeWidthStr;

use super::blocks::{push_if, push_word};
use super::tag_texts::{TagTexts, Tagged};
use super::writer::{Origin, Printed, Writer};
use crate::text::cohort::{Cohort, Passage};

/// A wider cell does not widen its column.
const MAX_COLUMN_WIDTH: usize = 40;

pub fn or_blank(text: &str) -> &str {
    if text.is_empty() { "_" } else { text }
}

pub struct TsvWriter {
    most_readings: usize,
    tags: TagTexts,
}

impl TsvWriter {
    pub fn new(most_readings: usize) -> TsvWriter {
        TsvWriter { most_readings, tags: TagTexts::default() }
    }

    #[inline(always)]
    fn write_reading(&mut self, passage: Passage, cohort: &Cohort, place: usize, output: &mut Vec<u8>) {
        let row = passage.row(cohort);
        let reading = &row.readings[place];
        push_word(passage.onward(cohort), output);
        output.push(b'\t');
        passage.write_lemma(cohort, row, reading, output);
        self.tags.write(passage.table, (row, reading), false, output, |tagged, text| {
            let _ = writeln!(text, "\t{}\t{}", or_blank(&tagged.tags.pos), or_blank(tagged.features_or_remark()));
        });
    }
}

impl Writer for TsvWriter {
    fn write(&mut self, passage: Passage, origin: &Origin, output: &mut Printed) {
        let bytes = &mut output.bytes;
        self.tags.begin(passage.table);
        origin.by_sentence(passage, |sentence, id| {
            for cohort in sentence {
                if id.is_none() && self.most_readings == 1 {
                    self.write_reading(passage, cohort, cohort.choice.into(), bytes);
                } else {
                    for place in cohort.chosen_first(passage.row(cohort)).take(self.most_readings) {
                        bytes.extend(id.iter().flat_map(|id| id.text.bytes().chain([b'\t'])));
                        self.write_reading(passage, cohort, place, bytes);
                    }
                }
                push_if(cohort.ends_sentence(), b'\n', bytes);
            }
        });
    }
}

pub struct TableWriter {
    pub most_readings: usize,
}

impl Writer for TableWriter {
    fn write(&mut self, passage: Passage, origin: &Origin, output: &mut Printed) {
        origin.by_sentence(passage, |sentence, id| {
            let mut rows: Vec<([Cow<str>; 3], &str)> = Vec::new();
            for cohort in sentence {
                let (row, form) = (passage.row(cohort), passage.form(cohort));
                for place in cohort.chosen_first(row).take(self.most_readings) {
                    let tagged = Tagged::of(passage.table, row, &row.readings[place]);
                    rows.push((
                        [form.into(), row.lemma(place, form), (*tagged.tags.pos).into()],
                        tagged.features_or_remark(),
                    ));
                }
            }
            let widest = |column: usize| rows.iter().map(|(cells, _)| cells[column].width()).max().unwrap_or(0);
            let widths = [0, 1, 2].map(|column| widest(column).min(MAX_COLUMN_WIDTH));
            for (cells, features) in &rows {
                let mut line = id.map(|id| format!("{}  ", id.text)).unwrap_or_default();
                for (cell, width) in cells.iter().zip(widths) {
                    line += cell;
                    line += &" ".repeat(width.saturating_sub(cell.width()) + 2);
                }
                line += &features.replace('|', " ");
                let _ = writeln!(output.bytes, "{}", line.trim_end());
            }
            output.bytes.push(b'\n');
        });
    }
}
