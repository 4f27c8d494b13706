//! The ways to print analysed tokens.

use std::borrow::Cow;
use std::io::Write;

use unicode_width::UnicodeWidthStr;

use super::spelling::Status;
use super::tokens::Piece;
use super::{TextProcessor, answer_format, escape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum TokenFormat {
    /// Token, lemma, part of speech and features, with tabs between them
    Tsv,
    /// The same in aligned columns
    Table,
    /// CoNLL-U
    Conllu,
    /// A JSON object for each token, with its offsets in bytes
    Jsonl,
    /// Constraint Grammar cohorts
    Cg,
    /// An Apertium stream
    Apertium,
}

/// The tokens of a text, once their readings are chosen.
pub struct Analysed<'a> {
    pub processor: &'a TextProcessor<'a>,
    pub text: &'a str,
    /// Of the text within its file.
    pub offset: usize,
    pub shows_all: bool,
}

struct Row<'a> {
    lemma: Cow<'a, str>,
    class: &'a str,
    features: &'a str,
    /// Says that the model lacks the word.
    mark: &'static str,
}

fn or_blank(text: &str) -> &str {
    if text.is_empty() { "_" } else { text }
}

impl Row<'_> {
    fn tags(&self) -> impl Iterator<Item = &str> {
        self.features.split('|').chain([self.mark]).filter(|tag| !tag.is_empty())
    }
}

impl Analysed<'_> {
    pub fn write(&self, format: TokenFormat, output: &mut Vec<u8>) {
        if format == TokenFormat::Apertium {
            return self.apertium(output);
        }
        for sentence in self.processor.pieces.split_inclusive(|piece| piece.ends_sentence) {
            match format {
                TokenFormat::Tsv => sentence.iter().for_each(|piece| self.tsv(piece, output)),
                TokenFormat::Jsonl => sentence.iter().for_each(|piece| self.jsonl(piece, output)),
                TokenFormat::Cg => sentence.iter().for_each(|piece| self.cg(piece, output)),
                TokenFormat::Conllu => self.conllu(sentence, output),
                TokenFormat::Table | TokenFormat::Apertium => self.table(sentence, output),
            }
            output.extend((format != TokenFormat::Jsonl).then_some(b'\n'));
        }
    }

    fn rows(&self, piece: &Piece) -> impl Iterator<Item = Row<'_>> {
        let (paradigms, form) = (&self.processor.vocabulary.paradigms, piece.form(self.text));
        let is_unknown = piece.paradigm.status == Status::Unknown;
        piece.readings().take(if self.shows_all { usize::MAX } else { 1 }).map(move |reading| {
            let (class, features) = paradigms.class_and_features(reading);
            Row {
                lemma: paradigms.lemma(reading, form),
                class,
                features,
                mark: if is_unknown && class == "X" { "Unknown=Yes" } else { "" },
            }
        })
    }

    fn tsv(&self, piece: &Piece, output: &mut Vec<u8>) {
        for row in self.rows(piece) {
            for cell in [piece.form(self.text), &*row.lemma, or_blank(row.class)] {
                output.extend_from_slice(cell.as_bytes());
                output.push(b'\t');
            }
            output.extend_from_slice(or_blank(if row.mark.is_empty() { row.features } else { row.mark }).as_bytes());
            output.push(b'\n');
        }
    }

    fn table(&self, sentence: &[Piece], output: &mut Vec<u8>) {
        let rows: Vec<(&str, Row)> =
            sentence.iter().flat_map(|piece| self.rows(piece).map(|row| (piece.form(self.text), row))).collect();
        let rows = || rows.iter().map(|(form, row)| ([form, &*row.lemma, row.class], row));
        let widths = [0, 1, 2].map(|column| rows().map(|(cells, _)| cells[column].width()).max().unwrap_or(0).min(40));
        for (cells, row) in rows() {
            let padded = cells
                .iter()
                .zip(widths)
                .map(|(cell, width)| format!("{cell}{}  ", " ".repeat(width.saturating_sub(cell.width()))));
            let line = padded.collect::<String>() + &row.tags().collect::<Vec<_>>().join(" ");
            let _ = writeln!(output, "{}", line.trim_end());
        }
    }

    fn conllu(&self, sentence: &[Piece], output: &mut Vec<u8>) {
        let written = &self.text[sentence[0].start..sentence[sentence.len() - 1].end];
        let _ = writeln!(output, "# text = {}", written.split_whitespace().collect::<Vec<_>>().join(" "));
        for (index, piece) in sentence.iter().enumerate() {
            let Some(row) = self.rows(piece).next() else { continue };
            // FEATS takes only `Name=Value`; a model's other tags go to XPOS.
            let (named, others): (Vec<&str>, Vec<&str>) = row.tags().partition(|tag| tag.contains('='));
            let (mut remarks, mut features): (Vec<&str>, Vec<&str>) =
                named.into_iter().partition(|tag| matches!(*tag, "Unknown=Yes" | "Guess=Yes"));
            features.sort_by_key(|feature| feature.to_lowercase());
            remarks.extend(sentence.get(index + 1).filter(|next| next.start == piece.end).map(|_| "SpaceAfter=No"));
            let (others, features, remarks) = (others.join("|"), features.join("|"), remarks.join("|"));
            let cells = [piece.form(self.text), &*row.lemma, row.class, &others, &features, "", "", "", &remarks];
            let _ = writeln!(output, "{}\t{}", index + 1, cells.map(or_blank).join("\t"));
        }
    }

    fn jsonl(&self, piece: &Piece, output: &mut Vec<u8>) {
        let reading = |row: &Row, output: &mut Vec<u8>| {
            for (key, value) in [("\"lemma\":", &*row.lemma), (",\"pos\":", row.class)] {
                output.extend(key.bytes());
                escape::json(value, output);
            }
            output.extend(b",\"features\":");
            let _ = serde_json::to_writer(output, &row.features.split_terminator('|').collect::<Vec<_>>());
        };
        output.extend(b"{\"token\":");
        escape::json(piece.form(self.text), output);
        let (start, end, is_known) =
            (self.offset + piece.start, self.offset + piece.end, piece.paradigm.status == Status::Known);
        let _ = write!(
            output,
            ",\"start\":{start},\"end\":{end},\"known\":{is_known},\"ends_sentence\":{},",
            piece.ends_sentence
        );
        self.rows(piece).take(1).for_each(|row| reading(&row, output));
        if self.shows_all {
            for (index, row) in self.rows(piece).enumerate() {
                output.extend(if index == 0 { ",\"readings\":[{" } else { "},{" }.bytes());
                reading(&row, output);
            }
            output.extend(b"}]");
        }
        output.extend(b"}\n");
    }

    fn cg(&self, piece: &Piece, output: &mut Vec<u8>) {
        answer_format::cg_form(piece.form(self.text), output);
        for row in self.rows(piece) {
            answer_format::cg_reading(
                &row.lemma,
                [if row.mark.is_empty() { row.class } else { "?" }].into_iter().chain(row.features.split('|')),
                output,
            );
        }
    }

    /// As hfst-proc does, this prints every reading, and leaves unknown punctuation as a blank.
    fn apertium(&self, output: &mut Vec<u8>) {
        let (paradigms, mut copied) = (&self.processor.vocabulary.paradigms, 0);
        for piece in
            self.processor.pieces.iter().filter(|piece| piece.kind.is_word || piece.paradigm.status != Status::Unknown)
        {
            escape::apertium(&self.text[copied..piece.start], output);
            let mut analyses: Vec<String> = Vec::new();
            for reading in piece.readings() {
                let analysis = in_case_of(piece.form(self.text), &paradigms.analysis(reading, piece.form(self.text)));
                analyses.extend((!analysis.is_empty() && !analyses.contains(&analysis)).then_some(analysis));
            }
            answer_format::apertium(piece.form(self.text), analyses.iter().map(String::as_str), output);
            copied = piece.end;
        }
        escape::apertium(&self.text[copied..], output);
    }
}

/// Apertium's later stages take a word's letter case from its lemma. Tags keep theirs.
fn in_case_of(form: &str, analysis: &str) -> String {
    let mut letters = form.chars();
    if !letters.next().is_some_and(char::is_uppercase) {
        return analysis.to_owned();
    }
    let is_all_capitals = letters.next_back().is_some_and(char::is_uppercase);
    let tags_start =
        if analysis.contains('<') { analysis.len() } else { analysis.find(['+', '[']).unwrap_or(analysis.len()) };
    let (mut recased, mut is_in_tag) = (String::new(), false);
    for (at, letter) in analysis.char_indices() {
        is_in_tag = letter == '<' || (is_in_tag && letter != '>');
        if !is_in_tag && at < tags_start && (at == 0 || is_all_capitals) {
            recased.extend(letter.to_uppercase())
        } else {
            recased.push(letter)
        }
    }
    recased
}
