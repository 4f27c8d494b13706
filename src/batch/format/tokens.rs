//! The ways to print analysed tokens.

use std::io::Write;

use unicode_width::UnicodeWidthStr;

use super::{apertium, cg, json};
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

pub struct TokenPrinter<'a> {
    pub format: TokenFormat,
    /// Every reading, instead of the chosen one.
    pub shows_all: bool,
    /// That the tokens are parts of.
    pub text: &'a str,
    /// Of the text within its file.
    pub offset: usize,
}

fn or_blank(text: &str) -> &str {
    if text.is_empty() { "_" } else { text }
}

fn is_unknown_word(token: &TokenRef, reading: &ReadingRef) -> bool {
    !token.is_known() && !token.is_guessed() && reading.pos() == "X"
}

/// A reading's features, or the remark that the model lacks the word.
fn features<'a>(token: &TokenRef, reading: &ReadingRef<'a>) -> &'a str {
    if is_unknown_word(token, reading) { "Unknown=Yes" } else { reading.features() }
}

impl<'a> TokenPrinter<'a> {
    pub fn write(&self, tokens: impl Iterator<Item = TokenRef<'a>>, output: &mut Vec<u8>) {
        let write_sentence = match self.format {
            TokenFormat::Apertium => return apertium::stream(self.text, tokens, output),
            TokenFormat::Jsonl => return tokens.for_each(|token| self.jsonl(&token, output)),
            TokenFormat::Tsv => return tokens.for_each(|token| self.tsv(&token, output)),
            TokenFormat::Cg => return tokens.for_each(|token| self.cohort(&token, output)),
            TokenFormat::Table => Self::table,
            TokenFormat::Conllu => Self::conllu,
        };
        let mut sentence = Vec::new();
        for token in tokens {
            sentence.push(token);
            if token.ends_sentence() {
                write_sentence(self, &sentence, output);
                output.push(b'\n');
                sentence.clear();
            }
        }
    }

    #[inline]
    fn readings(&self, token: &TokenRef<'a>) -> impl Iterator<Item = ReadingRef<'a>> + use<'a> {
        token.readings().take(if self.shows_all { usize::MAX } else { 1 })
    }

    fn tsv(&self, token: &TokenRef<'a>, output: &mut Vec<u8>) {
        for reading in self.readings(token) {
            for cell in [token.text(), &reading.lemma(), or_blank(reading.pos())] {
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

    fn table(&self, sentence: &[TokenRef<'a>], output: &mut Vec<u8>) {
        let mut rows = Vec::new();
        for token in sentence {
            for reading in self.readings(token) {
                rows.push(([token.text().into(), reading.lemma(), reading.pos().into()], features(token, &reading)));
            }
        }
        let widest = |column: usize| rows.iter().map(|(cells, _)| cells[column].width()).max().unwrap_or(0);
        let widths = [0, 1, 2].map(|column| widest(column).min(MAX_COLUMN_WIDTH));
        for (cells, features) in &rows {
            let mut line = String::new();
            for (cell, width) in cells.iter().zip(widths) {
                line += cell;
                line += &" ".repeat(width.saturating_sub(cell.width()) + 2);
            }
            line += &features.replace('|', " ");
            let _ = writeln!(output, "{}", line.trim_end());
        }
    }

    fn conllu(&self, sentence: &[TokenRef<'a>], output: &mut Vec<u8>) {
        let written = &self.text[sentence[0].range().start..sentence[sentence.len() - 1].range().end];
        let _ = writeln!(output, "# text = {}", written.split_whitespace().collect::<Vec<_>>().join(" "));
        for (index, token) in sentence.iter().enumerate() {
            let Some(reading) = token.reading() else { continue };
            // FEATS takes only `Name=Value`; a model's other tags go to XPOS.
            let mut xpos = Vec::new();
            let mut feats = Vec::new();
            let mut misc = Vec::new();
            for tag in features(token, &reading).split_terminator('|') {
                match tag {
                    "Unknown=Yes" | "Guess=Yes" => misc.push(tag),
                    _ if tag.contains('=') => feats.push(tag),
                    _ => xpos.push(tag),
                }
            }
            feats.sort_by_key(|feature| feature.to_lowercase());
            if sentence.get(index + 1).is_some_and(|next| next.range().start == token.range().end) {
                misc.push("SpaceAfter=No");
            }
            let [xpos, feats, misc] = [xpos, feats, misc].map(|tags| tags.join("|"));
            let cells = [token.text(), &reading.lemma(), reading.pos(), &xpos, &feats, "", "", "", &misc];
            let _ = writeln!(output, "{}\t{}", index + 1, cells.map(or_blank).join("\t"));
        }
    }

    fn jsonl(&self, token: &TokenRef<'a>, output: &mut Vec<u8>) {
        output.extend(b"{\"token\":");
        json::string(token.text(), output);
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
        if self.shows_all {
            for (index, reading) in token.readings().enumerate() {
                output.extend(if index == 0 { ",\"readings\":[{" } else { "},{" }.bytes());
                json_fields(&reading, output);
            }
            output.extend(b"}]");
        }
        output.extend(b"}\n");
    }

    fn cohort(&self, token: &TokenRef<'a>, output: &mut Vec<u8>) {
        cg::word(token.text(), output);
        for reading in self.readings(token) {
            let pos = if is_unknown_word(token, &reading) { cg::UNKNOWN } else { reading.pos() };
            cg::reading(&reading.lemma(), [pos].into_iter().chain(reading.features().split('|')), output);
        }
        if token.ends_sentence() {
            output.push(b'\n');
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
