//! Makes one token of each of the user's own words, wherever the segmenter has cut.
//!
//! The leftmost and longest entry wins. It begins and ends where a token does, or at a space within one.

use std::ops::Range;

use super::finder::{EntryFinder, Leniency};
use crate::Error;
use crate::support::casing::Casing;
use crate::text::cohort::Cohort;
use crate::text::forms::is_wordlike;
use crate::text::words::{OwnWords, Reader, Traits, WordList, WordSource};

/// In pieces.
const LONGEST_ENTRY: usize = 32;

enum Entries<'m> {
    List(&'m WordList, Casing),
    Model(Box<EntryFinder<'m>>),
}

/// A token, or one word of a token that has spaces.
struct Piece {
    range: Range<usize>,
    /// Several, for a multiword token.
    cohorts: Range<usize>,
}

pub struct OwnJoiner<'m> {
    entries: Entries<'m>,
    /// Those of the current text.
    pieces: Vec<Piece>,
    old: Vec<Cohort>,
}

impl<'m> OwnJoiner<'m> {
    pub fn new(words: &'m OwnWords, casing: Casing) -> Result<Self, Error> {
        let entries = match &words.0 {
            WordSource::List(list) => Entries::List(list, casing),
            WordSource::Model(model) => {
                Entries::Model(Box::new(EntryFinder::new(model, Leniency::CapitalsAndTypography)?))
            }
        };
        Ok(OwnJoiner { entries, pieces: Vec::new(), old: Vec::new() })
    }

    #[inline(never)]
    pub fn join(&mut self, reader: &mut Reader, text: &str, cohorts: &mut Vec<Cohort>) -> Result<(), Error> {
        std::mem::swap(&mut self.old, cohorts);
        cohorts.clear();
        self.find_pieces(text);
        let mut next = 0;
        let mut unmatched = 0;
        while next < self.pieces.len() {
            let count = self.longest_entry(text, next)?;
            if count > 0 {
                self.keep(reader, text, unmatched..next, cohorts);
                cohorts.push(self.own_token(reader, text, next..next + count));
                unmatched = next + count;
            }
            next += count.max(1);
        }
        self.keep(reader, text, unmatched..next, cohorts);
        Ok(())
    }

    fn find_pieces(&mut self, text: &str) {
        self.pieces.clear();
        let mut first = 0;
        for token in self.old.chunk_by(|_, next| next.is_later_part()) {
            let cohorts = first..first + token.len();
            first = cohorts.end;
            let mut start = token[0].start as usize;
            for word in text[token[0].range()].split(' ') {
                self.pieces.push(Piece { range: start..start + word.len(), cohorts: cohorts.clone() });
                start += word.len() + 1;
            }
        }
    }

    /// How many pieces the longest entry takes that begins with the one at `first`.
    fn longest_entry(&mut self, text: &str, first: usize) -> Result<usize, Error> {
        let pieces = &self.pieces[first..];
        let start = pieces[0].range.start;
        let is_near = |two: &&[Piece]| matches!(text.get(two[0].range.end..two[1].range.start), Some("" | " "));
        let later = pieces.windows(2).take(LONGEST_ENTRY).take_while(is_near).map(|two| &two[1]);
        let stretches = [&pieces[0]].into_iter().chain(later).map(|last| &text[start..last.range.end]).zip(1..);
        let longest = match &mut self.entries {
            Entries::List(list, casing) => stretches
                .take_while(|(stretch, _)| list.has_start(stretch))
                .filter(|(stretch, _)| !list.entries(stretch, *casing).is_empty())
                .last(),
            Entries::Model(finder) => {
                finder.search(&text[start..])?;
                let longest_found = finder.found.last().map_or(0, |entry| entry.length);
                stretches
                    .take_while(|(stretch, _)| stretch.len() <= longest_found)
                    .filter(|(stretch, _)| finder.found.iter().any(|entry| entry.length == stretch.len()))
                    .last()
            }
        };
        Ok(longest.map_or(0, |(_, count)| count))
    }

    /// Adds the tokens of pieces that no entry has taken. Of a token that has lost some words, each other is a token.
    fn keep(&self, reader: &mut Reader, text: &str, pieces: Range<usize>, cohorts: &mut Vec<Cohort>) {
        let mut first = pieces.start;
        for words in self.pieces[pieces].chunk_by(|a, b| a.cohorts == b.cohorts) {
            let token = &self.old[words[0].cohorts.clone()];
            if token[0].range() == (words[0].range.start..words[words.len() - 1].range.end) {
                cohorts.extend_from_slice(token);
            } else {
                let left = (first..first + words.len()).filter(|&piece| !self.pieces[piece].range.is_empty());
                cohorts.extend(left.map(|piece| self.token(reader, text, piece..piece + 1)));
            }
            first += words.len();
        }
    }

    fn token(&self, reader: &mut Reader, text: &str, pieces: Range<usize>) -> Cohort {
        let (first, last) = (&self.pieces[pieces.start], &self.pieces[pieces.end - 1]);
        let range = first.range.start..last.range.end;
        let last_cohort = &self.old[last.cohorts.end - 1];
        let mut traits = self.old[first.cohorts.start].traits;
        traits.set(Traits::ENDS_SENTENCE, last_cohort.ends_sentence() && last_cohort.end as usize == range.end);
        if is_wordlike(&text[range.clone()]) {
            traits |= Traits::WORD | Traits::UNIT;
        }
        let word = reader.word(&text[range.clone()]);
        Cohort::new(range, word, reader.table.row_of(word), traits)
    }

    /// The stop of an abbreviation ends a sentence only at the end of a line, or before a word that plainly begins one.
    fn own_token(&self, reader: &mut Reader, text: &str, pieces: Range<usize>) -> Cohort {
        let mut token = self.token(reader, text, pieces.clone());
        if let Some(next) = self.pieces.get(pieces.end)
            && token.is(Traits::WORD)
            && text[token.range()].ends_with(['.', '!', '?'])
            && !text[token.end as usize..next.range.start].contains(['\n', '\r', '\0'])
            && !self.old[next.cohorts.start].is(Traits::OPENER)
        {
            token.traits -= Traits::ENDS_SENTENCE;
        }
        token
    }
}
