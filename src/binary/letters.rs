//! Cuts input into the codes of a table's symbols, taking the longest symbol at each point.
//!
//! ```text
//! page index   u16 for each 128 code points; page 0 is all OTHER
//! pages        128 × u32: the code of a character, with the top bit set if a longer symbol begins with it
//! multichars   a trie over bytes, root first. A node is: first child u32, code u32, children u16, its byte u8, 0
//! ```

use unicode_normalization::char::is_combining_mark;

use super::header::{Direction, Header, Part};

/// The end of the word, which is read like a symbol.
pub const END: u32 = 0;
/// A character that the model does not know, and that wildcards match.
pub(super) const OTHER: u32 = 1;
/// A symbol that the model knows, but never reads in this direction.
pub(super) const NEVER: u32 = 2;

pub(super) const PAGE: usize = 128;
pub(super) const BEGINS_MULTICHAR: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub struct Letters<'a> {
    page_index: &'a [[u8; 2]],
    pages: &'a [[u8; 4]],
    multichars: &'a [[u8; 12]],
    /// foma reads a letter and its marks as one symbol.
    joins_marks: bool,
}

impl<'a> Letters<'a> {
    pub(super) fn new(header: &Header, file: &'a [u8], direction: Direction) -> Self {
        Letters {
            page_index: header.part(file, direction, Part::PageIndex).as_chunks().0,
            pages: header.part(file, direction, Part::Pages).as_chunks().0,
            multichars: header.part(file, direction, Part::Multichars).as_chunks().0,
            joins_marks: header.is_foma(),
        }
    }

    #[inline]
    fn entry(&self, letter: char) -> u32 {
        let page = self.page_index.get(letter as usize / PAGE).map_or(0, |page| u16::from_le_bytes(*page));
        self.pages
            .get(usize::from(page) * PAGE + letter as usize % PAGE)
            .map_or(OTHER, |entry| u32::from_le_bytes(*entry))
    }

    /// Whether the table has an arc for this very character.
    pub fn reads(&self, letter: char) -> bool {
        self.entry(letter) & !BEGINS_MULTICHAR > NEVER
    }

    /// The code and the length in bytes of the first symbol of `text`.
    #[inline]
    pub fn first(&self, text: &str) -> Option<(u32, usize)> {
        let letter = text.chars().next()?;
        let entry = self.entry(letter);
        let single = (entry & !BEGINS_MULTICHAR, letter.len_utf8());
        Some(if entry & BEGINS_MULTICHAR == 0 { single } else { self.longest(text).unwrap_or(single) })
    }

    /// Fills `symbols` with the code of each and the offset at which it ends.
    #[inline]
    pub fn split(&self, word: &str, symbols: &mut Vec<(u32, u32)>) {
        symbols.clear();
        let mut rest = word;
        while let Some((code, length)) = self.first(rest) {
            if code == OTHER && self.joins_marks && rest.starts_with(is_combining_mark) {
                symbols.pop();
            }
            rest = &rest[length..];
            symbols.push((code, (word.len() - rest.len()) as u32));
        }
    }

    fn longest(&self, text: &str) -> Option<(u32, usize)> {
        let field =
            |node: &[u8; 12], at: usize| u32::from_le_bytes([node[at], node[at + 1], node[at + 2], node[at + 3]]);
        let (mut node, mut best) = (self.multichars.first()?, None);
        for (at, byte) in text.bytes().enumerate() {
            let children = self.multichars.get(field(node, 0) as usize..)?.get(..field(node, 8) as usize & 0xFFFF)?;
            let Ok(index) = children.binary_search_by_key(&byte, |child| child[10]) else { break };
            node = &children[index];
            if field(node, 4) != END && text.is_char_boundary(at + 1) {
                best = Some((field(node, 4), at + 1));
            }
        }
        best
    }
}
