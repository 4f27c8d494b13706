//! Writes users' text into other formats so that it stays text.

pub fn json(text: &str, output: &mut Vec<u8>) {
    serde_json::to_writer(output, text).expect("a vector takes any string");
}

/// JSON has no infinity, which a sum of huge weights can reach.
pub fn json_number(number: f32, output: &mut Vec<u8>) {
    serde_json::to_writer(output, &number).expect("a vector takes any number");
}

fn with_backslashes(text: &str, is_special: impl Fn(u8) -> bool, output: &mut Vec<u8>) {
    for byte in text.bytes() {
        output.extend(is_special(byte).then_some(b'\\'));
        output.push(byte);
    }
}

/// For a surface form or a blank in an Apertium stream.
pub fn apertium(text: &str, output: &mut Vec<u8>) {
    with_backslashes(text, |byte| b"^$/\\[]{}<>@*".contains(&byte), output);
}

/// For an analysis in an Apertium stream, in which `<tag>` stays a tag.
pub fn apertium_analysis(mut text: &str, output: &mut Vec<u8>) {
    let is_tag = |inside: &&str| !inside.is_empty() && !inside.contains(['<', '^', '$', '/', '\\', '[', ']']);
    while let Some((before, after)) = text.split_once('<') {
        let tag = after.split_once('>').map(|(inside, _)| inside).filter(is_tag);
        let end = before.len() + tag.map_or(1, |tag| tag.len() + 2);
        let (plain, kept) = text[..end].split_at(if tag.is_some() { before.len() } else { end });
        apertium(plain, output);
        output.extend(kept.bytes());
        text = &text[end..];
    }
    apertium(text, output);
}

/// For a lemma between the quotes of a Constraint Grammar reading.
pub fn cg(text: &str, output: &mut Vec<u8>) {
    with_backslashes(text, |byte| byte == b'"' || byte == b'\\', output);
}
