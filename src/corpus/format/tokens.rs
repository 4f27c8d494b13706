//! The ways to print analysed tokens.

use std::io::Write;

use unicode_width::UnicodeWidthStr;

use super::conllu::{self, is_unknown_word, or_blank};
use super::{CohortStyle, cg, json};
use crate::corpus::lines::line_count;
use crate::corpus::records::Id;
use crate::corpus::stream::Output;
use crate::{ReadingRef, TokenRef};

/// A wider cell of the `table` format does not widen its column.
const MAX_COLUMN_WIDTH: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenFormat {
    Tsv,
    Table,
    Conllu,
    Jsonl,
    Cg,
    Apertium,
}

impl TokenFormat {
    /// Each with its name, and what it is.
    pub const ALL: &[(TokenFormat, &str, &str)] = &[
        (TokenFormat::Tsv, "tsv", "Token, lemma, part of speech and features, with tabs between them"),
        (TokenFormat::Table, "table", "The same in aligned columns"),
        (TokenFormat::Conllu, "conllu", "CoNLL-U"),
        (TokenFormat::Jsonl, "jsonl", "A JSON object for each token, with its offsets in bytes"),
        (TokenFormat::Cg, "cg", "Constraint Grammar cohorts"),
        (TokenFormat::Apertium, "apertium", "An Apertium stream"),
    ];
}

#[derive(Clone, Copy)]
pub struct TokenStyle {
    pub format: TokenFormat,
    /// Every reading, instead of the chosen one.
    pub shows_all: bool,
    pub cohorts: CohortStyle,
}

/// What each token is printed with, so that it can be joined back to its input.
#[derive(Clone, Copy)]
pub enum Label<'a> {
    Nothing,
    Record(&'a Id),
    /// The file, and the line on which its sentence begins. This has that of the text.
    Line(&'a str, usize),
}

impl Label<'_> {
    /// Calls `write` with each sentence and what it goes by.
    pub fn by_sentence<'t>(
        self,
        text: &str,
        tokens: impl Iterator<Item = TokenRef<'t>>,
        mut write: impl FnMut(&[TokenRef<'t>], Option<&Id>),
    ) {
        let mut sentence: Vec<TokenRef> = Vec::new();
        let mut counted = 0;
        let mut lines = 0;
        for token in tokens {
            sentence.push(token);
            if !token.ends_sentence() {
                continue;
            }
            match self {
                Label::Nothing => write(&sentence, None),
                Label::Record(id) => write(&sentence, Some(id)),
                Label::Line(file, first_line) => {
                    lines += line_count(&text.as_bytes()[counted..sentence[0].range().start]);
                    counted = sentence[0].range().start;
                    write(&sentence, Some(&Id::of_text(format!("{file}:{}", first_line + lines))));
                }
            }
            sentence.clear();
        }
    }
}

pub struct TokenPrinter<'a> {
    pub style: TokenStyle,
    /// That the tokens are parts of.
    pub text: &'a str,
    /// Of the text within its file.
    pub offset: usize,
    pub label: Label<'a>,
}

/// A reading's features, or the remark that the model lacks the word.
fn features<'a>(token: &TokenRef, reading: &ReadingRef<'a>) -> &'a str {
    if is_unknown_word(token, reading) { "Unknown=Yes" } else { reading.features() }
}

impl<'a> TokenPrinter<'a> {
    /// An Apertium stream is not made of tokens alone, and is printed elsewhere.
    pub fn write(&self, tokens: impl Iterator<Item = TokenRef<'a>>, output: &mut Output) {
        // The usual case needs no sentences.
        if let (TokenFormat::Tsv, Label::Nothing) = (self.style.format, self.label) {
            return tokens.for_each(|token| self.tsv(&token, None, &mut output.bytes));
        }
        self.label.by_sentence(self.text, tokens, |sentence, id| {
            let bytes = &mut output.bytes;
            let id_text = id.map(|id| id.text.as_str());
            match self.style.format {
                TokenFormat::Tsv => return sentence.iter().for_each(|token| self.tsv(token, id_text, bytes)),
                TokenFormat::Jsonl => return sentence.iter().for_each(|token| self.jsonl(token, id, bytes)),
                TokenFormat::Table => self.table(sentence, id_text, bytes),
                TokenFormat::Conllu => conllu::sentence(sentence, self.text, id_text, output),
                TokenFormat::Cg => self.cohorts(sentence, id_text, bytes),
                TokenFormat::Apertium => return,
            }
            output.bytes.push(b'\n');
        });
    }

    #[inline]
    fn readings(&self, token: &TokenRef<'a>) -> impl Iterator<Item = ReadingRef<'a>> + use<'a> {
        token.readings().take(if self.style.shows_all { usize::MAX } else { 1 })
    }

    fn tsv(&self, token: &TokenRef<'a>, id: Option<&str>, output: &mut Vec<u8>) {
        for reading in self.readings(token) {
            if let Some(id) = id {
                output.extend(id.bytes().chain([b'\t']));
            }
            for cell in [token.word(), &reading.lemma(), or_blank(reading.pos())] {
                output.extend_from_slice(cell.as_bytes());
                output.push(b'\t');
            }
            output.extend_from_slice(or_blank(features(token, &reading)).as_bytes());
            output.push(b'\n');
        }
        if token.ends_sentence() {
            output.push(b'\n');
        }
    }

    fn table(&self, sentence: &[TokenRef<'a>], id: Option<&str>, output: &mut Vec<u8>) {
        let mut rows = Vec::new();
        for token in sentence {
            for reading in self.readings(token) {
                rows.push(([token.word().into(), reading.lemma(), reading.pos().into()], features(token, &reading)));
            }
        }
        let widest = |column: usize| rows.iter().map(|(cells, _)| cells[column].width()).max().unwrap_or(0);
        let widths = [0, 1, 2].map(|column| widest(column).min(MAX_COLUMN_WIDTH));
        for (cells, features) in &rows {
            let mut line = id.map(|id| format!("{id}  ")).unwrap_or_default();
            for (cell, width) in cells.iter().zip(widths) {
                line += cell;
                line += &" ".repeat(width.saturating_sub(cell.width()) + 2);
            }
            line += &features.replace('|', " ");
            let _ = writeln!(output, "{}", line.trim_end());
        }
    }

    fn jsonl(&self, token: &TokenRef<'a>, id: Option<&Id>, output: &mut Vec<u8>) {
        output.push(b'{');
        if let Some(id) = id {
            let _ = write!(output, "\"id\":{},", id.json);
        }
        output.extend(b"\"token\":");
        json::string(token.word(), output);
        let _ = write!(
            output,
            ",\"start\":{},\"end\":{},\"known\":{},\"ends_sentence\":{},",
            self.offset + token.range().start,
            self.offset + token.range().end,
            token.is_known(),
            token.ends_sentence()
        );
        if let Some(reading) = token.reading() {
            json_fields(&reading, output);
        }
        if self.style.shows_all {
            for (index, reading) in token.readings().enumerate() {
                output.extend(if index == 0 { ",\"readings\":[{" } else { "},{" }.bytes());
                json_fields(&reading, output);
            }
            output.extend(b"}]");
        }
        output.extend(b"}\n");
    }

    fn cohorts(&self, sentence: &[TokenRef<'a>], id: Option<&str>, output: &mut Vec<u8>) {
        if let Some(id) = id {
            let _ = writeln!(output, "# id = {id}");
        }
        let style = self.style.cohorts;
        for token in sentence {
            cg::word(token.word(), output);
            for reading in self.readings(token) {
                let members = if style.has_subreadings { reading.members() } else { Vec::new() };
                if members.len() > 1 {
                    style.members(&members, reading.weight(), output);
                    continue;
                }
                let pos = if is_unknown_word(token, &reading) { cg::UNKNOWN } else { reading.pos() };
                style.reading(
                    &reading.lemma(),
                    [pos].into_iter().chain(reading.features().split('|')),
                    reading.weight(),
                    output,
                );
            }
        }
    }
}

fn json_fields(reading: &ReadingRef, output: &mut Vec<u8>) {
    output.extend(b"\"lemma\":");
    json::string(&reading.lemma(), output);
    output.extend(b",\"pos\":");
    json::string(reading.pos(), output);
    output.extend(b",\"features\":");
    let _ = serde_json::to_writer(output, &reading.features().split_terminator('|').collect::<Vec<_>>());
}
