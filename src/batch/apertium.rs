//! Reads an Apertium stream: `[…]` is formatting that passes through, and a backslash protects the next character.

use super::format::apertium;
use crate::{Detail, Error, TextProcessor};

pub fn analyze(processor: &mut TextProcessor, mut rest: &str, output: &mut Vec<u8>) -> Result<(), Error> {
    let mut text = String::new();
    let mut may_have_superblank = true;
    loop {
        let at = rest.find(['\\', '[']).unwrap_or(rest.len());
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let superblank = (may_have_superblank && rest.starts_with('[')).then(|| superblank_length(rest)).flatten();
        if superblank.is_none() && !rest.is_empty() {
            // If this bracket is never closed, no later one is.
            may_have_superblank &= !rest.starts_with('[');
            let mut letters = rest.strip_prefix('\\').filter(|after| !after.is_empty()).unwrap_or(rest).chars();
            text.extend(letters.next());
            rest = letters.as_str();
            continue;
        }
        apertium::stream(&text, processor.scan(&text, Detail::Tags)?, output);
        let Some(length) = superblank else { return Ok(()) };
        output.extend(rest[..length].bytes());
        rest = &rest[length..];
        text.clear();
    }
}

/// The length of the `[…]` that `text` begins with.
fn superblank_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate() {
        if byte == b']' && !is_escaped {
            return Some(at + 1);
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
