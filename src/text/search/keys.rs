//! The keys of one normal word.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::normal::{normal, spellings_of};
use crate::lookup::Prefixes;
use crate::model::Conventions;
use crate::support::casing::Casing;
use crate::text::words::{Reader, Status};
use crate::{Direction, Error, Model};

/// In characters, of an entry that is sought in a script without spaces.
const LONGEST_ENTRY: usize = 20;
/// In bytes. A longer word is not taken apart at its apostrophes.
const LONGEST_PARTED: usize = 100;

/// A shorter word that is unknown is more likely an abbreviation than an inflection.
const SHORTEST_GUESSED: usize = 4;

pub struct Keys<'m> {
    conventions: &'m Conventions,
    prefixes: Prefixes<'m>,
}

/// Thai, Lao, Burmese, Khmer, kana and Chinese characters.
pub fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{E00}'..='\u{EFF}' | '\u{1000}'..='\u{109F}' | '\u{1780}'..='\u{17FF}' | '\u{3005}'..='\u{30FF}'
        | '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{FF66}'..='\u{FF9F}' | '\u{20000}'..='\u{3FFFF}')
}

/// The lemma of the reading that is lightest without any context.
fn first_lemma(reader: &mut Reader, spelling: &str) -> Result<(Status, String), Error> {
    let word = reader.word(spelling);
    let row = reader.row_of(word, spelling)?;
    let row = reader.table.row(row);
    Ok((row.status, row.lemma(0, spelling).into_owned()))
}

impl<'m> Keys<'m> {
    pub fn new(model: &'m Model) -> Result<Self, Error> {
        Ok(Keys { conventions: model.conventions()?, prefixes: Prefixes::new(model.table(Direction::Analyze)) })
    }

    /// Where the words within `word` are. There are several if it has an elided one, a clitic, or a script without spaces.
    pub fn parts(&mut self, reader: &mut Reader, word: &str) -> Result<Vec<Range<usize>>, Error> {
        let mut parts = Vec::new();
        let mut start = 0;
        while start < word.len() {
            let rest = &word[start..];
            let length =
                if rest.starts_with(is_unspaced) { self.entry_length(rest)? } else { self.part_length(reader, rest)? };
            parts.push(start..start + length);
            start += length;
        }
        Ok(parts)
    }

    /// Of the longest entry that `text` begins with, or else of its first character with its marks.
    fn entry_length(&mut self, text: &str) -> Result<usize, Error> {
        let end = text.char_indices().nth(LONGEST_ENTRY).map_or(text.len(), |(at, _)| at);
        self.prefixes.search(&text[..end], None)?;
        let first = text.graphemes(true).next().map_or(text.len(), str::len);
        Ok(self.prefixes.found.last().map_or(first, |longest| longest.length().max(first)))
    }

    fn part_length(&self, reader: &mut Reader, text: &str) -> Result<usize, Error> {
        let Some(apostrophe) = text.find('\'').filter(|_| text.len() <= LONGEST_PARTED) else { return Ok(text.len()) };
        let clitics = self.conventions.context.clitics.iter();
        if let Some(host) = clitics.filter_map(|clitic| text.strip_suffix(clitic)).find(|host| !host.is_empty()) {
            return Ok(host.len());
        }
        let elided = &text[..=apostrophe];
        let has_elided = self.known_lemma(reader, text)?.is_none() && self.known_lemma(reader, elided)?.is_some();
        Ok(if has_elided { elided.len() } else { text.len() })
    }

    /// The key of one of the `parts`. A lemma is a word too, and has the key that it would have by itself.
    pub fn key(&self, reader: &mut Reader, part: &str) -> Result<String, Error> {
        // Turkish puts the endings of a name after an apostrophe.
        let name =
            part.split_once('\'').filter(|(name, _)| self.conventions.casing == Casing::Turkic && !name.is_empty());
        let part = name.map_or(part, |(name, _)| name);
        let lemma = self.lemma(reader, part)?;
        if lemma == part { Ok(lemma) } else { self.lemma(reader, &lemma) }
    }

    fn lemma(&self, reader: &mut Reader, word: &str) -> Result<String, Error> {
        let lemma = match self.known_lemma(reader, word)? {
            Some(lemma) => lemma,
            None if word.chars().count() < SHORTEST_GUESSED => return Ok(word.to_owned()),
            None => self.guessed_lemma(reader, &spellings_of(word)[0])?,
        };
        let lemma = normal(lemma.trim(), self.conventions.casing);
        Ok(if lemma.is_empty() || lemma.contains(char::is_whitespace) { word.to_owned() } else { lemma })
    }

    /// Where nouns have a capital, as in German, a word that can be an inflected noun is taken for one.
    fn guessed_lemma(&self, reader: &mut Reader, small: &str) -> Result<String, Error> {
        let mut capitalised = String::new();
        self.conventions.casing.push_capitalised(small, &mut capitalised);
        let word = reader.word(&capitalised);
        let row = reader.row_of(word, &capitalised)?;
        let row = reader.table.row(row);
        let lemma = row.lemma(0, &capitalised);
        let is_noun = reader.table.tags(row.readings[0].tags).universal_pos == "NOUN";
        if is_noun && lemma.starts_with(char::is_uppercase) && lemma != capitalised {
            return Ok(lemma.into_owned());
        }
        Ok(first_lemma(reader, small)?.1)
    }

    /// Of the first spelling of a normal word that the model knows: in lower case, with a capital, or in capitals.
    fn known_lemma(&self, reader: &mut Reader, word: &str) -> Result<Option<String>, Error> {
        let casing = self.conventions.casing;
        let small = spellings_of(word);
        let capitalised = small.iter().map(|spelling| {
            let mut capitalised = String::new();
            casing.push_capitalised(spelling, &mut capitalised);
            capitalised
        });
        let capitals = word.chars().map(|letter| casing.capital(letter)).collect();
        for spelling in small.iter().cloned().chain(capitalised).chain([capitals]) {
            if let (Status::Known, lemma) = first_lemma(reader, &spelling)? {
                return Ok(Some(lemma));
            }
        }
        Ok(None)
    }
}
