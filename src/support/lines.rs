//! Lines, which may end in LF, CRLF or CR.

use wide::u8x16;

const BLOCK: usize = u64::BITS as usize;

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

/// A bit for each LF or CR among the first bytes.
#[inline]
fn ends_in_block(bytes: &[u8]) -> u64 {
    let Some(block) = bytes.first_chunk::<BLOCK>() else {
        return bytes.iter().rev().fold(0, |bits, byte| bits << 1 | u64::from(matches!(byte, b'\n' | b'\r')));
    };
    block.as_chunks::<16>().0.iter().rev().fold(0, |bits, &part| {
        let [feeds, returns] = [b'\n', b'\r'].map(|end| u8x16::new(part).cmp_eq(u8x16::splat(end)));
        bits << 16 | u64::from((feeds | returns).move_mask() as u16)
    })
}

/// The place of each LF or CR. With a word on each line, a search for each would cost more than the word's answer.
#[inline]
fn line_ends(bytes: &[u8]) -> impl Iterator<Item = usize> {
    let mut block_start = 0;
    let mut bits = ends_in_block(bytes);
    std::iter::from_fn(move || {
        while bits == 0 {
            block_start += BLOCK;
            bits = ends_in_block(bytes.get(block_start..)?);
        }
        let place = block_start + bits.trailing_zeros() as usize;
        bits &= bits - 1;
        Some(place)
    })
}

/// The lines without their ends.
#[inline]
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut ends = line_ends(text.as_bytes());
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cuts_as_the_standard_library_does_once_all_ends_are_feeds() {
        let mut random = fastrand::Rng::with_seed(1);
        let pieces = ["\n", "\r", "\r\n", "a", "é", &"b".repeat(BLOCK)];
        for _ in 0..2000 {
            let text: String = (0..random.usize(..40)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let with_feeds = text.replace("\r\n", "\n").replace('\r', "\n");
            assert!(lines(&text).eq(with_feeds.lines()), "{text:?}");
        }
    }
}
