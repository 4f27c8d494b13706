//! Reads CoNLL-U.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::Error;
use crate::support::decode::decode;

const COLUMNS: usize = 10;

/// A column that is `_` in the file is empty here, but for the form.
#[derive(Clone, Default, PartialEq)]
pub struct Word {
    pub form: String,
    pub lemma: String,
    pub class: String,
    pub features: String,
}

/// A stretch of the text, which is one word or several.
#[derive(Clone)]
pub struct Token {
    pub range: Range<usize>,
    pub words: Range<usize>,
}

#[derive(Clone, Default)]
pub struct Sentence {
    pub text: String,
    pub tokens: Vec<Token>,
    pub words: Vec<Word>,
    pub begins_paragraph: bool,
    /// Whether a space follows its last token.
    pub is_spaced: bool,
}

fn composed(line: &str) -> Cow<'_, str> {
    if is_nfc_quick(line.chars()) == IsNormalized::Yes { line.into() } else { line.nfc().collect() }
}

/// A file that may be gzipped. Its normal form and any spaces around its cells make no difference.
pub fn read(path: &Path) -> Result<Vec<Sentence>, Error> {
    let mistake = |line: usize, cause: String| Error::Treebank { path: path.to_owned(), line: Some(line), cause };
    let mut bytes = std::fs::read(path).map_err(|cause| Error::reading(path, cause))?;
    if bytes.starts_with(b"\x1F\x8B") {
        let packed = std::mem::take(&mut bytes);
        flate2::read::MultiGzDecoder::new(&packed[..])
            .read_to_end(&mut bytes)
            .map_err(|cause| Error::reading(path, cause))?;
    }
    let text =
        decode(bytes, None).map_err(|problem| mistake(1 + problem.before.matches('\n').count(), problem.cause))?;
    let mut reader = Reader::default();
    for (line, number) in text.lines().zip(1..) {
        reader.read_line(&composed(line)).map_err(|cause| mistake(number, cause))?;
    }
    reader.end_sentence().map_err(|cause| mistake(text.lines().count(), cause))?;
    Ok(reader.sentences)
}

#[derive(Default)]
struct Reader {
    sentences: Vec<Sentence>,
    current: Sentence,
}

impl Reader {
    fn read_line(&mut self, line: &str) -> Result<(), String> {
        if line.trim().is_empty() {
            return self.end_sentence();
        }
        if let Some(comment) = line.strip_prefix('#') {
            self.current.begins_paragraph |=
                comment.trim_start().starts_with("newpar") || comment.trim_start().starts_with("newdoc");
            return Ok(());
        }
        let cells: Vec<&str> = line.split('\t').map(|cell| cell.trim_matches([' ', '\r'])).collect();
        let &[id, form, lemma, class, _, features, _, _, _, misc] = &cells[..] else {
            return Err(format!("expected {COLUMNS} columns with tabs between them, found {}", cells.len()));
        };
        if form.trim().is_empty() {
            return Err("the form is empty".to_owned());
        }
        let next = self.current.words.len() + 1;
        let wrong_id = || format!("expected the number {next}, found `{id}`");
        // A word that the syntax needs and the text lacks.
        if id.split_once('.').is_some_and(|(whole, _)| whole.parse::<usize>().is_ok()) {
            return Ok(());
        }
        let (first, last) = id.split_once('-').unwrap_or((id, id));
        let last = last
            .parse::<usize>()
            .ok()
            .filter(|&last| first.parse() == Ok(next) && last >= next)
            .ok_or_else(wrong_id)?;
        if self.current.tokens.last().is_none_or(|token| token.words.end < next) {
            self.add_token(form, next - 1..last, misc);
        } else if id.contains('-') {
            return Err(wrong_id());
        }
        if !id.contains('-') {
            let given = |cell: &str| if cell == "_" { String::new() } else { cell.to_owned() };
            if let Some(odd) = features.split('|').find(|feature| features != "_" && !feature.contains('=')) {
                return Err(format!("expected a feature such as `Case=Nom`, found `{odd}`"));
            }
            let lemma = if form == "_" { lemma.to_owned() } else { given(lemma) };
            self.current.words.push(Word {
                form: form.to_owned(),
                lemma,
                class: given(class),
                features: given(features),
            });
        }
        Ok(())
    }

    fn add_token(&mut self, form: &str, words: Range<usize>, misc: &str) {
        let Sentence { text, tokens, is_spaced, .. } = &mut self.current;
        if *is_spaced {
            text.push(' ');
        }
        tokens.push(Token { range: text.len()..text.len() + form.len(), words });
        text.push_str(form);
        *is_spaced = !misc.split('|').any(|note| note == "SpaceAfter=No");
    }

    fn end_sentence(&mut self) -> Result<(), String> {
        let Some(last) = self.current.tokens.last() else { return Ok(()) };
        if last.words.end > self.current.words.len() {
            return Err("the sentence ends before the last word of a range".to_owned());
        }
        self.sentences.push(std::mem::take(&mut self.current));
        Ok(())
    }
}
