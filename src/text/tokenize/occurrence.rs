//! A token, as the stages pass it on.

use std::ops::Range;

use super::segment::{is_sentence_end, is_wordlike};
use crate::syntax::context::ContextFile;

/// A word's number in its vocabulary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WordId(pub(super) u32);

impl WordId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A word at a place in a text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Occurrence<Note> {
    pub start: usize,
    pub end: usize,
    pub word: WordId,
    /// That of the word, or the default.
    pub note: Note,
    pub traits: Traits,
    pub ends_sentence: bool,
    pub part: Part,
}

/// A multiword token, such as French `du`, has an occurrence for each of its words. Their forms are not in the text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Whole,
    /// It has all the text of the token.
    First,
    /// It has no text, and stands after the token, which has so many bytes.
    Later(u16),
}

impl<Note: Default> Occurrence<Note> {
    #[inline]
    pub(super) fn new(range: Range<usize>, word: WordId, traits: Traits) -> Self {
        Occurrence {
            start: range.start,
            end: range.end,
            word,
            note: Note::default(),
            traits,
            ends_sentence: false,
            part: Part::Whole,
        }
    }

    #[inline]
    pub fn form<'t>(&self, text: &'t str) -> &'t str {
        &text[self.start..self.end]
    }
}

/// What the tokenizer knows of a token from its characters. The alignment lets it be copied in one move.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(4))]
pub struct Traits {
    pub(super) role: SentenceRole,
    /// It has a letter or a digit.
    pub is_word: bool,
    /// It was split off the word before it.
    pub is_clitic: bool,
    /// Some entry goes on from it after a space.
    pub(super) opens_phrase: bool,
}

impl Traits {
    pub(super) fn of(form: &str, rules: &ContextFile) -> Traits {
        Traits { role: SentenceRole::of(form, rules), is_word: is_wordlike(form), ..Traits::default() }
    }
}

/// What a token says about the end of a sentence.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum SentenceRole {
    /// It begins with a small letter, a comma or the like, and so begins no sentence.
    Continuing,
    Stop,
    /// A word that ends in a stop, which may be the sentence's too.
    Abbreviation,
    /// A bracket or a quote that closes, and may stand after a sentence's stop.
    Closing,
    /// A quote that closes only if no space comes before it.
    Quote,
    /// A word that shows that a sentence has begun.
    Opener,
    #[default]
    Other,
}

impl SentenceRole {
    fn of(form: &str, rules: &ContextFile) -> SentenceRole {
        let is_single = form.chars().nth(1).is_none();
        match form.chars().next().unwrap_or_default() {
            _ if form.chars().all(is_sentence_end) => SentenceRole::Stop,
            _ if form.ends_with('.') && !rules.openers.is_empty() => SentenceRole::Abbreviation,
            first if first.is_lowercase() || matches!(first, ',' | ';') => SentenceRole::Continuing,
            ')' | ']' | '”' | '»' | '›' | '」' | '』' | '）' if is_single => SentenceRole::Closing,
            '"' | '\'' | '’' | '“' | '‘' | '«' | '‹' if is_single => SentenceRole::Quote,
            _ if rules.openers.contains(form) => SentenceRole::Opener,
            _ => SentenceRole::Other,
        }
    }
}
