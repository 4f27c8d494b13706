//! Finds the atoms of a text, 64 bytes at a time. Nearly every token is one atom.
//!
//! An atom is a longest stretch of word bytes, or one ASCII mark, or one line end. Other blanks belong to no atom.

use std::ops::Range;

use wide::i8x16;

const BLOCK: usize = 64;

/// A letter or digit of ASCII, or a byte of any other character.
pub const fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

#[derive(Default)]
pub struct Atoms {
    pub starts: Vec<usize>,
    pub ends: Vec<usize>,
}

/// A bit for each word byte, and a bit for each byte that is an atom by itself.
#[inline]
fn classify(block: &[u8; BLOCK]) -> (u64, u64) {
    use wide::{CmpEq, CmpGt, CmpLt};
    let mut words = 0;
    let mut singles = 0;
    let all = |byte: u8| i8x16::splat(byte as i8);
    for (number, bytes) in block.as_chunks::<16>().0.iter().enumerate() {
        let bytes = i8x16::new(bytes.map(|byte| byte as i8));
        let within = |bytes: i8x16, first: u8, last: u8| bytes.cmp_gt(all(first - 1)) & bytes.cmp_lt(all(last + 1));
        let is_word = within(bytes | all(0x20), b'a', b'z') | within(bytes, b'0', b'9') | bytes.cmp_lt(all(0));
        let is_line_end = bytes.cmp_eq(all(b'\n')) | bytes.cmp_eq(all(b'\r')) | bytes.cmp_eq(all(0));
        words |= u64::from(is_word.move_mask() as u16) << (16 * number);
        singles |= u64::from((bytes.cmp_gt(all(b' ')) | is_line_end).move_mask() as u16) << (16 * number);
    }
    (words, singles & !words)
}

#[inline]
fn push_places(mut bits: u64, first: usize, places: &mut Vec<usize>) {
    places.extend((0..bits.count_ones()).map(|_| {
        let place = first + bits.trailing_zeros() as usize;
        bits &= bits - 1;
        place
    }));
}

impl Atoms {
    /// `window` must not begin or end inside an atom.
    pub fn find(&mut self, text: &[u8], window: Range<usize>) {
        self.starts.clear();
        self.ends.clear();
        let (blocks, rest) = text[window.clone()].as_chunks::<BLOCK>();
        let mut last = [b' '; BLOCK];
        last[..rest.len()].copy_from_slice(rest);
        let mut earlier_words = 0;
        let mut earlier_singles = 0;
        for (block, first) in blocks.iter().chain([&last]).zip((window.start..).step_by(BLOCK)) {
            let (words, singles) = classify(block);
            let after_word = words << 1 | earlier_words >> (BLOCK - 1);
            let after_single = singles << 1 | earlier_singles >> (BLOCK - 1);
            push_places(words & !after_word | singles, first, &mut self.starts);
            push_places(after_word & !words | after_single, first, &mut self.ends);
            (earlier_words, earlier_singles) = (words, singles);
        }
    }
}
