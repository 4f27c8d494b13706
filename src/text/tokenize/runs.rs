//! Cuts a run of text without spaces into tokens: its segments, joined by the model's entries and split at clitics.
//! Each run is cut once, and remembered.

use super::entries::{MayJoin, ModelEntries};
use super::occurrence::{Traits, WordId};
use super::segment::{is_address, is_wordlike, segment};
use super::vocabulary::Vocabulary;
use crate::Error;
use crate::support::text_interner::TextInterner;

const MAX_CLITICS: usize = 3;

/// A token within a run.
#[derive(Clone, Copy)]
pub struct RunToken {
    pub length: u32,
    pub word: WordId,
    pub traits: Traits,
}

#[derive(Default)]
pub struct Runs {
    runs: TextInterner,
    /// Where the tokens of each run end.
    last_tokens: Vec<u32>,
    tokens: Vec<RunToken>,
    /// A buffer for the word boundaries of a run.
    ends: Vec<usize>,
}

impl Runs {
    pub fn bytes(&self) -> usize {
        self.runs.bytes() + size_of_val(&self.tokens[..]) + size_of_val(&self.last_tokens[..])
    }

    pub fn tokens<Note: Copy + Default>(
        &mut self,
        entries: &mut ModelEntries,
        vocabulary: &mut Vocabulary<Note>,
        may_join: &mut MayJoin,
        run: &str,
    ) -> Result<&[RunToken], Error> {
        let number = self.runs.intern(run) as usize;
        if number == self.last_tokens.len() {
            self.cut(entries, vocabulary, may_join, run).inspect_err(|_| *self = Runs::default())?;
            self.last_tokens.push(self.tokens.len() as u32);
        }
        let first = number.checked_sub(1).map_or(0, |earlier| self.last_tokens[earlier]);
        Ok(&self.tokens[first as usize..self.last_tokens[number] as usize])
    }

    fn cut<Note: Copy + Default>(
        &mut self,
        entries: &mut ModelEntries,
        vocabulary: &mut Vocabulary<Note>,
        may_join: &mut MayJoin,
        run: &str,
    ) -> Result<(), Error> {
        segment(run, &mut self.ends);
        let mut start = 0;
        let mut ends = &self.ends[..];
        let mut follows_word = false;
        while !ends.is_empty() {
            // Unicode parts `MP3` from `'s`, and that from its apostrophe.
            let is_clitic = follows_word && ends.len() > 1 && entries.is_clitic(&run[start..ends[1]]);
            let joined =
                entries.longest_in_run(may_join, run, start, ends)?.max(prefixed_word(entries, run, start, ends));
            let last = if is_clitic { 1 } else { joined };
            let mut end = ends[last];
            if last == 0 && entries.host_length(&run[start..end]) == end - start && !is_address(&run[start..end]) {
                end = start + entries.first_part(&run[start..end])?;
            }
            let first = self.tokens.len();
            let mut form = &run[start..end];
            while !form.is_empty() {
                // Clitics come off from the end, so each token goes before those so far.
                let is_last_part = entries.host_length(form) == form.len() || self.tokens.len() - first == MAX_CLITICS;
                let (host, part) = form.split_at(if is_last_part { 0 } else { entries.host_length(form) });
                let traits = Traits { is_clitic: is_clitic || !is_last_part, ..entries.traits(part)? };
                self.tokens.insert(first, RunToken { length: part.len() as u32, word: vocabulary.word(part), traits });
                form = host;
            }
            follows_word = self.tokens[first].traits.is_word;
            start = end;
            ends = &ends[ends.partition_point(|&later| later <= end)..];
        }
        Ok(())
    }
}

/// 2 for `anti`, `-`, `war`, which are one token; otherwise 0.
fn prefixed_word(entries: &ModelEntries, run: &str, start: usize, ends: &[usize]) -> usize {
    let &[prefix, hyphen, word, ..] = ends else { return 0 };
    let is_joined =
        &run[prefix..hyphen] == "-" && entries.is_prefix(&run[start..prefix]) && is_wordlike(&run[hyphen..word]);
    if is_joined { 2 } else { 0 }
}
