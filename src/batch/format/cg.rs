//! The cohorts of Constraint Grammar: a line for the word, and one for each reading.

/// The tag of a word that the model lacks.
pub const UNKNOWN: &str = "?";

pub fn word(word: &str, output: &mut Vec<u8>) {
    output.extend(b"\"<");
    escaped(word, output);
    output.extend(b">\"\n");
}

pub fn reading<'a>(lemma: &str, tags: impl IntoIterator<Item = &'a str>, output: &mut Vec<u8>) {
    output.extend(b"\t\"");
    escaped(lemma, output);
    output.push(b'"');
    for tag in tags.into_iter().filter(|tag| !tag.is_empty()) {
        output.push(b' ');
        output.extend(tag.bytes());
    }
    output.push(b'\n');
}

fn escaped(text: &str, output: &mut Vec<u8>) {
    for byte in text.bytes() {
        if matches!(byte, b'"' | b'\\') {
            output.push(b'\\');
        }
        output.push(byte);
    }
}
