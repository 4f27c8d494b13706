//! Reads an Apertium stream: `[…]` is formatting that passes through, and a backslash protects the next character.

/// A stretch of a stream without its escapes, and with a space in the place of each superblank.
#[derive(Default)]
pub struct Plain<'a> {
    pub text: String,
    /// Where each space stands, and what it stands for.
    pub superblanks: Vec<(usize, &'a str)>,
}

impl<'a> Plain<'a> {
    pub fn of(mut rest: &'a str) -> Plain<'a> {
        let mut plain = Plain::default();
        let mut may_have_superblank = true;
        while let Some(at) = memchr::memchr2(b'\\', b'[', rest.as_bytes()) {
            plain.text.push_str(&rest[..at]);
            rest = &rest[at..];
            if may_have_superblank && rest.starts_with('[') {
                if let Some(length) = superblank_length(rest) {
                    plain.superblanks.push((plain.text.len(), &rest[..length]));
                    plain.text.push(' ');
                    rest = &rest[length..];
                    continue;
                }
                // If this bracket is never closed, no later one is.
                may_have_superblank = false;
            }
            let mut letters = rest.strip_prefix('\\').filter(|after| !after.is_empty()).unwrap_or(rest).chars();
            plain.text.extend(letters.next());
            rest = letters.as_str();
        }
        plain.text.push_str(rest);
        plain
    }
}

/// The length of the `[…]`, or of the wordbound `[[…]]`, that `text` begins with.
pub fn superblank_length(text: &str) -> Option<usize> {
    let closer = if text.starts_with("[[") { "]]" } else { "]" };
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate() {
        if byte == b']' && !is_escaped && text[at..].starts_with(closer) {
            return Some(at + closer.len());
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    None
}

/// Where the superblank begins in which `bytes` end, if they do.
pub fn open_superblank(bytes: &[u8]) -> Option<usize> {
    let mut brackets = memchr::memchr2_iter(b'[', b']', bytes).rev().filter(|&at| !bytes[..at].ends_with(b"\\"));
    brackets.next().filter(|&at| bytes[at] == b'[')
}
