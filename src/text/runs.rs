//! Cuts a run of text without spaces into tokens: its segments, joined by the model's entries and split at clitics.
//! Each run is cut once, and remembered.

use super::entries::Entries;
use super::segment::{is_wordlike, segment};
use super::spelling::folded;
use super::tokens::Kind;
use super::vocabulary::{Vocabulary, WordId};
use crate::Error;
use crate::support::text_interner::TextInterner;

/// A token within a run.
#[derive(Clone, Copy)]
pub struct Part {
    pub length: u32,
    pub word: WordId,
    pub kind: Kind,
}

#[derive(Default)]
pub struct Runs {
    runs: TextInterner,
    /// Where the parts of each run end.
    last_parts: Vec<u32>,
    parts: Vec<Part>,
    ends: Vec<usize>,
}

impl Runs {
    pub fn bytes(&self) -> usize {
        self.runs.bytes() + size_of_val(&self.parts[..]) + size_of_val(&self.last_parts[..])
    }

    pub fn parts(&mut self, entries: &mut Entries, vocabulary: &mut Vocabulary, run: &str) -> Result<&[Part], Error> {
        let number = self.runs.intern(run) as usize;
        if number == self.last_parts.len() {
            self.cut(entries, vocabulary, run).inspect_err(|_| *self = Runs::default())?;
            self.last_parts.push(self.parts.len() as u32);
        }
        let first = number.checked_sub(1).map_or(0, |earlier| self.last_parts[earlier]);
        Ok(&self.parts[first as usize..self.last_parts[number] as usize])
    }

    fn cut(&mut self, entries: &mut Entries, vocabulary: &mut Vocabulary, run: &str) -> Result<(), Error> {
        segment(run, &mut self.ends);
        let (mut start, mut ends) = (0, &self.ends[..]);
        while !ends.is_empty() {
            let last =
                entries.longest_in_run(vocabulary, run, start, ends)?.max(prefixed_word(vocabulary, run, start, ends));
            let form = &run[start..ends[last]];
            let (host, clitic) = form.split_at(vocabulary.rules.host_length(form));
            for (form, is_clitic) in [(host, false), (clitic, true)].into_iter().filter(|(form, _)| !form.is_empty()) {
                let kind = Kind { is_clitic, ..entries.kind(form)? };
                self.parts.push(Part { length: form.len() as u32, word: vocabulary.word(form), kind });
            }
            (start, ends) = (ends[last], &ends[last + 1..]);
        }
        Ok(())
    }
}

/// 2 for `anti`, `-`, `war`, which are one token; otherwise 0.
fn prefixed_word(vocabulary: &Vocabulary, run: &str, start: usize, ends: &[usize]) -> usize {
    let &[prefix, hyphen, word, ..] = ends else { return 0 };
    let is_joined = &run[prefix..hyphen] == "-"
        && vocabulary.rules.prefixes.contains(&*folded(&run[start..prefix]))
        && is_wordlike(&run[hyphen..word]);
    if is_joined { 2 } else { 0 }
}
