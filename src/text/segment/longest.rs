//! Cuts a text into lexical units: at each place, the longest entry that ends where a word does.

use super::finder::{Entry, EntryFinder, Leniency};
use super::lines::{LineEnds, end_sentence_at_line_end};
use crate::model::{Conventions, Spacing};
use crate::support::shared_map::EntryId;
use crate::text::cohort::Cohort;
use crate::text::forms::is_word_letter;
use crate::text::words::{Kind, Reader, Traits, WordId};
use crate::{Error, Model};

/// No entry is taken to be longer, which bounds the work at each place.
const LONGEST_ENTRY: usize = 1000;
/// What is remembered for the start of a text if an entry may go on after it.
const IS_OPEN: u64 = 0;

/// What a text begins with: an entry, a word that the model lacks, or else one character.
#[derive(Clone, Copy)]
pub struct Start {
    pub length: usize,
    pub word: WordId,
    pub traits: Traits,
    pub is_entry: bool,
}

impl Start {
    fn pack(self) -> u64 {
        let length = self.length as u64 | u64::from(self.is_entry) << 15;
        u64::from(self.word.0) << 32 | u64::from(self.traits.bits()) << 16 | length
    }

    fn unpack(number: u64) -> Start {
        Start {
            length: number as usize & 0x7FFF,
            word: EntryId((number >> 32) as u32),
            traits: Traits::from_bits_retain((number >> 16) as u16),
            is_entry: number >> 15 & 1 == 1,
        }
    }
}

pub struct LongestMatch<'m> {
    finder: EntryFinder<'m>,
    conventions: &'m Conventions,
    /// Whether a text can be known by its words up to a space, which it cannot if a symbol could span that.
    knows_starts: bool,
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r' | 0)
}

impl<'m> LongestMatch<'m> {
    pub fn new(model: &'m Model) -> Result<Self, Error> {
        Ok(LongestMatch {
            finder: EntryFinder::new(model, Leniency::Capitals)?,
            conventions: model.conventions()?,
            knows_starts: model.symbols().all(|symbol| symbol == " " || !symbol.contains(' ')),
        })
    }

    /// Adds the tokens of `text`. Only line ends end sentences yet.
    pub fn cut(
        &mut self,
        reader: &mut Reader,
        text: &str,
        line_ends: LineEnds,
        cohorts: &mut Vec<Cohort>,
    ) -> Result<(), Error> {
        let mut at = 0;
        while let Some(&byte) = text.as_bytes().get(at) {
            if is_line_end(byte) {
                end_sentence_at_line_end(cohorts, text.as_bytes(), at, line_ends, &self.conventions.context);
            }
            if byte == b' ' || is_line_end(byte) {
                at += 1;
                continue;
            }
            let Start { length, word, traits, .. } = self.start_of(reader, &text[at..])?;
            let is_blank = || text[at..].starts_with(|first: char| first < ' ' || first.is_whitespace());
            if traits.contains(Traits::UNIT) || !is_blank() {
                cohorts.push(Cohort::new(at..at + length, word, reader.table.row_of(word), traits));
            }
            at += length;
        }
        Ok(())
    }

    /// `text` is not empty.
    #[inline]
    pub fn start_of(&mut self, reader: &mut Reader, text: &str) -> Result<Start, Error> {
        let mut searched = None;
        let bytes = text.bytes().take(if self.knows_starts { LONGEST_ENTRY } else { 0 });
        for (at, blank) in bytes.enumerate().filter(|&(_, byte)| byte == b' ' || is_line_end(byte)) {
            let (entry, known) = reader.table.recall(Kind::Start, &text.as_bytes()[..=at], &mut reader.lease);
            match known {
                Some(IS_OPEN) => {}
                Some(settled) => return Ok(Start::unpack(settled)),
                None => {
                    let start = searched.map_or_else(|| self.search(reader, text), Ok)?;
                    searched = Some(start);
                    let is_settled = self.finder.reach.max(start.length) <= at;
                    reader.table.remember(entry, if is_settled { start.pack() } else { IS_OPEN });
                    if is_settled {
                        break;
                    }
                }
            }
            if blank != b' ' {
                break;
            }
        }
        searched.map_or_else(|| self.search(reader, text), Ok)
    }

    fn search(&mut self, reader: &mut Reader, text: &str) -> Result<Start, Error> {
        let near = &text.as_bytes()[..text.len().min(LONGEST_ENTRY)];
        let mut end = memchr::memchr3(b'\n', b'\r', 0, near).unwrap_or(near.len());
        while !text.is_char_boundary(end) {
            end -= 1;
        }
        self.finder.search(&text[..end])?;
        let mut longest_first = self.finder.found.iter().rev().filter(|entry| entry.length > 0);
        let entry = longest_first.find_map(|entry| Some((entry.length, self.spacing_of(entry, text)?)));
        let letters = || text.find(|letter| !self.is_letter(letter)).unwrap_or(text.len());
        let (length, of_place) = match entry {
            Some((length, Spacing::Before)) => (length, Traits::UNIT | Traits::SPACE_BEFORE),
            Some((length, Spacing::After)) => (length, Traits::UNIT | Traits::SPACE_AFTER),
            Some((length, _)) => (length, Traits::UNIT),
            None if letters() > 0 => (letters(), Traits::UNIT),
            None => (text.chars().next().map_or(0, char::len_utf8), Traits::empty()),
        };
        let form = &text[..length];
        let traits = (Traits::of(form, &self.conventions.context) - Traits::UNIT) | of_place;
        Ok(Start { length, word: reader.word(form), traits, is_entry: entry.is_some() })
    }

    #[inline]
    fn is_letter(&self, letter: char) -> bool {
        match &self.conventions.sections {
            Some(sections) => sections.is_letter(letter),
            None => is_word_letter(letter),
        }
    }

    /// `None` if the entry may not end there.
    fn spacing_of(&self, entry: &Entry, text: &str) -> Option<Spacing> {
        let (form, rest) = text.split_at(entry.length);
        let ends_word = !rest.starts_with(|next| self.is_letter(next));
        match &self.conventions.sections {
            Some(sections) => {
                let spelling = || entry.folds.apply(form, self.conventions.casing);
                sections.spacing_of(spelling).or(ends_word.then_some(Spacing::AsWritten))
            }
            None => (ends_word || !form.ends_with(|last| self.is_letter(last))).then_some(Spacing::AsWritten),
        }
    }
}
