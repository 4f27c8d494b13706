//! The jobs on running text.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::choice::{Chooser, look_up};
use super::rules::TextRules;
use super::spelling::{Status, folded};
use super::stop_words::{StopFinder, StopList};
use super::tokens::{Piece, Tokenizer};
use super::vocabulary::Vocabulary;
use crate::binary::Direction;
use crate::lookup::Prefixes;
use crate::support::selection::Selection;
use crate::{Error, Lookup, Model};

/// Past this, all that is remembered of earlier texts is dropped, which keeps memory flat.
const MAX_REMEMBERED_BYTES: usize = 96 << 20;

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
    /// The one that suits the context, and then the others, lightest first. [`TextProcessor::tokenize`] gives none.
    pub readings: Vec<Reading>,
}

impl Token {
    fn new(piece: &Piece, readings: Vec<Reading>) -> Token {
        let is_known = piece.paradigm.status == Status::Known;
        Token { range: piece.start..piece.end, ends_sentence: piece.ends_sentence, is_known, readings }
    }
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

/// Tokenises and lemmatises texts, and remembers their words, so that it gets faster with use. Use one to a thread.
///
/// ```
/// let english = lemmaton::Model::load("en")?;
/// assert_eq!(english.text_processor()?.stem("The mice were running.")?, "the mouse be run.");
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct TextProcessor<'m> {
    model: &'m Model,
    pub(crate) tokenizer: Tokenizer<'m>,
    chooser: Chooser,
    selection: Selection,
    stop_finder: StopFinder,
    prefixes: Prefixes<'m>,
    generator: Lookup<'m>,
    pub(crate) vocabulary: Vocabulary<'m>,
    pub(crate) pieces: Vec<Piece>,
}

impl Model {
    /// Runs this model on text. [`TextProcessor`] has an example.
    pub fn text_processor(&self) -> Result<TextProcessor<'_>, Error> {
        let rules = TextRules::parse(self.attachment("context").unwrap_or_default()).map_err(|_| Error::Damaged)?;
        Ok(TextProcessor::new(self, Arc::new(rules)))
    }
}

impl<'m> TextProcessor<'m> {
    pub(crate) fn new(model: &'m Model, rules: Arc<TextRules>) -> Self {
        TextProcessor {
            model,
            tokenizer: Tokenizer::new(model),
            chooser: Chooser::default(),
            selection: Selection::default(),
            stop_finder: StopFinder::default(),
            prefixes: Prefixes::new(model.table(Direction::Analyze)),
            generator: model.generator().max_answers(1).max_word_bytes(usize::MAX),
            vocabulary: Vocabulary::new(model, rules),
            pieces: Vec::new(),
        }
    }

    /// The tokens of `text`, without readings.
    ///
    /// ```
    /// let (english, text) = (lemmaton::Model::load("en")?, "Dr. Lee doesn't.");
    /// let tokens = english.text_processor()?.tokenize(text)?;
    /// assert_eq!(tokens.into_iter().map(|token| &text[token.range]).collect::<Vec<_>>(), ["Dr.", "Lee", "does", "n't", "."]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn tokenize(&mut self, text: &str) -> Result<Vec<Token>, Error> {
        self.cut(text)?;
        look_up(&mut self.vocabulary, &mut self.pieces)?;
        Ok(self.pieces.iter().map(|piece| Token::new(piece, Vec::new())).collect())
    }

    /// The tokens of `text`, with their readings. [`Token`] has an example.
    pub fn analyze(&mut self, text: &str) -> Result<Vec<Token>, Error> {
        self.cut(text)?;
        self.choose(false)?;
        let readings = |piece: &Piece| piece.readings().map(|number| self.reading(number, piece.form(text))).collect();
        Ok(self.pieces.iter().map(|piece| Token::new(piece, readings(piece))).collect())
    }

    /// The reading that suits each token of a sentence which is already cut.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.analyze_tokens(["I", "saw", "it"])?[1].lemma, "see");
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn analyze_tokens<S: AsRef<str>>(
        &mut self,
        tokens: impl IntoIterator<Item = S>,
    ) -> Result<Vec<Reading>, Error> {
        self.take_sentence(tokens);
        self.choose(false)?;
        Ok(self.pieces.iter().map(|piece| self.reading(piece.reading, self.vocabulary.form(piece.word))).collect())
    }

    /// The lemma of each word by itself, without context. An unknown word is its own lemma.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.lemmas_of_words(&["mice", "ran"])?, ["mouse", "run"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn lemmas_of_words<'a>(&mut self, words: &[&'a str]) -> Result<Vec<Cow<'a, str>>, Error> {
        self.take_sentence(words);
        self.pieces.iter_mut().for_each(|piece| piece.ends_sentence = true);
        self.choose(true)?;
        let lemma = |(piece, &word): (&Piece, &&'a str)| self.vocabulary.paradigms.lemma(piece.reading, word);
        Ok(self.pieces.iter().zip(words).map(lemma).collect())
    }

    /// The lemma of each token, as [`TextProcessor::analyze`] would choose it, but sooner.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.lemmas("Geese flew")?, ["goose", "fly"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn lemmas<'t>(&mut self, text: &'t str) -> Result<Vec<Cow<'t, str>>, Error> {
        self.cut(text)?;
        self.choose(true)?;
        Ok(self.pieces.iter().map(|piece| self.lemma(piece, text)).collect())
    }

    /// `text` with each word replaced by its lemma, and all else as it was.
    pub fn stem(&mut self, text: &str) -> Result<String, Error> {
        self.cut(text)?;
        self.choose(true)?;
        let (mut stemmed, mut copied) = (String::with_capacity(text.len()), 0);
        let may_change = |piece: &Piece| piece.kind.is_word & !piece.paradigm.is_own_lemma;
        for &index in self.selection.of(self.pieces.iter().map(may_change)) {
            let piece = &self.pieces[index];
            stemmed.push_str(&text[copied..piece.start]);
            let start = stemmed.len();
            self.vocabulary.paradigms.push_lemma(piece.reading, piece.form(text), &mut stemmed);
            // `do` and `not` must not run together.
            if piece.kind.is_clitic
                && stemmed[start..].starts_with(char::is_alphanumeric)
                && stemmed[start..] != *piece.form(text)
            {
                stemmed.insert(start, ' ');
            }
            copied = piece.end;
        }
        Ok(stemmed + &text[copied..])
    }

    /// `text` with each stop word replaced, or deleted with one space. [`StopList`] has an example.
    pub fn remove_stop_words(
        &mut self,
        text: &str,
        list: &StopList,
        replacement: Option<&str>,
    ) -> Result<String, Error> {
        self.cut(text)?;
        if list.is_by_lemma {
            self.choose(true)?;
        }
        self.stop_finder.prepare(list, &self.vocabulary);
        let (mut kept, mut copied, mut rest) = (String::with_capacity(text.len()), 0, &self.pieces[..]);
        while !rest.is_empty() {
            let length = self.stop_finder.length(list, &self.vocabulary, text, rest);
            if length > 0 {
                kept.push_str(&text[copied..rest[0].start]);
                copied = rest[length - 1].end;
                match replacement {
                    Some(replacement) => kept.push_str(replacement),
                    None if kept.ends_with(' ') => drop(kept.pop()),
                    None => {
                        copied += usize::from(
                            text[copied..].starts_with(' ')
                                && !kept.ends_with(|last: char| last.is_alphanumeric() || "-/".contains(last)),
                        )
                    }
                }
            }
            rest = &rest[length.max(1)..];
        }
        Ok(kept + &text[copied..])
    }

    /// Where `text` has a surface form of the model: the leftmost and longest first, and none across a line end.
    ///
    /// ```
    /// let model = lemmaton::Compiler::new().source("a.regex", "a b+ ;").compile(["a.regex"])?.model;
    /// assert_eq!(model.text_processor()?.find("cabba ab", false)?, [1..4, 6..8]);
    /// assert_eq!(model.text_processor()?.find("cabba ab", true)?.len(), 1);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn find(&mut self, text: &str, whole_words: bool) -> Result<Vec<Range<usize>>, Error> {
        super::find::matches(&mut self.prefixes, text, whole_words)
    }

    /// Where `text` has a form of `lemma`, in any letter case.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.find_lemma("She went and goes.", "go")?, [4..8, 13..17]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn find_lemma(&mut self, text: &str, lemma: &str) -> Result<Vec<Range<usize>>, Error> {
        self.cut(text)?;
        self.choose(true)?;
        let wanted = folded(lemma);
        let found = self.pieces.iter().filter(|piece| folded(&self.lemma(piece, text)) == wanted);
        Ok(found.map(|piece| piece.start..piece.end).collect())
    }

    /// The lightest string that the model pairs with `line` going down, as replace rules do; `None` if there is none.
    ///
    /// ```
    /// let model = lemmaton::Compiler::new().source("a.regex", "ß -> {ss} ;").compile(["a.regex"])?.model;
    /// assert_eq!(model.text_processor()?.rewrite("große Straße")?, Some("grosse Strasse"));
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn rewrite(&mut self, line: &str) -> Result<Option<&str>, Error> {
        Ok(self.generator.lookup(line)?.best().map(|answer| answer.output))
    }

    pub(crate) fn lemma<'t>(&self, piece: &Piece, text: &'t str) -> Cow<'t, str> {
        self.vocabulary.paradigms.lemma(piece.reading, piece.form(text))
    }

    fn reading(&self, number: u32, form: &str) -> Reading {
        let paradigms = &self.vocabulary.paradigms;
        let (pos, features) = paradigms.class_and_features(number);
        let features = features.split_terminator('|').map(str::to_owned).collect();
        Reading { lemma: paradigms.lemma(number, form).into_owned(), pos: pos.to_owned(), features }
    }

    fn take_sentence<S: AsRef<str>>(&mut self, tokens: impl IntoIterator<Item = S>) {
        self.forget_if_full();
        self.tokenizer.take_sentence(&mut self.vocabulary, tokens, &mut self.pieces);
    }

    pub(crate) fn forget_if_full(&mut self) {
        if self.vocabulary.bytes() + self.tokenizer.bytes() > MAX_REMEMBERED_BYTES {
            let mut fresh = TextProcessor::new(self.model, self.vocabulary.rules.clone());
            fresh.tokenizer.by_line = self.tokenizer.by_line;
            fresh.vocabulary.speller.merges_cases = self.vocabulary.speller.merges_cases;
            *self = fresh;
        }
    }

    /// Fills `pieces`.
    pub(crate) fn cut(&mut self, text: &str) -> Result<(), Error> {
        self.forget_if_full();
        self.tokenizer.tokenize(&mut self.vocabulary, text, &mut self.pieces)
    }

    /// Gives each of `pieces` its reading.
    pub(crate) fn choose(&mut self, only_lemmas: bool) -> Result<(), Error> {
        self.chooser.choose(&mut self.vocabulary, &mut self.pieces, only_lemmas)
    }
}
