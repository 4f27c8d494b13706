//! Joins the three stages, and does the jobs on running text.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::case::folded;
use super::disambiguate::{self, Disambiguator, Goal};
use super::readings::{Cases, Lemmas, Reader, Readings};
use super::stop_finder::StopFinder;
use super::token::{Reading, Token, TokenRef};
use super::tokenize::{LineEnds, Occurrence, Part, Recutter, Tokenizer, settled_length};
use crate::lookup::Prefixes;
use crate::model::binary::Direction;
use crate::model::learned::tagger::Tagger;
use crate::support::selection::Selection;
use crate::syntax::context::ContextFile;
use crate::{Error, Lookup, Model};

/// Past this, all that is remembered of earlier texts is dropped, which keeps memory flat.
const MAX_REMEMBERED_BYTES: usize = 96 << 20;

/// How much [`TextProcessor::scan`] works out. Each takes longer than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// The tokens and sentences. No word is looked up, so none is known or has readings.
    Tokens,
    /// Their readings too. The first has the lemma that suits the context, but perhaps not the tags.
    Lemmas,
    /// The first reading suits the context in every way.
    Tags,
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
    rules: Arc<ContextFile>,
    cases: Cases,
    tagger: Option<(Tagger<'m>, &'m [Model])>,
    pub(super) tokenizer: Tokenizer<'m, Readings>,
    pub(super) reader: Reader<'m>,
    pub(super) disambiguator: Option<Box<dyn Disambiguator + 'm>>,
    /// What the jobs keep between texts.
    selection: Selection,
    pub(super) stop_finder: StopFinder,
    prefixes: Prefixes<'m>,
    generator: Lookup<'m>,
}

impl Model {
    /// Runs this model on text. [`TextProcessor`] has an example.
    pub fn text_processor(&self) -> Result<TextProcessor<'_>, Error> {
        let rules = ContextFile::parse(self.attachment("context").unwrap_or_default()).map_err(|_| Error::Damaged)?;
        Ok(TextProcessor::new(self, Arc::new(rules), self.tagger()?, LineEnds::Likely, Cases::AsNeeded))
    }
}

impl<'m> TextProcessor<'m> {
    fn new(
        model: &'m Model,
        rules: Arc<ContextFile>,
        tagger: Option<(Tagger<'m>, &'m [Model])>,
        line_ends: LineEnds,
        cases: Cases,
    ) -> Self {
        let mut tokenizer = Tokenizer::new(model, rules.clone(), line_ends);
        tokenizer.recutter = tagger.map(|(tagger, _)| Recutter::new(tagger.cutting, tagger.cutting_weights));
        TextProcessor {
            model,
            cases,
            tagger,
            tokenizer,
            reader: Reader::new(model, rules.clone(), cases, tagger),
            disambiguator: disambiguate::of(rules.clone(), tagger.map(|(tagger, _)| tagger)),
            rules,
            selection: Selection::default(),
            stop_finder: StopFinder::default(),
            prefixes: Prefixes::new(model.table(Direction::Analyze)),
            generator: model.generator().max_answers(1).max_word_bytes(usize::MAX),
        }
    }

    /// Lets every line end end a sentence.
    #[must_use]
    pub fn by_line(mut self) -> Self {
        self.tokenizer.line_ends = LineEnds::All;
        self
    }

    /// Gives a word the readings of its other letter cases even if it has its own.
    #[must_use]
    pub fn merging_cases(self) -> Self {
        TextProcessor::new(self.model, self.rules, self.tagger, self.tokenizer.line_ends, Cases::Always)
    }

    /// The tokens of `text`, borrowed instead of copied. This is the fastest way to get at their readings.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// let mut processor = english.text_processor()?;
    /// let tokens = processor.scan("The mice ran.", lemmaton::Detail::Tags)?;
    /// let nouns = tokens.filter_map(|token| token.reading()).filter(|reading| reading.pos() == "NOUN");
    /// assert_eq!(nouns.map(|noun| noun.lemma()).collect::<Vec<_>>(), ["mouse"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn scan<'a>(
        &'a mut self,
        text: &'a str,
        detail: Detail,
    ) -> Result<impl ExactSizeIterator<Item = TokenRef<'a>> + use<'a, 'm>, Error> {
        self.run_stages(text, detail)?;
        Ok(self.tokens(text, detail))
    }

    /// As [`TextProcessor::scan`] with all detail, for one sentence whose tokens are known to be these parts of `text`.
    ///
    /// # Panics
    ///
    /// If a range is not one that `text` could be sliced with.
    pub fn scan_sentence<'a>(
        &'a mut self,
        text: &'a str,
        tokens: &[Range<usize>],
    ) -> Result<impl ExactSizeIterator<Item = TokenRef<'a>> + use<'a, 'm>, Error> {
        self.forget_if_full();
        self.tokenizer.take_sentence(text, tokens.iter().cloned());
        self.choose(Goal::Tags)?;
        Ok(self.tokens(text, Detail::Tags))
    }

    /// How much of the start of a stream can be worked on now, with the result that the whole stream would give. That
    /// is up to a line end which parts sentences whatever is still to come, or else nothing.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.settled_length(b"It rains.\nWe stay\nindo"), 10);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn settled_length(&self, start: &[u8]) -> usize {
        settled_length(start, self.tokenizer.line_ends, &self.rules)
    }

    /// Takes one of the model's analyses of `form` apart.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.reading_of("mice", "mouse+NOUN+Number=Plur").pos, "NOUN");
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn reading_of(&self, form: &str, analysis: &str) -> Reading {
        Reading::of(self.reader.store.split(analysis, form))
    }

    /// As [`TextProcessor::reading_of`], with a reading for each member of a compound and for each clitic.
    pub fn members_of(&self, form: &str, analysis: &str) -> Vec<Reading> {
        self.reader.store.split_members(analysis, form).into_iter().map(Reading::of).collect()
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
        let without_readings = |token: TokenRef| Token {
            range: token.range(),
            ends_sentence: token.ends_sentence(),
            is_known: token.is_known(),
            word: token.is_part().then(|| token.word().to_owned()),
            readings: Vec::new(),
        };
        self.cut(text)?;
        self.read()?;
        Ok(self.tokens(text, Detail::Lemmas).map(without_readings).collect())
    }

    /// The tokens of `text`, with their readings. [`Token`] has an example.
    pub fn analyze(&mut self, text: &str) -> Result<Vec<Token>, Error> {
        Ok(self.scan(text, Detail::Tags)?.map(Token::from).collect())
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
        let text = self.take_words(tokens);
        self.choose(Goal::Tags)?;
        Ok(self.tokens(&text, Detail::Tags).filter_map(|token| token.reading()).map(Reading::from).collect())
    }

    /// The lemma of each word by itself, without context. An unknown word is its own lemma.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.lemmas_of_words(&["mice", "ran"])?, ["mouse", "run"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn lemmas_of_words<'a>(&mut self, words: &[&'a str]) -> Result<Vec<Cow<'a, str>>, Error> {
        self.take_words(words);
        for token in &mut self.tokenizer.tokens {
            token.ends_sentence = true;
        }
        self.choose(Goal::Lemmas)?;
        let tokens = self.tokenizer.tokens.iter().zip(words);
        Ok(tokens.map(|(token, word)| self.reader.store.lemma(token.note.chosen(), word)).collect())
    }

    /// The lemma of each token, as [`TextProcessor::analyze`] would choose it, but sooner.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.lemmas("Geese flew")?, ["goose", "fly"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn lemmas<'t>(&mut self, text: &'t str) -> Result<Vec<Cow<'t, str>>, Error> {
        self.run_stages(text, Detail::Lemmas)?;
        let Tokenizer { tokens, vocabulary, .. } = &self.tokenizer;
        let store = &self.reader.store;
        let lemma = |token: &Occurrence<Readings>| match token.part {
            Part::Whole => store.lemma(token.note.chosen(), token.form(text)),
            _ => store.lemma(token.note.chosen(), vocabulary.form(token.word)).into_owned().into(),
        };
        Ok(tokens.iter().map(lemma).collect())
    }

    /// `text` with each word replaced by its lemma, and all else as it was.
    pub fn stem(&mut self, text: &str) -> Result<String, Error> {
        self.run_stages(text, Detail::Lemmas)?;
        let tokens = &self.tokenizer.tokens;
        let mut stemmed = String::with_capacity(text.len());
        let mut copied = 0;
        let may_change = |token: &Occurrence<Readings>| {
            (token.traits.is_word & (token.note.lemmas != Lemmas::Own)) | (token.part != Part::Whole)
        };
        for &index in self.selection.of(tokens.iter().map(may_change)) {
            let token = &tokens[index];
            stemmed.push_str(&text[copied..token.start]);
            let start = stemmed.len();
            self.reader.store.push_lemma(
                token.note.chosen(),
                self.tokenizer.vocabulary.form_of(token, text),
                &mut stemmed,
            );
            // `do` and `not` must not run together.
            if token.traits.is_clitic
                && stemmed[start..].starts_with(char::is_alphanumeric)
                && stemmed[start..] != *token.form(text)
            {
                stemmed.insert(start, ' ');
            }
            copied = token.end;
        }
        Ok(stemmed + &text[copied..])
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
        let wanted = folded(lemma);
        let has_lemma = |token: &TokenRef| token.reading().is_some_and(|reading| folded(&reading.lemma()) == wanted);
        Ok(self.scan(text, Detail::Lemmas)?.filter(has_lemma).map(|token| token.range()).collect())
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

    pub(super) fn run_stages(&mut self, text: &str, detail: Detail) -> Result<(), Error> {
        self.cut(text)?;
        match detail {
            Detail::Tokens => Ok(()),
            Detail::Lemmas => self.choose(Goal::Lemmas),
            Detail::Tags => self.choose(Goal::Tags),
        }
    }

    fn cut(&mut self, text: &str) -> Result<(), Error> {
        self.forget_if_full();
        self.tokenizer.cut(text, &mut |entry| self.reader.may_join(entry))
    }

    /// In the place of `cut`. Returns the text that the tokens then refer to.
    fn take_words<S: AsRef<str>>(&mut self, words: impl IntoIterator<Item = S>) -> String {
        let mut text = String::new();
        let mut ranges = Vec::new();
        for word in words {
            let start = text.len();
            text.push_str(word.as_ref());
            ranges.push(start..text.len());
        }
        self.forget_if_full();
        self.tokenizer.take_sentence(&text, ranges);
        text
    }

    fn read(&mut self) -> Result<(), Error> {
        self.reader.read_all(&mut self.tokenizer.vocabulary, &mut self.tokenizer.tokens)
    }

    fn choose(&mut self, goal: Goal) -> Result<(), Error> {
        self.read()?;
        if let Some(disambiguator) = &mut self.disambiguator {
            disambiguator.choose(&self.reader.store, &mut self.tokenizer.tokens, goal);
        }
        Ok(())
    }

    pub(super) fn tokens<'a>(
        &'a self,
        text: &'a str,
        detail: Detail,
    ) -> impl ExactSizeIterator<Item = TokenRef<'a>> + use<'a> {
        let store = (detail != Detail::Tokens).then_some(&self.reader.store);
        let Tokenizer { tokens, vocabulary, .. } = &self.tokenizer;
        tokens.iter().map(move |occurrence| TokenRef {
            text,
            word: vocabulary.form_of(occurrence, text),
            occurrence,
            store,
        })
    }

    fn forget_if_full(&mut self) {
        let costs = self.disambiguator.as_ref().map_or(0, |disambiguator| disambiguator.bytes());
        if self.tokenizer.bytes() + self.reader.store.bytes() + costs > MAX_REMEMBERED_BYTES {
            *self =
                TextProcessor::new(self.model, self.rules.clone(), self.tagger, self.tokenizer.line_ends, self.cases);
        }
    }
}
