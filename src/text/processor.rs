//! The jobs on running text, for one thread.

use std::borrow::Cow;
use std::marker::PhantomData;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::cohort::Passage;
use super::forms::folded;
use super::scratch::Scratch;
use super::segment::LineEnds;
use super::setup::{Options, Setup};
use super::stages::Detail;
use super::stop::StopList;
use super::token::{Reading, Token, TokenRef};
use super::words::{TagSymbols, Traits, split, split_members};
use super::write::{StemWriter, TermFilter, write_without_stop_phrases};
use crate::{Error, Model};

/// Tokenises and lemmatises texts, and remembers their words, so that it gets faster with use. Use one to a thread.
/// Those of one [`Pipeline`](crate::Pipeline) share what they remember.
///
/// ```
/// let english = lemmaton::Model::load("en")?;
/// assert_eq!(english.text_processor()?.stem("The mice were running.")?, "the mouse be run.");
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct TextProcessor<'m> {
    pub(crate) scratch: Scratch,
    /// It owns a clone of its model. Released programs name this lifetime, so it stays.
    model: PhantomData<&'m Model>,
}

/// Each call begins anew with what is only a cache, so a panic leaves nothing that a later call could see.
impl UnwindSafe for TextProcessor<'_> {}
impl RefUnwindSafe for TextProcessor<'_> {}

impl Model {
    /// Runs this model on text. [`TextProcessor`] has an example.
    pub fn text_processor(&self) -> Result<TextProcessor<'_>, Error> {
        TextProcessor::new(Setup::new(self.clone(), Options::default(), None), LineEnds::Likely)
    }
}

fn tokens_of(passage: Passage<'_>, detail: Detail) -> impl ExactSizeIterator<Item = TokenRef<'_>> {
    passage.cohorts.list.iter().map(move |cohort| TokenRef { passage, cohort, is_read: detail != Detail::Tokens })
}

/// The words as one text, and the range of each.
fn joined<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> (String, Vec<Range<usize>>) {
    let mut text = String::new();
    let mut ranges = Vec::new();
    for word in words {
        let start = text.len();
        text.push_str(word.as_ref());
        ranges.push(start..text.len());
    }
    (text, ranges)
}

impl<'m> TextProcessor<'m> {
    pub(super) fn new(setup: Arc<Setup>, line_ends: LineEnds) -> Result<Self, Error> {
        setup.model.conventions()?;
        setup.model.tagger()?;
        Ok(TextProcessor { scratch: Scratch::new(setup, line_ends), model: PhantomData })
    }

    /// Lets every line end end a sentence.
    #[must_use]
    pub fn by_line(mut self) -> Self {
        self.scratch.line_ends = LineEnds::All;
        self
    }

    /// Gives a word the readings of its other letter cases even if it has its own.
    #[must_use]
    pub fn merging_cases(self) -> Self {
        let options = Options { merges_cases: true, ..self.scratch.setup().options };
        let setup = self.scratch.setup().with_options(options);
        TextProcessor { scratch: Scratch::new(setup, self.scratch.line_ends), model: PhantomData }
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
        Ok(tokens_of(self.scratch.run(text, detail)?, detail))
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
        Ok(tokens_of(self.scratch.run_on_tokens(text, tokens, false, Detail::Tags)?, Detail::Tags))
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
        self.scratch.settled_length(start)
    }

    /// Takes one of the model's analyses of `form` apart.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.reading_of("mice", "mouse+NOUN+Number=Plur").pos, "NOUN");
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn reading_of(&self, form: &str, analysis: &str) -> Reading {
        Reading::of(split(analysis, form, self.tag_symbols()))
    }

    /// As [`TextProcessor::reading_of`], with a reading for each member of a compound and for each clitic.
    pub fn members_of(&self, form: &str, analysis: &str) -> Vec<Reading> {
        split_members(analysis, form, self.tag_symbols()).into_iter().map(Reading::of).collect()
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
        Ok(self.scan(text, Detail::Lemmas)?.map(without_readings).collect())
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
        let (text, ranges) = joined(tokens);
        Ok(self.scan_sentence(&text, &ranges)?.filter_map(|token| token.reading()).map(Reading::from).collect())
    }

    /// The lemma of each word by itself, without context. An unknown word is its own lemma.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.lemmas_of_words(&["mice", "ran"])?, ["mouse", "run"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn lemmas_of_words<'a>(&mut self, words: &[&'a str]) -> Result<Vec<Cow<'a, str>>, Error> {
        let (text, ranges) = joined(words);
        let passage = self.scratch.run_on_tokens(&text, &ranges, true, Detail::Lemmas)?;
        let cohorts = passage.cohorts.list.iter().zip(words);
        Ok(cohorts.map(|(cohort, word)| passage.row(cohort).lemma(cohort.choice.into(), word)).collect())
    }

    /// The lemma of each token, as [`TextProcessor::analyze`] would choose it, but sooner.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.lemmas("Geese flew")?, ["goose", "fly"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn lemmas<'t>(&mut self, text: &'t str) -> Result<Vec<Cow<'t, str>>, Error> {
        let mut lemmas = Vec::new();
        self.for_each_stretch(text, |scratch, stretch| {
            let passage = scratch.run(stretch, Detail::Lemmas)?;
            lemmas.extend(passage.cohorts.list.iter().map(|cohort| match cohort.part {
                0 => passage.row(cohort).lemma(cohort.choice.into(), &stretch[cohort.range()]),
                _ => passage.lemma(cohort).into_owned().into(),
            }));
            Ok(())
        })?;
        Ok(lemmas)
    }

    /// `text` with each word replaced by its lemma, and all else as it was.
    pub fn stem(&mut self, text: &str) -> Result<String, Error> {
        let mut stemmed = Vec::with_capacity(text.len() + 64);
        let mut writer = StemWriter::default();
        self.for_each_stretch(text, |scratch, stretch| {
            writer.write_stems(scratch.run(stretch, Detail::Lemmas)?, &mut stemmed);
            Ok(())
        })?;
        String::from_utf8(stemmed).map_err(|_| Error::Damaged)
    }

    /// `text` with each stop word replaced, or deleted with one space. [`StopList`] has an example.
    pub fn remove_stop_words(
        &mut self,
        text: &str,
        list: &StopList,
        replacement: Option<&str>,
    ) -> Result<String, Error> {
        let mut kept = Vec::with_capacity(text.len() + 64);
        self.for_each_stretch(text, |scratch, stretch| {
            write_without_stop_phrases(scratch.run_for_stop_phrases(stretch, list)?, replacement, &mut kept);
            Ok(())
        })?;
        String::from_utf8(kept).map_err(|_| Error::Damaged)
    }

    /// The lemmas of the words of `text` in lower case, without punctuation and without any form of a stop word.
    /// If `classes` names any, only those parts of speech are kept, in the model's tags or the universal ones.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// let list = lemmaton::StopList::of_model(&english);
    /// let mut processor = english.text_processor()?;
    /// assert_eq!(processor.terms("The mice weren't running.", list.as_ref(), &[])?, ["mouse", "run"]);
    /// assert_eq!(processor.terms("The mice weren't running.", None, &["NOUN"])?, ["mouse"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn terms(&mut self, text: &str, list: Option<&StopList>, classes: &[&str]) -> Result<Vec<String>, Error> {
        let mut filter = TermFilter::new(classes.iter().copied(), self.scratch.conventions()?.casing);
        let mut terms = Vec::new();
        self.for_each_stretch(text, |scratch, stretch| {
            filter.collect(scratch.run_for_terms(stretch, list, filter.detail())?, &mut terms);
            Ok(())
        })?;
        Ok(terms)
    }

    /// The keys of a search index for the words of `text`, each with its place. A key depends on the spelling of its word
    /// alone: not on context, capitals, normal form, stress marks or width. So a query and a document always agree.
    /// The keys that a model file gives are the same in every release.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// let keys = english.text_processor()?.search_keys("MICE, ｍｏｕｓｅ", None)?;
    /// assert_eq!(keys, [(0..4, "mouse".to_owned()), (6..21, "mouse".to_owned())]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn search_keys(&mut self, text: &str, list: Option<&StopList>) -> Result<Vec<(Range<usize>, String)>, Error> {
        let mut keys = Vec::new();
        let mut offset = 0;
        self.for_each_stretch(text, |scratch, stretch| {
            let passage = scratch.run_for_keys(stretch, list)?;
            for cohort in passage.cohorts.list.iter().filter(|cohort| !cohort.is(Traits::STOPPED)) {
                let Range { start, end } = cohort.range();
                keys.push((offset + start..offset + end, passage.lemma(cohort).into_owned()));
            }
            offset += stretch.len();
            Ok(())
        })?;
        Ok(keys)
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
        self.scratch.find(text, whole_words)
    }

    /// Where `text` has a form of `lemma`, in any letter case.
    ///
    /// ```
    /// let english = lemmaton::Model::load("en")?;
    /// assert_eq!(english.text_processor()?.find_lemma("She went and goes.", "go")?, [4..8, 13..17]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    pub fn find_lemma(&mut self, text: &str, lemma: &str) -> Result<Vec<Range<usize>>, Error> {
        let casing = self.scratch.conventions()?.casing;
        let wanted = folded(lemma, casing);
        let has_lemma =
            |token: &TokenRef| token.reading().is_some_and(|reading| folded(&reading.lemma(), casing) == wanted);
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
        self.scratch.rewrite(line)
    }

    fn tag_symbols(&self) -> &TagSymbols {
        &self.scratch.setup().tag_symbols
    }

    fn for_each_stretch<'t>(
        &mut self,
        mut rest: &'t str,
        mut work: impl FnMut(&mut Scratch, &'t str) -> Result<(), Error>,
    ) -> Result<(), Error> {
        while !rest.is_empty() {
            let stretch = self.scratch.first_stretch(rest);
            work(&mut self.scratch, stretch)?;
            rest = &rest[stretch.len()..];
        }
        Ok(())
    }
}
