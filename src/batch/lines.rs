//! Lines, which may end in LF, CRLF or CR.

pub fn line_count(bytes: &[u8]) -> usize {
    let feeds = memchr::memchr_iter(b'\n', bytes).count();
    if feeds > 0 { feeds } else { memchr::memchr_iter(b'\r', bytes).count() }
}

/// The length up to the last line end. A final CR may be half of one, and waits.
pub fn whole_lines(bytes: &[u8]) -> usize {
    let without_last = &bytes[..bytes.len().saturating_sub(1)];
    let last_end = memchr::memrchr(b'\n', bytes).or_else(|| memchr::memrchr(b'\r', without_last));
    last_end.map_or(0, |at| at + 1)
}

/// The lines without their ends.
#[inline]
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes());
    let mut start = 0;
    std::iter::from_fn(move || {
        let end = ends.next().or((start < text.len()).then_some(text.len()))?;
        let line = &text[start..end];
        start = end + 1;
        if text.as_bytes()[end..].starts_with(b"\r\n") {
            start = ends.next()? + 1;
        }
        Some(line)
    })
}

/// Where a slice of `text` begins in it.
pub fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
