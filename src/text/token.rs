//! Tokens and readings as the user gets them: owned, or borrowed from the processor.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use super::cohort::{Cohort, Passage};
use super::words::{Row, SplitAnalysis, Status, Tags, Traits, split_members};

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
    pub(crate) fn of(split: SplitAnalysis) -> Reading {
        let features = split.features.into_iter().map(str::to_owned).collect();
        Reading { lemma: split.lemma, pos: split.class.to_owned(), features }
    }
}

/// A token that is borrowed from its processor, and so costs no allocation. [`scan`](crate::TextProcessor::scan) has
/// an example.
#[derive(Clone, Copy)]
pub struct TokenRef<'a> {
    pub(super) passage: Passage<'a>,
    pub(super) cohort: &'a Cohort,
    /// Whether the words were looked up.
    pub(super) is_read: bool,
}

impl<'a> TokenRef<'a> {
    /// The token as it is written.
    #[inline]
    pub fn text(&self) -> &'a str {
        &self.passage.text[self.range()]
    }

    /// The same, unless it is a part of a multiword token: for French `du`, it is first `de` and then `le`.
    #[inline]
    pub fn word(&self) -> &'a str {
        self.passage.form(self.cohort)
    }

    /// Whether it is one of the words of a multiword token. All of those have the same text and range.
    #[inline]
    pub fn is_part(&self) -> bool {
        self.cohort.part != 0
    }

    /// Its bytes in the text.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.cohort.range()
    }

    /// Whether it is the last of its sentence.
    #[inline]
    pub fn ends_sentence(&self) -> bool {
        self.cohort.ends_sentence()
    }

    /// Whether it has a letter or a digit.
    #[inline]
    pub fn is_word(&self) -> bool {
        self.cohort.is(Traits::WORD)
    }

    /// Whether the model has the word.
    #[inline]
    pub fn is_known(&self) -> bool {
        self.row().is_some_and(|row| row.status == Status::Known)
    }

    /// Whether its readings come from the model's guesser. A word that is neither known nor guessed is its own lemma.
    #[inline]
    pub fn is_guessed(&self) -> bool {
        self.row().is_some_and(|row| row.status == Status::Guessed)
    }

    /// The reading that suits the context.
    #[inline]
    pub fn reading(&self) -> Option<ReadingRef<'a>> {
        Some(ReadingRef {
            passage: self.passage,
            cohort: self.cohort,
            row: self.row()?,
            place: self.cohort.choice.into(),
        })
    }

    /// The one that suits the context, and then the others, lightest first.
    pub fn readings(&self) -> impl Iterator<Item = ReadingRef<'a>> + use<'a> {
        let all = |chosen: ReadingRef<'a>| {
            chosen.cohort.chosen_first(chosen.row).map(move |place| ReadingRef { place, ..chosen })
        };
        self.reading().into_iter().flat_map(all)
    }

    #[inline]
    fn row(&self) -> Option<&'a Row> {
        self.is_read.then(|| self.passage.row(self.cohort))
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
    passage: Passage<'a>,
    cohort: &'a Cohort,
    row: &'a Row,
    /// In the row.
    place: usize,
}

impl<'a> ReadingRef<'a> {
    /// The dictionary form.
    #[inline]
    pub fn lemma(&self) -> Cow<'a, str> {
        self.row.lemma(self.place, self.passage.form(self.cohort))
    }

    /// The part of speech, in the model's own tags.
    #[inline]
    pub fn pos(&self) -> &'a str {
        &self.tags().pos
    }

    /// The part of speech in the tags of Universal Dependencies; `X` if the model's own is not known to us.
    pub fn universal_pos(&self) -> &'static str {
        self.tags().universal_pos
    }

    /// The other tags, with `|` between them.
    #[inline]
    pub fn features(&self) -> &'a str {
        &self.tags().features
    }

    /// That of the model's answer, with what its context file adds for this reading alone.
    pub fn weight(&self) -> f32 {
        self.row.readings[self.place].weight
    }

    /// A reading for each member of a compound and for each clitic; a simple word has one.
    pub fn members(&self) -> Vec<Reading> {
        let analysis = self.analysis();
        let members = split_members(&analysis, self.passage.form(self.cohort), &self.passage.table.tag_symbols);
        members.into_iter().map(Reading::of).collect()
    }

    /// The string that the model gave; empty for a word that is neither known nor guessed.
    pub fn analysis(&self) -> String {
        self.passage.analysis(self.cohort, self.place)
    }

    #[inline]
    fn tags(&self) -> &'a Tags {
        self.passage.table.tags(self.row.readings[self.place].tags)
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
