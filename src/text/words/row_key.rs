//! Tells which words have the same row, without taking their analyses apart.
//!
//! The *stem* is the start that a word shares with all its analyses, in either case of ASCII. A row depends on the
//! stem only by where its capitals are, as long as it has no mark that could be a tag's, and begins no word that a context
//! rule names. So all else is the key.

use hashbrown::HashSet;

use super::row::Status;
use super::speller::Analyses;
use crate::support::casing::Casing;
use crate::syntax::context::{Capitals, ContextFile};
use crate::text::forms::folded;

/// There is a bit for each byte of the stem.
const LONGEST_STEM: usize = u64::BITS as usize;

pub struct RowKeys {
    /// Every start of every word that a rule names.
    named_starts: HashSet<Vec<u8>>,
    longest_named: usize,
    key: Vec<u8>,
}

fn capitals_in(stem: &[u8]) -> u64 {
    stem.iter().rev().fold(0, |bits, byte| bits << 1 | u64::from(byte.is_ascii_uppercase()))
}

impl RowKeys {
    pub fn new(rules: &ContextFile) -> RowKeys {
        let starts = |word: &String| Vec::from_iter((1..=word.len()).map(|end| word.as_bytes()[..end].to_vec()));
        RowKeys {
            named_starts: rules.named.iter().flat_map(starts).collect(),
            longest_named: rules.named.iter().map(String::len).max().unwrap_or(0),
            key: Vec::new(),
        }
    }

    /// `None` if the row is the word's own. `unknown_pos` is the part of speech of a word without analyses.
    pub fn key(&mut self, form: &str, status: Status, analyses: &Analyses, unknown_pos: &str) -> Option<&[u8]> {
        let word = form.as_bytes();
        let mut length = word.iter().take(LONGEST_STEM).take_while(|byte| !byte.is_ascii_punctuation()).count();
        for analysis in analyses.iter() {
            let pairs = word[..length].iter().zip(analysis.text.as_bytes());
            length = pairs.take_while(|(own, other)| own == other || own.eq_ignore_ascii_case(other)).count();
        }
        while !form.is_char_boundary(length) {
            length -= 1;
        }
        let (stem, rest) = form.split_at(length);
        let first = stem.chars().next()?;
        if self.may_be_named(stem) {
            return None;
        }

        let capitals = capitals_in(stem.as_bytes());
        // An edit keeps or changes the case of the stem, which comes to the same where it ends with its last capital.
        let has_more_than_capitals = capitals >> (length - 1) == 0;
        self.key.clear();
        self.key.extend([
            status as u8,
            Capitals::of(form) as u8,
            has_more_than_capitals.into(),
            first.is_alphabetic().into(),
        ]);
        self.key.extend(if first.is_ascii() { 0 } else { u32::from(first) }.to_le_bytes());
        self.key.extend(capitals.to_le_bytes());
        self.push_text(if analyses.is_empty() { unknown_pos } else { rest }.as_bytes());
        for analysis in analyses.iter() {
            let (own_stem, ending) = analysis.text.as_bytes().split_at(length);
            let own_capitals = if own_stem == stem.as_bytes() { capitals } else { capitals_in(own_stem) };
            self.key.extend(own_capitals.to_le_bytes());
            self.key.extend(analysis.weight.to_le_bytes());
            self.key.push(analysis.is_folded.into());
            self.push_text(ending);
        }
        Some(&self.key)
    }

    /// A byte that UTF-8 never has ends it.
    fn push_text(&mut self, text: &[u8]) {
        self.key.extend_from_slice(text);
        self.key.push(u8::MAX);
    }

    fn may_be_named(&mut self, stem: &str) -> bool {
        if !stem.is_ascii() {
            return self.longest_named > 0 && self.named_starts.contains(folded(stem, Casing::Usual).as_bytes());
        }
        stem.len() <= self.longest_named && {
            self.key.clear();
            self.key.extend(stem.bytes().map(|byte| byte.to_ascii_lowercase()));
            self.named_starts.contains(&self.key)
        }
    }
}
