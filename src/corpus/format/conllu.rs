//! CoNLL-U, as the validator of Universal Dependencies wants it. The columns of the syntax are left empty.

use std::io::Write;

use crate::corpus::stream::Output;
use crate::{ReadingRef, TokenRef};

pub fn or_blank(text: &str) -> &str {
    if text.is_empty() { "_" } else { text }
}

/// The tokens are parts of `text`. `id` is that of the record which the sentence comes from.
pub fn sentence(tokens: &[TokenRef], text: &str, id: Option<&str>, output: &mut Output) {
    let bytes = &mut output.bytes;
    bytes.extend_from_slice(b"# sent_id = ");
    output.serials.push(bytes.len());
    bytes.push(b'\n');
    if let Some(id) = id {
        let _ = writeln!(bytes, "# id = {id}");
    }
    let is_spaced = |token: &TokenRef| {
        text[token.range().end..].chars().next().is_none_or(|next| next.is_whitespace() || next <= ' ')
    };
    bytes.extend_from_slice(b"# text =");
    let mut needs_space = true;
    let written = || tokens.chunk_by(|a, b| a.range() == b.range() && b.is_part());
    for token in written().map(|words| &words[0]) {
        bytes.extend(needs_space.then_some(b' '));
        bytes.extend_from_slice(token.text().as_bytes());
        needs_space = is_spaced(token);
    }
    bytes.push(b'\n');
    let mut number = 1;
    for words in written() {
        let spacing = (!is_spaced(&words[0])).then_some("SpaceAfter=No");
        if words.len() > 1 {
            let last = number + words.len() - 1;
            let _ =
                writeln!(bytes, "{number}-{last}\t{}{}\t{}", words[0].text(), "\t_".repeat(7), spacing.unwrap_or("_"));
        }
        for word in words {
            row(number, word, spacing.filter(|_| words.len() == 1), bytes);
            number += 1;
        }
    }
}

fn row(number: usize, word: &TokenRef, spacing: Option<&'static str>, output: &mut Vec<u8>) {
    let Some(reading) = word.reading() else { return };
    let mut columns = TagColumns::of(word, &reading);
    columns.misc.extend(spacing);
    let [xpos, feats, misc] = [columns.xpos, columns.feats, columns.misc].map(|tags| tags.join("|").replace(' ', "_"));
    let lemma = reading.lemma();
    let cells = [word.word(), lemma.trim(), reading.universal_pos(), &xpos, &feats, "", "", "", &misc];
    let _ = writeln!(output, "{number}\t{}", cells.map(or_blank).join("\t"));
}

/// UPOS and FEATS take only the universal scheme, so a model's own tags go to XPOS.
#[derive(Default)]
struct TagColumns<'a> {
    xpos: Vec<&'a str>,
    feats: Vec<&'a str>,
    misc: Vec<&'a str>,
}

impl<'a> TagColumns<'a> {
    fn of(token: &TokenRef, reading: &ReadingRef<'a>) -> TagColumns<'a> {
        let mut columns = TagColumns::default();
        if reading.pos() != reading.universal_pos() && !reading.pos().is_empty() {
            columns.xpos.push(reading.pos());
        }
        if is_unknown_word(token, reading) {
            columns.misc.push("Unknown=Yes");
        }
        for tag in reading.features().split_terminator('|') {
            let is_new = |name: &str| columns.feats.iter().all(|known| feature_name(known) != Some(name));
            match tag {
                "Guess=Yes" => columns.misc.push(tag),
                _ if feature_name(tag).is_some_and(is_new) => columns.feats.push(tag),
                _ => columns.xpos.push(tag),
            }
        }
        columns.feats.sort_by_key(|feature| feature.to_lowercase());
        columns
    }
}

pub fn is_unknown_word(token: &TokenRef, reading: &ReadingRef) -> bool {
    !token.is_known() && !token.is_guessed() && reading.pos() == "X"
}

/// `None` unless the tag has the form `Name=Value` or `Name[layer]=Value,Value`.
fn feature_name(tag: &str) -> Option<&str> {
    let (name, values) = tag.split_once('=')?;
    let is_word = |word: &str| {
        word.starts_with(|first: char| first.is_ascii_uppercase() || first.is_ascii_digit())
            && word.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    (is_word(name.split('[').next()?) && values.split(',').all(is_word)).then_some(name)
}
