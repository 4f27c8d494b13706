//! Text to tokens and sentences. Each run between spaces is cut once, and remembered.

use super::runs::{Run, find_runs};
use super::segment::{is_sentence_end, is_wordlike, segment};
use super::vocabulary::{Status, Vocabulary, WordId, folded};
use crate::binary::{Direction, Letters};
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
    letters: Letters<'m>,
    has_phrases: bool,
    /// The runs of the current text.
    found: Vec<Run>,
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

impl<'m> Tokenizer<'m> {
    pub fn new(model: &'m Model) -> Self {
        let table = model.table(Direction::Analyze);
        let (runs, parts, ends, phrase_openers) = Default::default();
        Tokenizer {
            prefixes: Prefixes::new(table),
            letters: table.letters,
            has_phrases: table.letters.reads(' '),
            found: Vec::new(),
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
        let mut runs = std::mem::take(&mut self.found);
        find_runs(text, by_line, &mut runs);
        // Each pass waits for memory, and is kept small so that the waits of many runs overlap.
        runs.iter_mut().for_each(|run| run.number = self.runs.intern(&text[run.start..run.end]));
        for run in &mut runs {
            if run.number as usize + 1 == self.first_part.len() {
                self.cut(vocabulary, &text[run.start..run.end]).inspect_err(|_| self.forget_runs())?;
                self.first_part.push(self.parts.len() as u32);
            }
            run.parts = self.first_part[run.number as usize]..self.first_part[run.number as usize + 1];
        }
        pieces.clear();
        self.phrase_openers.clear();
        runs.iter().for_each(|run| self.add_pieces(run, pieces));
        self.found = runs;
        self.join_phrases(vocabulary, text, pieces)?;
        mark_sentences(pieces);
        Ok(())
    }

    fn forget_runs(&mut self) {
        (self.runs, self.first_part, self.parts) = (TextInterner::default(), vec![0], Vec::new());
    }

    #[inline]
    fn add_pieces(&mut self, run: &Run, pieces: &mut Vec<Piece>) {
        let mut start = run.start;
        for part in &self.parts[run.parts.start as usize..run.parts.end as usize] {
            if part.opens_phrase {
                self.phrase_openers.push(pieces.len());
            }
            let (Part { word, is_clitic, role, has_letter, .. }, end) = (*part, start + part.length as usize);
            let ends_sentence = run.ends_sentence & (end == run.end);
            pieces.push(Piece { start, end, word, reading: 0, is_clitic, ends_sentence, role, has_letter });
            start = end;
        }
    }

    fn cut(&mut self, vocabulary: &mut Vocabulary, run: &str) -> Result<(), Error> {
        let mut ends = std::mem::take(&mut self.ends);
        segment(run, &mut ends);
        let (mut start, mut index) = (0, 0);
        while index < ends.len() {
            if index + 1 < ends.len() {
                let may_be_joined = |&&from: &&usize| run[from..].starts_with(|letter| self.letters.may_read(letter));
                let count = if may_be_joined(&&start) {
                    1 + ends[index..].iter().take(LONGEST_ENTRY).take_while(may_be_joined).count()
                } else {
                    1
                };
                let entry = self.longest_entry(vocabulary, run, start, &ends[index..index + count])?;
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
