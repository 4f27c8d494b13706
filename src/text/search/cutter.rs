//! Cuts a text into cohorts whose only lemma is a search key. The word table remembers those of each word as it is typed.

use std::ops::Range;

use hashbrown::HashSet;
use unicode_normalization::UnicodeNormalization;

use super::keys::{Keys, is_unspaced};
use super::normal::normal;
use crate::support::casing::Casing;
use crate::support::shared_map::EntryId;
use crate::text::cohort::Cohort;
use crate::text::forms::{is_apostrophe, is_word_letter, is_wordlike, plain_letter};
use crate::text::stop::StopList;
use crate::text::words::{Kind, Reader, RowId, Traits};
use crate::{Error, Model};

pub struct SearchCutter<'m> {
    keys: Keys<'m>,
    casing: Casing,
    /// The last one that was given, and its words in their normal spelling.
    stop_list: Option<StopList>,
    stop_words: HashSet<String>,
    /// What a word is remembered under: a head that tells the stop list, and the word.
    name: Vec<u8>,
    /// Of the current word, two numbers for each key: its start and end, and its row and whether it is stopped.
    packed: Vec<u64>,
}

const NAME_HEAD: usize = 5;
/// Most words are one key, whose row is remembered as it is. This marks the entry of a list of all that is packed.
const IS_LIST: u64 = 1 << 62;

/// Whether a word goes on over `mark`: over an apostrophe between letters, and a stop or comma between digits.
fn is_joined(before: char, mark: char, after: char) -> bool {
    let mark = if mark.is_ascii() { mark } else { std::iter::once(mark).nfkc().next().unwrap_or(mark) };
    (is_apostrophe(mark) && after.is_alphabetic() && !is_unspaced(after))
        || (matches!(mark, '.' | ',') && before.is_numeric() && after.is_numeric())
}

/// The first word from `from` on. It ends where a script without spaces begins or ends.
fn next_word(text: &str, from: usize) -> Option<Range<usize>> {
    let start = from + text[from..].find(char::is_alphanumeric)?;
    let plain_length = text.as_bytes()[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let mut letters = text[start + plain_length.saturating_sub(1)..].chars();
    let mut last = letters.next()?;
    loop {
        let end = text.len() - letters.as_str().len();
        let goes_on = match letters.next() {
            Some(letter) if letter.is_alphanumeric() => {
                is_unspaced(letter) == is_unspaced(std::mem::replace(&mut last, letter))
            }
            None | Some(' ') => false,
            Some(mark) if is_word_letter(mark) || plain_letter(mark) == Some("") => true,
            Some(mark) => {
                !is_unspaced(last) && letters.clone().next().is_some_and(|after| is_joined(last, mark, after))
            }
        };
        if !goes_on {
            return Some(start..end);
        }
    }
}

impl<'m> SearchCutter<'m> {
    pub fn new(model: &'m Model) -> Result<Self, Error> {
        Ok(SearchCutter {
            keys: Keys::new(model)?,
            casing: model.conventions()?.casing,
            stop_list: None,
            stop_words: HashSet::new(),
            name: vec![b'k', 0, 0, 0, 0],
            packed: Vec::new(),
        })
    }

    /// Adds a cohort for each key. That of a listed word is `STOPPED`. Its key does not count, since `mines` has that of `my`.
    pub fn cut(
        &mut self,
        reader: &mut Reader,
        text: &str,
        stop_list: Option<&StopList>,
        cohorts: &mut Vec<Cohort>,
    ) -> Result<(), Error> {
        self.take_stop_list(reader, stop_list);
        let mut from = 0;
        while let Some(word) = next_word(text, from) {
            self.pack(reader, &text[word.clone()])?;
            for &[place, row] in self.packed.as_chunks().0 {
                let range = word.start + (place >> 32) as usize..word.start + place as u32 as usize;
                let traits = if row & 1 == 1 { Traits::WORD | Traits::STOPPED } else { Traits::WORD };
                cohorts.push(Cohort::new(range, EntryId::NONE, RowId((row >> 1) as u32), traits));
            }
            from = word.end;
        }
        Ok(())
    }

    fn take_stop_list(&mut self, reader: &mut Reader, list: Option<&StopList>) {
        if self.stop_list.as_ref().map(StopList::identity) == list.map(StopList::identity) {
            return;
        }
        let words: Vec<&str> = list.into_iter().flat_map(StopList::phrases).collect();
        self.stop_list = list.cloned();
        self.stop_words = words.iter().map(|word| normal(word, self.casing)).collect();
        // Threads with equal lists share what they remember. A table without room remembers nothing new anyway.
        let description = format!("l{}", words.join("\n"));
        let (number, _) = reader.table.recall(Kind::Other, description.as_bytes(), &mut reader.lease);
        let number = if number == EntryId::NONE { u32::MAX } else { number.0 };
        self.name[1..NAME_HEAD].copy_from_slice(&number.to_le_bytes());
    }

    fn pack(&mut self, reader: &mut Reader, typed: &str) -> Result<(), Error> {
        self.packed.clear();
        self.name.truncate(NAME_HEAD);
        self.name.extend_from_slice(typed.as_bytes());
        let (entry, known) = reader.table.recall(Kind::Other, &self.name, &mut reader.lease);
        if let Some(known) = known {
            match known & IS_LIST {
                0 => self.packed.extend([typed.len() as u64, known]),
                _ => self.packed.extend(reader.table.map.list(EntryId(known as u32))),
            }
            return Ok(());
        }
        let word = normal(typed, self.casing);
        for part in self.keys.parts(reader, &word)?.into_iter().filter(|part| is_wordlike(&word[part.clone()])) {
            let spelling = &word[part.clone()];
            let key = self.keys.key(reader, spelling)?;
            let is_stopped =
                [spelling, spelling.trim_end_matches('\'')].iter().any(|&one| self.stop_words.contains(one));
            // Where the normal spelling has another length, each part stands for the whole word.
            let is_placed = word.len() == typed.len() && typed.get(part.clone()).is_some();
            let place = if is_placed { part } else { 0..typed.len() };
            let row = reader.table.row_with_lemma(&typed[place.clone()], &key, &mut reader.lease);
            self.packed.push((place.start as u64) << 32 | place.end as u64);
            self.packed.push(u64::from(row.0) << 1 | u64::from(is_stopped));
        }
        let number = match self.packed[..] {
            _ if self.name[1..NAME_HEAD] == u32::MAX.to_le_bytes() => None,
            [place, row] if place == typed.len() as u64 => Some(row),
            _ => reader.table.map.add_list(&self.packed, &mut reader.lease).map(|list| IS_LIST | u64::from(list.0)),
        };
        if let Some(number) = number {
            reader.table.remember(entry, number);
        }
        Ok(())
    }
}
