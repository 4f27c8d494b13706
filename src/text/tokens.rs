//! Text to tokens and sentences. Each run between spaces is cut once, and remembered.

use super::segment::{is_sentence_end, is_wordlike, segment};
use super::vocabulary::{Status, Vocabulary, WordId, folded};
use crate::binary::Direction;
use crate::lookup::Prefixes;
use crate::support::interner::TextInterner;
use crate::{Error, Model};

/// No entry is taken to be longer, which bounds the work at each word boundary.
const LONGEST_ENTRY: usize = 200;

/// A token within a text.
#[derive(Clone, Copy)]
pub struct Piece {
    pub start: usize,
    pub end: usize,
    pub word: WordId,
    pub reading: u32,
    /// It was split off the word before it.
    pub is_clitic: bool,
    pub ends_sentence: bool,
    role: Role,
    has_letter: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It begins with a small letter, a comma or the like, and so begins no sentence.
    Continuing,
    Stop,
    /// A quote or a bracket, which may stand after a sentence's stop.
    Closing,
    Other,
}

/// A token within a run.
#[derive(Clone, Copy)]
struct Part {
    length: u32,
    word: WordId,
    role: Role,
    has_letter: bool,
    is_clitic: bool,
    /// Some entry goes on from it after a space.
    opens_phrase: bool,
}

pub struct Tokenizer<'m> {
    prefixes: Prefixes<'m>,
    has_phrases: bool,
    runs: TextInterner,
    /// Where the parts of each run begin, and last where they all end.
    first_part: Vec<u32>,
    parts: Vec<Part>,
    ends: Vec<usize>,
    phrase_openers: Vec<usize>,
}

fn role(form: &str) -> Role {
    match form.chars().next().unwrap_or_default() {
        first if first.is_lowercase() || matches!(first, ',' | ';') => Role::Continuing,
        _ if form.chars().all(is_sentence_end) => Role::Stop,
        '"' | '\'' | ')' | ']' | '”' | '’' | '»' | '」' if form.chars().count() == 1 => Role::Closing,
        _ => Role::Other,
    }
}

/// Whether a line end parts two sentences. It does, unless the next line plainly goes on with an unfinished one.
pub fn breaks_sentence(before: &[u8], after: &[u8]) -> bool {
    let next = after
        .iter()
        .position(|byte| !matches!(byte, b' ' | b'\t'))
        .map_or(&[][..], |at| &after[at..after.len().min(at + 4)]);
    let goes_on = next.utf8_chunks().next().is_some_and(|chunk| chunk.valid().starts_with(char::is_lowercase));
    !goes_on || is_finished(before)
}

/// Whether the last line of `text`, which has no line end, is blank or ends in a stop.
pub fn is_finished(text: &[u8]) -> bool {
    let text = text.strip_suffix(b"\r").unwrap_or(text);
    text.iter().rev().find(|byte| !matches!(byte, b' ' | b'\t')).is_none_or(|byte| b".!?\n".contains(byte))
}

/// The length of the white space that `text` begins with.
#[inline]
fn space_length(text: &str, at: usize) -> usize {
    match text.as_bytes()[at] {
        0..=b' ' => 1,
        0xC2 | 0xE1..=0xE3 => {
            text[at..].chars().next().filter(|letter| letter.is_whitespace()).map_or(0, char::len_utf8)
        }
        _ => 0,
    }
}

impl<'m> Tokenizer<'m> {
    pub fn new(model: &'m Model) -> Self {
        let table = model.table(Direction::Analyze);
        let (runs, parts, ends, phrase_openers) = Default::default();
        Tokenizer {
            prefixes: Prefixes::new(table),
            has_phrases: table.letters.reads(' '),
            runs,
            first_part: vec![0],
            parts,
            ends,
            phrase_openers,
        }
    }

    pub fn bytes(&self) -> usize {
        self.runs.bytes() + size_of_val(&self.parts[..]) + size_of_val(&self.first_part[..])
    }

    /// With `by_line`, every line end ends a sentence.
    pub fn tokenize(
        &mut self,
        vocabulary: &mut Vocabulary,
        text: &str,
        by_line: bool,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), Error> {
        pieces.clear();
        self.phrase_openers.clear();
        let (bytes, mut at) = (text.as_bytes(), 0);
        while at < bytes.len() {
            let space = space_length(text, at);
            if space > 0 {
                let is_break = match bytes[at] {
                    b'\n' => by_line || breaks_sentence(&bytes[..at], &bytes[at + 1..]),
                    b'\r' => bytes.get(at + 1) != Some(&b'\n'),
                    byte => byte == 0,
                };
                if is_break && let Some(last) = pieces.last_mut() {
                    last.ends_sentence = true;
                }
                at += space;
                continue;
            }
            let mut end = at + 1;
            while end < bytes.len() && ((b'!'..0xC2).contains(&bytes[end]) || space_length(text, end) == 0) {
                end += 1;
            }
            let run = self.runs.intern(&text[at..end]) as usize;
            if run + 1 == self.first_part.len() {
                let cut = self.cut(vocabulary, &text[at..end]);
                self.first_part.push(self.parts.len() as u32);
                cut?;
            }
            for part in &self.parts[self.first_part[run] as usize..self.first_part[run + 1] as usize] {
                if part.opens_phrase {
                    self.phrase_openers.push(pieces.len());
                }
                let Part { word, is_clitic, role, has_letter, .. } = *part;
                pieces.push(Piece {
                    start: at,
                    end: at + part.length as usize,
                    word,
                    reading: 0,
                    is_clitic,
                    ends_sentence: false,
                    role,
                    has_letter,
                });
                at += part.length as usize;
            }
            at = end;
        }
        self.join_phrases(vocabulary, text, pieces)?;
        mark_sentences(pieces);
        Ok(())
    }

    fn cut(&mut self, vocabulary: &mut Vocabulary, run: &str) -> Result<(), Error> {
        let mut ends = std::mem::take(&mut self.ends);
        segment(run, &mut ends);
        let (mut start, mut index) = (0, 0);
        while index < ends.len() {
            if index + 1 < ends.len() {
                let entry = self.longest_entry(vocabulary, run, start, &ends[index..])?;
                index += entry.max(prefixed_word(vocabulary, run, start, &ends[index..]));
            }
            let form = &run[start..ends[index]];
            let (host, clitic) = form.split_at(host_length(vocabulary, form));
            self.add_part(vocabulary, host, false)?;
            if !clitic.is_empty() {
                self.add_part(vocabulary, clitic, true)?;
            }
            (start, index) = (ends[index], index + 1);
        }
        self.ends = ends;
        Ok(())
    }

    fn add_part(&mut self, vocabulary: &mut Vocabulary, form: &str, is_clitic: bool) -> Result<(), Error> {
        let mut opens_phrase = false;
        if self.has_phrases {
            for spelling in [form, &folded(form)] {
                self.prefixes.search(&[spelling, " "].concat())?;
                opens_phrase |= self.prefixes.reach > spelling.len();
            }
        }
        self.parts.push(Part {
            length: form.len() as u32,
            word: vocabulary.word(form),
            role: role(form),
            has_letter: is_wordlike(form),
            is_clitic,
            opens_phrase,
        });
        Ok(())
    }

    /// The index in `ends` at which the longest entry from `start` ends, or 0.
    fn longest_entry(
        &mut self,
        vocabulary: &mut Vocabulary,
        text: &str,
        start: usize,
        ends: &[usize],
    ) -> Result<usize, Error> {
        let ends = &ends[..ends.partition_point(|&end| end <= start + LONGEST_ENTRY)];
        let Some(&last) = ends.last().filter(|_| ends.len() > 1) else { return Ok(0) };
        let written = &text[start..last];
        let lower = written
            .starts_with(char::is_uppercase)
            .then(|| written.to_lowercase())
            .filter(|lower| lower.len() == written.len());
        let mut best = 0;
        for spelling in [written].into_iter().chain(lower.as_deref()) {
            self.prefixes.search(spelling)?;
            for index in self.prefixes.lengths.iter().filter_map(|length| ends.binary_search(&(start + length)).ok()) {
                if index > best && may_join(vocabulary, &text[start..ends[index]])? {
                    best = index;
                }
            }
        }
        Ok(best)
    }

    /// Merges the tokens of each multiword entry.
    fn join_phrases(&mut self, vocabulary: &mut Vocabulary, text: &str, pieces: &mut Vec<Piece>) -> Result<(), Error> {
        const LONGEST_PHRASE: usize = 12;
        let mut free_from = 0;
        for number in 0..self.phrase_openers.len() {
            let first = self.phrase_openers[number];
            if first < free_from {
                continue;
            }
            let is_near = |two: &&[Piece]| !two[0].ends_sentence && matches!(&text[two[0].end..two[1].start], "" | " ");
            let count = 1 + pieces[first..].windows(2).take(LONGEST_PHRASE).take_while(is_near).count();
            let ends: Vec<usize> = pieces[first..first + count].iter().map(|piece| piece.end).collect();
            let last = first + self.longest_entry(vocabulary, text, pieces[first].start, &ends)?;
            let Piece { end, ends_sentence, .. } = pieces[last];
            pieces[first] =
                Piece { end, ends_sentence, word: vocabulary.word(&text[pieces[first].start..end]), ..pieces[first] };
            pieces[first + 1..=last].iter_mut().for_each(|merged| merged.end = merged.start);
            free_from = last + 1;
        }
        if free_from > 0 {
            pieces.retain(|piece| piece.start < piece.end);
        }
        Ok(())
    }
}

impl Piece {
    /// Whether it has a letter or a digit.
    pub fn is_word(&self) -> bool {
        self.has_letter
    }

    /// A token that the user has cut.
    pub fn given(vocabulary: &mut Vocabulary, text: &str, start: usize, end: usize) -> Piece {
        Piece {
            start,
            end,
            word: vocabulary.word(&text[start..end]),
            reading: 0,
            is_clitic: false,
            ends_sentence: false,
            role: Role::Other,
            has_letter: true,
        }
    }
}

fn may_join(vocabulary: &mut Vocabulary, form: &str) -> Result<bool, Error> {
    let word = vocabulary.word(form);
    let is_known = vocabulary.look_up(word)?.status == Status::Known;
    Ok(is_known
        && vocabulary
            .readings_of(word)
            .any(|reading| vocabulary.categories.may_join(vocabulary.readings[reading].category)))
}

/// 2 for `anti`, `-`, `war`, which are one token; otherwise 0.
fn prefixed_word(vocabulary: &Vocabulary, run: &str, start: usize, ends: &[usize]) -> usize {
    let &[prefix, hyphen, word, ..] = ends else { return 0 };
    let is_joined = &run[prefix..hyphen] == "-"
        && vocabulary.rules.prefixes.contains(&*folded(&run[start..prefix]))
        && is_wordlike(&run[hyphen..word]);
    if is_joined { 2 } else { 0 }
}

/// The length of a word without its clitic.
fn host_length(vocabulary: &Vocabulary, form: &str) -> usize {
    let rules = &vocabulary.rules;
    if rules.clitics.is_empty() && rules.splits.is_empty() {
        return form.len();
    }
    let lower = folded(form);
    let ending = match rules.splits.get(&*lower) {
        Some(&at) => lower.get(at..),
        None => rules
            .clitics
            .iter()
            .map(String::as_str)
            .find(|clitic| lower.len() > clitic.len() && lower.ends_with(clitic)),
    };
    let start = ending.and_then(|ending| form.char_indices().nth_back(ending.chars().count().checked_sub(1)?));
    start.map(|(at, _)| at).filter(|&at| at > 0).unwrap_or(form.len())
}

fn mark_sentences(pieces: &mut [Piece]) {
    let mut is_after_stop = false;
    for index in 0..pieces.len() {
        let piece = pieces[index];
        is_after_stop = piece.role == Role::Stop || (is_after_stop && piece.role == Role::Closing);
        let begins_sentence = |next: &Piece| match next.role {
            Role::Closing => next.start > piece.end,
            role => role == Role::Other,
        };
        if pieces.get(index + 1).is_none_or(|next| is_after_stop && begins_sentence(next)) {
            pieces[index].ends_sentence = true;
        }
        is_after_stop &= !pieces[index].ends_sentence;
    }
}
