//! The distinct tokens that a text has had so far, each with its readings, so that each is looked up once.

use std::sync::Arc;

use super::atoms::Atoms;
use super::boundaries::Context;
use super::paradigms::{MAX_READINGS, Paradigm, Paradigms};
use super::rules::TextRules;
use super::spelling::{Found, Speller, Status};
use super::tokens::Kind;
use crate::support::text_interner::TextInterner;
use crate::{Error, Model};

pub type WordId = u32;

/// All that is asked of a word each time it occurs, in a single read of memory.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Word {
    pub paradigm: Paradigm,
    /// `boundaries` sets these two: the contexts in which the word is known to be a token, and what kind.
    pub certain: Context,
    pub kind: Kind,
}

pub struct Vocabulary<'m> {
    pub speller: Speller<'m>,
    pub rules: Arc<TextRules>,
    pub paradigms: Paradigms<'m>,
    pub words: Vec<Word>,
    forms: TextInterner,
    found: Found,
}

impl<'m> Vocabulary<'m> {
    pub fn new(model: &'m Model, rules: Arc<TextRules>) -> Self {
        let (words, forms, found) = Default::default();
        let speller = Speller::new(model, MAX_READINGS, rules.merges_cases);
        Vocabulary { speller, paradigms: Paradigms::new(model, rules.clone()), rules, words, forms, found }
    }

    pub fn bytes(&self) -> usize {
        self.forms.bytes() + self.paradigms.bytes() + size_of_val(&self.words[..])
    }

    #[inline]
    pub fn word(&mut self, form: &str) -> WordId {
        let id = self.forms.intern(form);
        if id as usize == self.words.len() {
            self.words.push(Word::default());
        }
        id
    }

    /// As `word` for each, but sooner.
    pub fn words_of(&mut self, text: &str, atoms: &Atoms, words: &mut Vec<WordId>) {
        self.forms.intern_all(text, &atoms.starts, &atoms.ends, words);
        self.words.resize(self.forms.len() as usize, Word::default());
    }

    pub fn form(&self, word: WordId) -> &str {
        self.forms.get(word)
    }

    #[inline]
    pub fn look_up(&mut self, word: WordId) -> Result<Paradigm, Error> {
        if self.words[word as usize].paradigm.status == Status::NotLookedUp {
            self.analyse(word)?;
        }
        Ok(self.words[word as usize].paradigm)
    }

    #[inline(never)]
    fn analyse(&mut self, word: WordId) -> Result<(), Error> {
        let form = self.forms.get(word);
        let status = self.speller.find(form, &mut self.found)?;
        self.words[word as usize].paradigm = self.paradigms.of(form, status, &self.found);
        Ok(())
    }
}
