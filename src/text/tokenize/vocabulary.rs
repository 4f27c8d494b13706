//! The distinct words that a text has had so far, so that whatever depends on the word alone is worked out once.

use super::atoms::Atoms;
use super::boundaries::Followers;
use super::occurrence::{Occurrence, Part, Traits, WordId};
use crate::support::text_interner::TextInterner;

/// All that is asked of a word each time it occurs, in a single read of memory.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(super) struct Word<Note> {
    pub note: Note,
    /// Before which characters it is known to be a token. `traits` is set once there is any.
    pub certain: Followers,
    pub traits: Traits,
}

#[derive(Default)]
pub struct Vocabulary<Note> {
    pub(super) words: Vec<Word<Note>>,
    forms: TextInterner,
}

impl<Note: Copy + Default> Vocabulary<Note> {
    pub fn bytes(&self) -> usize {
        self.forms.bytes() + size_of_val(&self.words[..])
    }

    #[inline]
    pub(super) fn word(&mut self, form: &str) -> WordId {
        let word = WordId(self.forms.intern(form));
        if word.index() == self.words.len() {
            self.words.push(Word::default());
        }
        word
    }

    /// Fills `numbers` with that of each atom's word, sooner than `word` would.
    pub(super) fn number_all(&mut self, text: &str, atoms: &Atoms, numbers: &mut Vec<u32>) {
        self.forms.intern_all(text, &atoms.starts, &atoms.ends, numbers);
        self.words.resize(self.forms.len() as usize, Word::default());
    }

    #[inline]
    pub fn form(&self, word: WordId) -> &str {
        self.forms.get(word.0)
    }

    /// The word of a token of `text`.
    #[inline]
    pub fn form_of<'a>(&'a self, token: &Occurrence<Note>, text: &'a str) -> &'a str {
        if token.part == Part::Whole { token.form(text) } else { self.form(token.word) }
    }

    #[inline]
    pub fn note(&mut self, word: WordId) -> &mut Note {
        &mut self.words[word.index()].note
    }
}
