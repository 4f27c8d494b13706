//! Cuts text into lexical units: at each place, the longest entry that may end there, or else an unknown word.

use std::collections::VecDeque;
use std::io::{BufRead, Write};

use super::input::{Input, StreamError, push_escaped};
use super::machine::{Capitals, Machine, Path, SectionKind};

const SOFT_HYPHEN: char = '\u{AD}';
/// Stands for a NUL and for the end of the input. No entry goes past it.
const END: char = '\0';

/// The text that has been read and not yet written.
struct Ahead<R> {
    input: Input<R>,
    /// A superblank is a space, with its text.
    letters: VecDeque<(char, Option<String>)>,
    ignores_soft_hyphens: bool,
    has_ended: bool,
}

impl<R: BufRead> Ahead<R> {
    #[inline]
    fn letter(&mut self, index: usize) -> Result<char, StreamError> {
        while self.letters.len() <= index {
            let letter = match self.input.next()? {
                Some(SOFT_HYPHEN) if self.ignores_soft_hyphens => continue,
                Some('\\') => (self.input.escaped()?, None),
                Some('[') => {
                    let mut blank = String::new();
                    self.input.copy_blank(&mut blank)?;
                    (' ', Some(blank))
                }
                Some(letter) => (letter, None),
                None => {
                    self.has_ended = true;
                    (END, None)
                }
            };
            self.letters.push_back(letter);
        }
        Ok(self.letters[index].0)
    }
}

struct Match {
    length: usize,
    kind: SectionKind,
    /// If a first part of a compound has a space or a hyphen in it, the place within the word where its paths ended.
    compound_from: Option<usize>,
}

struct Analyzer<'a, R> {
    machine: &'a mut Machine,
    ahead: Ahead<R>,
    /// The readings of the unit that is being written.
    finals: Vec<Path>,
    text: String,
}

pub fn analyze(machine: &mut Machine, input: impl BufRead, output: &mut impl Write) -> Result<(), StreamError> {
    let settings = machine.settings;
    let (input, ignores_soft_hyphens) = (Input::new(input), settings.ignores_soft_hyphens);
    let ahead = Ahead { input, letters: VecDeque::new(), ignores_soft_hyphens, has_ended: false };
    let mut analyzer = Analyzer { machine, ahead, finals: Vec::new(), text: String::new() };
    loop {
        if analyzer.ahead.letter(0)? != END {
            analyzer.text.clear();
            analyzer.next_unit_or_blank()?;
            output.write_all(analyzer.text.as_bytes()).map_err(StreamError::Write)?;
            continue;
        }
        analyzer.ahead.letters.pop_front();
        let null = &[0][..usize::from(settings.ends_with_null || !analyzer.ahead.has_ended)];
        output.write_all(null).and_then(|()| output.flush()).map_err(StreamError::Write)?;
        if analyzer.ahead.has_ended {
            return Ok(());
        }
    }
}

impl<R: BufRead> Analyzer<'_, R> {
    fn next_unit_or_blank(&mut self) -> Result<(), StreamError> {
        let mut found = self.longest_entry()?;
        if let Some(start) = found.compound_from {
            let length = self.end_of_word(start)?;
            if self.is_compound(length) {
                self.write_unit(length);
                return Ok(());
            }
            // The paths of the entry have made way for those of the compound.
            found = self.longest_entry()?;
        }
        if !self.finals.is_empty() {
            self.text.extend((found.kind == SectionKind::Preblank).then_some(' '));
            self.write_unit(found.length);
            self.text.extend((found.kind == SectionKind::Postblank).then_some(' '));
            return Ok(());
        }
        let length = self.end_of_word(0)?;
        if length > 0 {
            self.is_compound(length);
            self.write_unit(length);
        } else if let Some((letter, blank)) = self.ahead.letters.pop_front() {
            match blank {
                Some(blank) => self.text += &blank,
                None => push_escaped(letter, &mut self.text),
            }
        }
        Ok(())
    }

    fn end_of_word(&mut self, mut at: usize) -> Result<usize, StreamError> {
        while self.machine.is_letter(self.ahead.letter(at)?) {
            at += 1;
        }
        Ok(at)
    }

    /// Of so many letters. It leaves the readings in `finals`.
    fn is_compound(&mut self, length: usize) -> bool {
        let word: Vec<char> = self.ahead.letters.range(..length).map(|&(letter, _)| letter).collect();
        self.machine.compounds(&word, &mut self.finals);
        !self.finals.is_empty()
    }

    /// It leaves the readings in `finals`, which is empty if there is no entry.
    fn longest_entry(&mut self) -> Result<Match, StreamError> {
        let mut longest = Match { length: 0, kind: SectionKind::Standard, compound_from: None };
        let (mut has_seen_part, mut last_gap) = (false, None);
        self.finals.clear();
        self.machine.restart();
        for length in 0.. {
            let next = self.ahead.letter(length)?;
            let is_letter = self.machine.is_letter(next);
            match self.machine.final_kind().filter(|_| length > 0) {
                Some(SectionKind::Standard) if is_letter => has_seen_part |= self.machine.has_parts(),
                Some(kind) => {
                    self.machine.whole_words(&mut self.finals);
                    (longest.length, longest.kind) = (length, kind);
                }
                None => {}
            }
            self.machine.read_letter(next);
            if next == END || self.machine.paths.is_empty() {
                let has_passed_gap = last_gap.is_some_and(|gap| longest.length <= gap);
                longest.compound_from = (has_seen_part && is_letter && has_passed_gap).then_some(length);
                break;
            }
            last_gap = if is_letter { last_gap } else { Some(length) };
        }
        Ok(longest)
    }

    /// The superblanks within a unit come after it.
    fn write_unit(&mut self, length: usize) {
        let Analyzer { machine, ahead, finals, text } = self;
        let is_capital = |index: usize| !machine.settings.dictionary_case && ahead.letters[index].0.is_uppercase();
        let capitals = Capitals { first: is_capital(0), all: length > 1 && is_capital(0) && is_capital(length - 1) };
        text.push('^');
        let start = text.len();
        ahead.letters.range(..length).for_each(|&(letter, _)| push_escaped(letter, text));
        if finals.is_empty() {
            let form = start..text.len();
            *text += "/*";
            text.extend_from_within(form);
        }
        machine.write(finals, capitals, "", text);
        text.push('$');
        text.extend(ahead.letters.drain(..length).filter_map(|(_, blank)| blank));
    }
}
