//! Writes an Apertium stream, in which a word is `^form/analysis/analysis$` and all else is a blank.

use crate::TokenRef;

/// As hfst-proc does, this prints every reading, and leaves unknown punctuation as a blank.
pub fn stream<'a>(text: &str, tokens: impl Iterator<Item = TokenRef<'a>>, output: &mut Vec<u8>) {
    let mut copied = 0;
    for token in tokens.filter(|token| token.is_word() || token.is_known() || token.is_guessed()) {
        escaped(&text[copied..token.range().start], output);
        let mut analyses: Vec<String> = Vec::new();
        for reading in token.readings() {
            let analysis = in_case_of(token.text(), &reading.analysis());
            if !analysis.is_empty() && !analyses.contains(&analysis) {
                analyses.push(analysis);
            }
        }
        unit(token.text(), analyses.iter().map(String::as_str), output);
        copied = token.range().end;
    }
    escaped(&text[copied..], output);
}

pub fn unit<'a>(word: &str, analyses: impl Iterator<Item = &'a str>, output: &mut Vec<u8>) {
    output.push(b'^');
    escaped(word, output);
    let without_analyses = output.len();
    for analysis in analyses {
        output.push(b'/');
        escaped_analysis(analysis, output);
    }
    if output.len() == without_analyses {
        output.extend(b"/*");
        escaped(word, output);
    }
    output.push(b'$');
}

/// Apertium's later stages take a word's letter case from its lemma. Tags keep theirs.
fn in_case_of(form: &str, analysis: &str) -> String {
    let mut letters = form.chars();
    if !letters.next().is_some_and(char::is_uppercase) {
        return analysis.to_owned();
    }
    let is_all_capitals = letters.next_back().is_some_and(char::is_uppercase);
    let other_tags = if analysis.contains('<') { None } else { analysis.find(['+', '[']) };
    let (text, tags) = analysis.split_at(other_tags.unwrap_or(analysis.len()));
    let mut recased = String::new();
    let mut is_in_tag = false;
    for (at, letter) in text.char_indices() {
        is_in_tag = letter == '<' || (is_in_tag && letter != '>');
        if !is_in_tag && (at == 0 || is_all_capitals) {
            recased.extend(letter.to_uppercase());
        } else {
            recased.push(letter);
        }
    }
    recased + tags
}

/// For a surface form or a blank in an Apertium stream.
fn escaped(text: &str, output: &mut Vec<u8>) {
    for byte in text.bytes() {
        if b"^$/\\[]{}<>@*".contains(&byte) {
            output.push(b'\\');
        }
        output.push(byte);
    }
}

/// For an analysis in an Apertium stream, in which `<tag>` stays a tag.
fn escaped_analysis(mut text: &str, output: &mut Vec<u8>) {
    let is_tag = |inside: &&str| !inside.is_empty() && !inside.contains(['<', '^', '$', '/', '\\', '[', ']']);
    while let Some((before, after)) = text.split_once('<') {
        let tag = after.split_once('>').map(|(inside, _)| inside).filter(is_tag);
        let end = before.len() + tag.map_or(1, |tag| tag.len() + 2);
        let (plain, kept) = text[..end].split_at(if tag.is_some() { before.len() } else { end });
        escaped(plain, output);
        output.extend(kept.bytes());
        text = &text[end..];
    }
    escaped(text, output);
}
