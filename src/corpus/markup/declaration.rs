//! Output is UTF-8, so a document that was read in another encoding must no longer declare that one.

use std::ops::Range;

/// Browsers look no further.
const LOOKED_AT: usize = 1024;

/// Where the start of a document has the value of `attribute`, within a tag that begins with `tag`.
fn value_in(start: &str, tag: &str, attribute: &str) -> Option<Range<usize>> {
    start.match_indices(tag).find_map(|(at, _)| {
        let end = at + start[at..].find('>')?;
        let (_, after) = start[at..end].split_once(attribute)?;
        let value = after.trim_start().strip_prefix('=')?.trim_start().trim_start_matches(['"', '\'']);
        let length = value.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_.:".contains(byte)).count();
        Some(end - value.len()..end - value.len() + length)
    })
}

/// The document begins at `start` in `output`.
pub fn declare_utf8(output: &mut Vec<u8>, start: usize) {
    for (tag, attribute) in [("<?xml ", "encoding"), ("<meta ", "charset")] {
        let head = &output[start..output.len().min(start + LOOKED_AT)];
        let head = head.utf8_chunks().next().map_or("", |chunk| chunk.valid()).to_ascii_lowercase();
        if let Some(name) = value_in(&head, tag, attribute).filter(|name| &head[name.clone()] != "utf-8") {
            output.splice(start + name.start..start + name.end, *b"UTF-8");
        }
    }
}
