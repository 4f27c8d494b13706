//! Cuts input into the codes of a table's symbols, taking the longest symbol at each point.
//!
//! ```text
//! page index   u16 for each 128 code points; page 0 is all OTHER
//! pages        128 × u32: the code of a character, with the top bit set if a longer symbol begins with it
//! multichars   a radix tree, root first. A node is: first child u32, code u32, the offset u32 in the symbols section
//!              and the length u32 of the bytes that lead to it, children u16, the first of those bytes u8, 0
//! ```

use unicode_normalization::char::is_combining_mark;

use super::fields::field;
use super::header::{Common, Direction, Header, Part};

/// The end of the word, which is read like a symbol.
pub const END: u32 = 0;
/// A character that the model does not know, and that wildcards match.
pub const OTHER: u32 = 1;
/// A symbol that the model knows, but never reads in this direction.
pub const NEVER: u32 = 2;

pub(super) const PAGE: usize = 128;
pub(super) const BEGINS_MULTICHAR: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub struct Letters<'a> {
    page_index: &'a [[u8; 2]],
    pages: &'a [[u8; 4]],
    /// The first page again, which spares the commonest characters the index.
    ascii: &'a [[u8; 4]],
    multichars: &'a [[u8; 20]],
    names: &'a [u8],
    /// foma reads a letter and its marks as one symbol.
    joins_marks: bool,
}

impl<'a> Letters<'a> {
    pub(super) fn new(header: &Header, file: &'a [u8], direction: Direction) -> Self {
        let page_index: &[[u8; 2]] = header.part(file, direction, Part::PageIndex).as_chunks().0;
        let pages = header.part(file, direction, Part::Pages).as_chunks().0;
        let first_page = page_index.first().map_or(0, |page| u16::from_le_bytes(*page));
        Letters {
            page_index,
            pages,
            ascii: pages.chunks(PAGE).nth(first_page.into()).unwrap_or_default(),
            multichars: header.part(file, direction, Part::Multichars).as_chunks().0,
            names: header.common(file, Common::Symbols),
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

    /// Of this character as a symbol by itself.
    #[inline]
    pub fn code_of(&self, letter: char) -> u32 {
        self.entry(letter) & !BEGINS_MULTICHAR
    }

    /// Of a character of ASCII that begins no longer symbol.
    #[inline(always)]
    pub fn plain_code(&self, byte: u8) -> Option<u32> {
        self.ascii
            .get(usize::from(byte))
            .map(|entry| u32::from_le_bytes(*entry))
            .filter(|&entry| entry < BEGINS_MULTICHAR)
    }

    /// Whether the table has an arc for this symbol of several characters.
    pub fn reads_multichar(&self, symbol: &str) -> bool {
        self.longest(symbol).is_some_and(|(code, length)| code > NEVER && length == symbol.len())
    }

    /// Whether the table has an arc for this very character.
    pub fn reads(&self, letter: char) -> bool {
        self.code_of(letter) > NEVER
    }

    /// Whether an entry could have this character. Any letter could, in its other case.
    pub fn may_read(&self, letter: char) -> bool {
        self.entry(letter) != OTHER || letter.is_alphabetic()
    }

    pub fn begins_multichar(&self, letter: char) -> bool {
        self.entry(letter) & BEGINS_MULTICHAR != 0
    }

    /// The code and the length in bytes of the first symbol of `text`.
    #[inline(always)]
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
        // Most words have no longer symbol and no mark, and take one pass with hardly a branch to mispredict.
        let mut is_plain = true;
        let mut noted = |entry: u32| {
            is_plain &= (entry < BEGINS_MULTICHAR) & (entry != OTHER);
            entry
        };
        if let Some(ascii) = self.ascii.first_chunk::<PAGE>().filter(|_| word.is_ascii()) {
            let entries = word.as_bytes().iter().map(|&byte| u32::from_le_bytes(ascii[usize::from(byte) % PAGE]));
            symbols.extend(entries.enumerate().map(|(at, entry)| (noted(entry), at as u32 + 1)));
        } else {
            let mut letters = word.chars();
            while let Some(letter) = letters.next() {
                symbols.push((noted(self.entry(letter)), (word.len() - letters.as_str().len()) as u32));
            }
        }
        if !is_plain {
            self.split_carefully(word, symbols);
        }
    }

    fn split_carefully(&self, word: &str, symbols: &mut Vec<(u32, u32)>) {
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
        let mut node = self.multichars.first()?;
        let mut best = None;
        let mut at = 0;
        while let Some(byte) = text.as_bytes().get(at) {
            let children = self.multichars.get(field(node, 0) as usize..)?.get(..field(node, 16) as usize & 0xFFFF)?;
            let Ok(index) = children.binary_search_by_key(byte, |child| child[18]) else { break };
            node = &children[index];
            let label = self.names.get(field(node, 8) as usize..)?.get(..field(node, 12) as usize)?;
            if label.is_empty() || !text.as_bytes()[at..].starts_with(label) {
                break;
            }
            at += label.len();
            if field(node, 4) != END && text.is_char_boundary(at) {
                best = Some((field(node, 4), at));
            }
        }
        best
    }
}
