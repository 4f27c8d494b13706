//! Tokens and readings as the user gets them: owned, or borrowed from the processor.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use super::readings::{ReadingId, ReadingStore, Readings, SplitAnalysis, Status};
use super::tokenize::{Occurrence, Part};

/// A token of a text.
///
/// ```
/// let english = lemmaton::Model::load("en")?;
/// let tokens = english.text_processor()?.analyze("I saw the saw.")?;
/// let chosen: Vec<_> = tokens.iter().map(|token| (&*token.readings[0].lemma, &*token.readings[0].pos)).collect();
/// assert_eq!(chosen[1..4], [("see", "VERB"), ("the", "DET"), ("saw", "NOUN")]);
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Token {
    /// Its bytes in the text.
    pub range: Range<usize>,
    /// Whether it is the last of its sentence.
    pub ends_sentence: bool,
    /// Whether the model has the word. If not, its readings are guesses, or the token itself as its lemma.
    pub is_known: bool,
    /// Its own form, if it is one of the words of a multiword token, as `de` and `le` are of French `du`. All of those have
    /// the same range. Only a trained model gives any.
    pub word: Option<String>,
    /// The one that suits the context, and then the others, lightest first. [`tokenize`](crate::TextProcessor::tokenize)
    /// gives none.
    pub readings: Vec<Reading>,
}

/// One analysis of a token, taken apart. [`Token`] has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The dictionary form.
    pub lemma: String,
    /// The part of speech, in the model's own tags.
    pub pos: String,
    /// The other tags.
    pub features: Vec<String>,
}

impl Reading {
    pub(super) fn of(split: SplitAnalysis) -> Reading {
        let features = split.features.into_iter().map(str::to_owned).collect();
        Reading { lemma: split.lemma, pos: split.class.to_owned(), features }
    }
}

/// A token that is borrowed from its processor, and so costs no allocation. [`scan`](crate::TextProcessor::scan) has
/// an example.
#[derive(Clone, Copy)]
pub struct TokenRef<'a> {
    pub(super) text: &'a str,
    pub(super) word: &'a str,
    pub(super) occurrence: &'a Occurrence<Readings>,
    /// `None` if the words were not looked up.
    pub(super) store: Option<&'a ReadingStore>,
}

impl<'a> TokenRef<'a> {
    /// The token as it is written.
    #[inline]
    pub fn text(&self) -> &'a str {
        if self.is_part() { &self.text[self.range()] } else { self.word }
    }

    /// The same, unless it is a part of a multiword token: for French `du`, it is first `de` and then `le`.
    #[inline]
    pub fn word(&self) -> &'a str {
        self.word
    }

    /// Whether it is one of the words of a multiword token. All of those have the same text and range.
    #[inline]
    pub fn is_part(&self) -> bool {
        self.occurrence.part != Part::Whole
    }

    /// Its bytes in the text.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        let Occurrence { start, end, part, .. } = *self.occurrence;
        if let Part::Later(length) = part { start - usize::from(length)..end } else { start..end }
    }

    /// Whether it is the last of its sentence.
    #[inline]
    pub fn ends_sentence(&self) -> bool {
        self.occurrence.ends_sentence
    }

    /// Whether it has a letter or a digit.
    #[inline]
    pub fn is_word(&self) -> bool {
        self.occurrence.traits.is_word
    }

    /// Whether the model has the word.
    #[inline]
    pub fn is_known(&self) -> bool {
        self.store.is_some() && self.occurrence.note.status == Status::Known
    }

    /// Whether its readings come from the model's guesser. A word that is neither known nor guessed is its own lemma.
    #[inline]
    pub fn is_guessed(&self) -> bool {
        self.store.is_some() && self.occurrence.note.status == Status::Guessed
    }

    /// The reading that suits the context.
    #[inline]
    pub fn reading(&self) -> Option<ReadingRef<'a>> {
        Some(ReadingRef { store: self.store?, id: self.occurrence.note.chosen(), form: self.word })
    }

    /// The one that suits the context, and then the others, lightest first.
    pub fn readings(&self) -> impl Iterator<Item = ReadingRef<'a>> + use<'a> {
        let chosen = self.reading();
        self.occurrence.note.chosen_first().map_while(move |id| Some(ReadingRef { id, ..chosen? }))
    }
}

impl From<TokenRef<'_>> for Token {
    fn from(token: TokenRef) -> Token {
        Token {
            range: token.range(),
            ends_sentence: token.ends_sentence(),
            is_known: token.is_known(),
            word: token.is_part().then(|| token.word().to_owned()),
            readings: token.readings().map(Reading::from).collect(),
        }
    }
}

impl fmt::Debug for TokenRef<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Token::from(*self).fmt(formatter)
    }
}

/// A reading of a [`TokenRef`].
#[derive(Clone, Copy)]
pub struct ReadingRef<'a> {
    store: &'a ReadingStore,
    id: ReadingId,
    form: &'a str,
}

impl<'a> ReadingRef<'a> {
    /// The dictionary form.
    #[inline]
    pub fn lemma(&self) -> Cow<'a, str> {
        self.store.lemma(self.id, self.form)
    }

    /// The part of speech, in the model's own tags.
    #[inline]
    pub fn pos(&self) -> &'a str {
        self.store.pos_and_features(self.id).0
    }

    /// The other tags, with `|` between them.
    #[inline]
    pub fn features(&self) -> &'a str {
        self.store.pos_and_features(self.id).1
    }

    /// That of the model's answer, with what its context file adds for this reading alone.
    pub fn weight(&self) -> f32 {
        self.store.weight(self.id)
    }

    /// A reading for each member of a compound and for each clitic; a simple word has one.
    pub fn members(&self) -> Vec<Reading> {
        self.store.split_members(&self.analysis(), self.form).into_iter().map(Reading::of).collect()
    }

    /// The string that the model gave; empty for a word that is neither known nor guessed.
    pub fn analysis(&self) -> String {
        self.store.analysis(self.id, self.form)
    }
}

impl From<ReadingRef<'_>> for Reading {
    fn from(reading: ReadingRef) -> Reading {
        Reading {
            lemma: reading.lemma().into_owned(),
            pos: reading.pos().to_owned(),
            features: reading.features().split_terminator('|').map(str::to_owned).collect(),
        }
    }
}

impl fmt::Debug for ReadingRef<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Reading::from(*self).fmt(formatter)
    }
}
