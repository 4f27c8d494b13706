//! Writes an Apertium stream, in which a word is `^form/analysis/analysis$` and all else is a blank.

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

/// For a surface form or a blank in an Apertium stream.
pub fn escaped(text: &str, output: &mut Vec<u8>) {
    for byte in text.bytes() {
        if matches!(byte, b'^' | b'$' | b'/' | b'\\' | b'[' | b']' | b'{' | b'}' | b'<' | b'>' | b'@') {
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
