//! Text to tokens and sentences, in time linear in the text.
//!
//! `runs` defines the tokens. Most of them are atoms whose `boundaries` are certain, and those go straight through.

use std::ops::Range;

use prefetch_index::prefetch_index;

use super::atoms::Atoms;
use super::boundaries::{Boundaries, context};
use super::entries::Entries;
use super::paradigms::Paradigm;
use super::runs::Runs;
use super::segment::{LONGEST_NAME, is_wordlike};
use super::sentences::{Role, is_break, mark_stops};
use super::vocabulary::{Vocabulary, Word, WordId};
use crate::support::selection::Selection;
use crate::{Error, Model};

/// The atoms of about this much text stay in the nearest cache between the passes over them.
const WINDOW_BYTES: usize = 4096;
/// What is known of a word is fetched from memory so long before it is needed.
const ATOMS_AHEAD: usize = 48;
const LONGEST_PHRASE: usize = 12;

/// A token within a text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub start: usize,
    pub end: usize,
    pub word: WordId,
    /// That of the word, or the default if it has yet to be asked for.
    pub paradigm: Paradigm,
    pub reading: u32,
    pub kind: Kind,
    pub ends_sentence: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(4))]
pub struct Kind {
    pub role: Role,
    /// It has a letter or a digit.
    pub is_word: bool,
    /// It was split off the word before it.
    pub is_clitic: bool,
    /// Some entry goes on from it after a space.
    pub opens_phrase: bool,
}

impl Kind {
    pub fn of(form: &str, opens_phrase: bool) -> Kind {
        Kind { role: Role::of(form), is_word: is_wordlike(form), is_clitic: false, opens_phrase }
    }
}

impl Piece {
    fn new(range: Range<usize>, word: WordId, kind: Kind) -> Piece {
        Piece {
            start: range.start,
            end: range.end,
            word,
            paradigm: Paradigm::default(),
            reading: 0,
            kind,
            ends_sentence: false,
        }
    }

    #[inline]
    pub fn form<'t>(&self, text: &'t str) -> &'t str {
        &text[self.start..self.end]
    }

    /// The chosen one first.
    pub fn readings(&self) -> impl Iterator<Item = u32> + use<> {
        let chosen = self.reading;
        [chosen].into_iter().chain(self.paradigm.readings().filter(move |&other| other != chosen))
    }

    /// A token that the user has cut.
    pub fn given(range: Range<usize>, word: WordId) -> Piece {
        Piece::new(range, word, Kind { is_word: true, ..Kind::default() })
    }
}

pub struct Tokenizer<'m> {
    /// Whether every line end ends a sentence.
    pub by_line: bool,
    entries: Entries<'m>,
    runs: Runs,
    boundaries: Boundaries,
    atoms: Atoms,
    words: Vec<WordId>,
    selection: Selection,
}

fn next_blank(text: &[u8], from: usize) -> usize {
    from + text[from..].iter().take_while(|&&byte| byte > b' ').count()
}

/// The first place from which an address could begin, since no blank parts it from an `@` or a `/` near it.
fn next_address(text: &[u8], within: Range<usize>) -> usize {
    let Some(found) = memchr::memchr2(b'@', b'/', &text[within.clone()]) else { return usize::MAX };
    let mark = within.start + found;
    mark - text[..mark].iter().rev().take(LONGEST_NAME + 1).take_while(|&&byte| byte > b' ').count()
}

impl<'m> Tokenizer<'m> {
    pub fn new(model: &'m Model) -> Self {
        let (runs, boundaries, atoms, words, selection) = Default::default();
        Tokenizer { by_line: false, entries: Entries::new(model), runs, boundaries, atoms, words, selection }
    }

    pub fn bytes(&self) -> usize {
        self.runs.bytes() + self.boundaries.bytes()
    }

    pub fn tokenize(&mut self, vocabulary: &mut Vocabulary, text: &str, pieces: &mut Vec<Piece>) -> Result<(), Error> {
        pieces.clear();
        let mut start = 0;
        while start < text.len() {
            let end = next_blank(text.as_bytes(), text.len().min(start + WINDOW_BYTES));
            self.atoms.find(text.as_bytes(), start..end);
            vocabulary.words_of(text, &self.atoms, &mut self.words);
            self.add_atoms(vocabulary, text, start..end, pieces)?;
            start = end;
        }
        if self.entries.has_phrases {
            self.join_phrases(vocabulary, text, pieces)?;
        }
        mark_stops(pieces);
        Ok(())
    }

    /// Takes tokens that are already cut. The pieces have the places that they would have without anything between.
    pub fn take_sentence<S: AsRef<str>>(
        &mut self,
        vocabulary: &mut Vocabulary,
        tokens: impl IntoIterator<Item = S>,
        pieces: &mut Vec<Piece>,
    ) {
        let (Atoms { starts, ends }, mut text) = (&mut self.atoms, String::new());
        starts.clear();
        ends.clear();
        for token in tokens {
            starts.push(text.len());
            text.push_str(token.as_ref());
            ends.push(text.len());
        }
        vocabulary.words_of(&text, &self.atoms, &mut self.words);
        let ranges = self.atoms.starts.iter().zip(&self.atoms.ends).map(|(&start, &end)| start..end);
        pieces.clear();
        pieces.extend(ranges.zip(&self.words).map(|(range, &word)| Piece::given(range, word)));
        if let Some(last) = pieces.last_mut() {
            last.ends_sentence = true;
        }
    }

    fn add_atoms(
        &mut self,
        vocabulary: &mut Vocabulary,
        text: &str,
        window: Range<usize>,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), Error> {
        let (mut index, mut address) = (0, next_address(text.as_bytes(), window.clone()));
        loop {
            index = self.add_certain_atoms(vocabulary, text.as_bytes(), index, address, pieces);
            let Some(&word) = self.words.get(index) else { return Ok(()) };
            let (start, end) = (self.atoms.starts[index], self.atoms.ends[index]);
            let following = (context(text.as_bytes(), end), text[end..].chars().next().unwrap_or(' '));
            let atom = (word, &text[start..end]);
            if start < address && self.boundaries.examine(&mut self.entries, vocabulary, atom, following)? {
                continue;
            }
            let end = next_blank(text.as_bytes(), end);
            self.add_runs(vocabulary, text, start..end, pieces)?;
            index += self.atoms.starts[index..].iter().take_while(|&&start| start < end).count();
            if address < end {
                address = next_address(text.as_bytes(), end..window.end);
            }
        }
    }

    /// Returns the index of the first atom that is in doubt.
    #[inline(never)]
    fn add_certain_atoms(
        &self,
        vocabulary: &Vocabulary,
        text: &[u8],
        first: usize,
        address: usize,
        pieces: &mut Vec<Piece>,
    ) -> usize {
        let atoms = self.atoms.starts[first..].iter().zip(&self.atoms.ends[first..]).zip(&self.words[first..]);
        for (index, ((&start, &end), &word)) in atoms.enumerate() {
            if let Some(&later) = self.words.get(first + index + ATOMS_AHEAD) {
                prefetch_index(&vocabulary.words, later as usize);
            }
            let Word { certain, kind, paradigm } = vocabulary.words[word as usize];
            if certain & context(text, end) != 0 && start < address {
                pieces.push(Piece { paradigm, reading: paradigm.first, ..Piece::new(start..end, word, kind) });
            } else if text[start] > b' ' {
                return first + index;
            } else if let Some(last) = pieces.last_mut().filter(|last| !last.ends_sentence) {
                last.ends_sentence = is_break(text, start, self.by_line);
            }
        }
        self.words.len()
    }

    /// `stretch` has no blank of ASCII, but may have others.
    fn add_runs(
        &mut self,
        vocabulary: &mut Vocabulary,
        text: &str,
        stretch: Range<usize>,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), Error> {
        for run in text[stretch].split_whitespace() {
            let mut start = run.as_ptr().addr() - text.as_ptr().addr();
            for part in self.runs.parts(&mut self.entries, vocabulary, run)? {
                pieces.push(Piece::new(start..start + part.length as usize, part.word, part.kind));
                start += part.length as usize;
            }
        }
        Ok(())
    }

    /// Merges the tokens of each multiword entry.
    fn join_phrases(&mut self, vocabulary: &mut Vocabulary, text: &str, pieces: &mut Vec<Piece>) -> Result<(), Error> {
        let (mut taken, mut kept, mut ends) = (0, 0, Vec::new());
        for &first in self.selection.of(pieces.iter().map(|piece| piece.kind.opens_phrase)) {
            if first < taken {
                continue;
            }
            let is_near = |two: &&[Piece]| !two[0].ends_sentence && matches!(&text[two[0].end..two[1].start], "" | " ");
            let count = 1 + pieces[first..].windows(2).take(LONGEST_PHRASE).take_while(is_near).count();
            ends.clear();
            ends.extend(pieces[first..first + count].iter().map(|piece| piece.end));
            let last = first + self.entries.longest(vocabulary, text, pieces[first].start, &ends)?;
            if last > first {
                let Piece { end, ends_sentence, .. } = pieces[last];
                let word = vocabulary.word(&text[pieces[first].start..end]);
                pieces[first] =
                    Piece { ends_sentence, ..Piece::new(pieces[first].start..end, word, pieces[first].kind) };
                pieces.copy_within(taken..=first, kept);
                (taken, kept) = (last + 1, kept + first + 1 - taken);
            }
        }
        pieces.drain(kept..taken);
        Ok(())
    }
}

#[cfg(all(test, feature = "compiler"))]
mod tests {
    use super::*;
    use crate::Compiler;
    use crate::text::choice::look_up;

    /// With every run cut by the definition.
    fn by_runs(tokenizer: &mut Tokenizer, vocabulary: &mut Vocabulary, text: &str) -> Vec<Piece> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        while start < text.len() {
            let end = next_blank(text.as_bytes(), start);
            tokenizer.add_runs(vocabulary, text, start..end, &mut pieces).unwrap();
            if let (Some(b'\n' | b'\r' | 0), Some(last)) = (text.as_bytes().get(end), pieces.last_mut()) {
                last.ends_sentence |= is_break(text.as_bytes(), end, false);
            }
            start = end + 1;
        }
        tokenizer.join_phrases(vocabulary, text, &mut pieces).unwrap();
        mark_stops(&mut pieces);
        pieces
    }

    #[test]
    fn the_short_cut_changes_no_token() {
        let grammar = r#"{a b} | {dr.} | {a(b} | {(a} | {ё-1} | "e,(" b | {ד"ר} ;"#;
        let small = Compiler::new().source("a.regex", grammar).compile(["a.regex"]).unwrap().model;
        let bits = "a b e A Dr dr e.g www mailto: http:// anti cannot n't tis 1 555 2026 ё Ё ד ר 中 \u{301} \u{A0} ’ … \
                    . . , ; : ' \" - - ( ) * ! _ @ / % + < \u{7F} \t \n \r \0";
        let bits: Vec<&str> = bits.split(' ').chain([" "; 8]).collect();
        let mut random = fastrand::Rng::with_seed(1);
        for model in [Model::load("en").unwrap(), small] {
            let (mut tokenizer, mut vocabulary) = (Tokenizer::new(&model), model.text_processor().unwrap().vocabulary);
            let mut pieces = Vec::new();
            for round in 0..20_000 {
                let length = if round % 1000 == 0 { 6000 } else { 12 };
                let text: String = (0..length).map(|_| bits[random.usize(..bits.len())]).collect();
                tokenizer.tokenize(&mut vocabulary, &text, &mut pieces).unwrap();
                let mut expected = by_runs(&mut tokenizer, &mut vocabulary, &text);
                look_up(&mut vocabulary, &mut pieces).unwrap();
                look_up(&mut vocabulary, &mut expected).unwrap();
                assert!(pieces == expected, "{text:?}");
            }
        }
    }
}
