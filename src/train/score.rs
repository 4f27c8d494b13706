//! Measures a model on a treebank.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;
use std::path::Path;

use super::align::{Placed, align};
use super::treebank::{self, Sentence, Word};
use crate::{Detail, Error, Model, TextProcessor, TokenRef};

/// The features that the shared task compares.
const UNIVERSAL: &str = "PronType NumType Poss Reflex Foreign Abbr Gender Animacy Number Case Definite Degree VerbForm \
    Mood Tense Aspect Voice Evident Polarity Person Polite";
const MISTAKES: usize = 10;

/// How well a model does on a treebank, as the CoNLL 2018 shared task defines it. Each figure is a percentage. It
/// displays as a table.
///
/// ```no_run
/// let score = lemmaton::Model::load("en")?.score(["en_ewt-ud-dev.conllu"])?;
/// println!("{:.1}% of the lemmas are right\n{score}", score.all.lemmas);
/// # Ok::<(), lemmaton::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The F1 of the tokens, when the model cuts the text itself.
    pub tokens: f64,
    /// Likewise of the sentences.
    pub sentences: f64,
    /// Likewise of the words, of which a token may have several.
    pub words: f64,
    /// Likewise of their lemmas and tags.
    pub raw: Accuracy,
    /// Given the treebank's own words and sentences.
    pub all: Accuracy,
    /// The same for those that the model knows.
    pub known: Accuracy,
    /// The same for the others.
    pub unknown: Accuracy,
    /// The commonest wrong lemmas, and then the commonest wrong parts of speech.
    pub mistakes: Vec<Mistake>,
}

/// A row of a [`Score`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// How many of the treebank's words it is about.
    pub words: usize,
    /// Where the treebank has no lemma, any is right.
    pub lemmas: f64,
    /// Of the universal parts of speech.
    pub pos: f64,
    /// A word counts if all its universal features are right.
    pub features: f64,
}

/// An error that a model makes in a [`Score`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mistake {
    /// How often.
    pub count: usize,
    /// The word whose lemma is wrong; `None` for a part of speech.
    pub word: Option<String>,
    /// What the model gives.
    pub given: String,
    /// What the treebank has.
    pub right: String,
}

impl Model {
    /// Measures this model on files in CoNLL-U. [`Score`] has an example.
    pub fn score<P: AsRef<Path>>(&self, files: impl IntoIterator<Item = P>) -> Result<Score, Error> {
        let mut sentences = Vec::new();
        for file in files {
            let read = treebank::read(file.as_ref())?;
            if read.is_empty() {
                return Err(Error::Treebank {
                    path: file.as_ref().to_owned(),
                    line: None,
                    cause: "it has no sentences".to_owned(),
                });
            }
            sentences.extend(read);
        }
        let mut processor = self.text_processor()?;
        let mut score = on_raw_text(&mut processor, &sentences)?;
        on_ready_words(&mut processor, &sentences, &mut score)?;
        Ok(score)
    }
}

/// How many words, and how many of their lemmas, classes and features are right.
#[derive(Clone, Copy, Default)]
struct Tally([usize; 4]);

impl Tally {
    fn add(&mut self, right: &Word, given: &Word) {
        let is_universal = |feature: &&str| UNIVERSAL.split(' ').any(|name| feature.split('=').next() == Some(name));
        let universal =
            |word: &Word| word.features.split('|').filter(is_universal).map(str::to_owned).collect::<BTreeSet<_>>();
        let verdicts = [
            true,
            right.lemma.is_empty() || right.lemma == given.lemma,
            right.class == given.class,
            universal(right) == universal(given),
        ];
        for (count, is_right) in self.0.iter_mut().zip(verdicts) {
            *count += usize::from(is_right);
        }
    }

    fn of(self, right_count: usize, given_count: usize) -> Accuracy {
        let [_, lemmas, pos, features] = self.0.map(|count| f1(count, right_count, given_count));
        Accuracy { words: right_count, lemmas, pos, features }
    }
}

fn f1(same: usize, right: usize, given: usize) -> f64 {
    200.0 * same as f64 / (right + given).max(1) as f64
}

fn word_of(token: &TokenRef) -> Word {
    let Some(reading) = token.reading() else { return Word::default() };
    let (lemma, class) = (reading.lemma().into_owned(), reading.universal_pos().to_owned());
    Word { form: token.word().to_owned(), lemma, class, features: reading.features().to_owned() }
}

fn on_ready_words(processor: &mut TextProcessor, sentences: &[Sentence], score: &mut Score) -> Result<(), Error> {
    let [mut all, mut known, mut unknown] = [Tally::default(); 3];
    let mut mistakes: BTreeMap<(Option<&str>, String, &str), usize> = BTreeMap::new();
    for sentence in sentences {
        let mut text = String::new();
        let mut ranges = Vec::new();
        for word in &sentence.words {
            ranges.push(text.len()..text.len() + word.form.len());
            text += &word.form;
        }
        for (token, right) in processor.scan_sentence(&text, &ranges)?.zip(&sentence.words) {
            let given = word_of(&token);
            all.add(right, &given);
            if token.is_known() { &mut known } else { &mut unknown }.add(right, &given);
            if given.lemma != right.lemma && !right.lemma.is_empty() {
                *mistakes.entry((Some(&right.form), given.lemma, &right.lemma)).or_default() += 1;
            }
            if given.class != right.class {
                *mistakes.entry((None, given.class, &right.class)).or_default() += 1;
            }
        }
    }
    [score.all, score.known, score.unknown] = [all, known, unknown].map(|tally| tally.of(tally.0[0], tally.0[0]));
    let mut mistakes = Vec::from_iter(mistakes);
    mistakes.sort_by_key(|&((word, ..), count)| (word.is_none(), Reverse(count)));
    for of_kind in mistakes.chunk_by(|a, b| a.0.0.is_none() == b.0.0.is_none()) {
        for ((word, given, right), count) in of_kind.iter().take(MISTAKES).cloned() {
            score.mistakes.push(Mistake { count, word: word.map(str::to_owned), given, right: right.to_owned() });
        }
    }
    Ok(())
}

/// One way of cutting the text, by characters that are no blanks.
#[derive(Default)]
struct Cut {
    length: usize,
    tokens: BTreeSet<(usize, usize)>,
    sentences: BTreeSet<(usize, usize)>,
    placed: Vec<Placed>,
    words: Vec<Word>,
}

impl Cut {
    fn add_token(&mut self, written: &str, words: impl ExactSizeIterator<Item = Word>) {
        let span: Range<usize> =
            self.length..self.length + written.chars().filter(|letter| !letter.is_whitespace()).count();
        self.length = span.end;
        self.tokens.insert((span.start, span.end));
        let is_part = words.len() > 1;
        for word in words {
            self.placed.push(Placed { span: span.clone(), is_part, lower: word.form.to_lowercase() });
            self.words.push(word);
        }
    }

    fn end_sentence(&mut self) {
        self.sentences.insert((self.sentences.last().map_or(0, |&(_, end)| end), self.length));
    }
}

/// The sentences of a paragraph have a space between them, unless the treebank says that they have none.
fn on_raw_text(processor: &mut TextProcessor, sentences: &[Sentence]) -> Result<Score, Error> {
    let mut right = Cut::default();
    let mut given = Cut::default();
    for paragraph in sentences.chunk_by(|_, next| !next.begins_paragraph) {
        given.length = right.length;
        for sentence in paragraph {
            for token in &sentence.tokens {
                right.add_token(
                    &sentence.text[token.range.clone()],
                    sentence.words[token.words.clone()].iter().cloned(),
                );
            }
            right.end_sentence();
        }
        let text: String = paragraph
            .iter()
            .flat_map(|sentence| [&*sentence.text, if sentence.is_spaced { " " } else { "" }])
            .collect();
        let words: Vec<TokenRef> = processor.scan(&text, Detail::Tags)?.collect();
        for token in words.chunk_by(|a, b| a.range() == b.range()) {
            given.add_token(token[0].text(), token.iter().map(word_of));
            if token.iter().any(TokenRef::ends_sentence) {
                given.end_sentence();
            }
        }
    }
    let mut tally = Tally::default();
    for (of_right, of_given) in align(&right.placed, &given.placed) {
        tally.add(&right.words[of_right], &given.words[of_given]);
    }
    let of_spans =
        |right: &BTreeSet<_>, given: &BTreeSet<_>| f1(right.intersection(given).count(), right.len(), given.len());
    Ok(Score {
        tokens: of_spans(&right.tokens, &given.tokens),
        sentences: of_spans(&right.sentences, &given.sentences),
        words: f1(tally.0[0], right.words.len(), given.words.len()),
        raw: tally.of(right.words.len(), given.words.len()),
        all: Accuracy::default(),
        known: Accuracy::default(),
        unknown: Accuracy::default(),
        mistakes: Vec::new(),
    })
}

impl fmt::Display for Score {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        writeln!(formatter, "{:14}{:>8}{:>8}{:>8}{:>10}", "", "words", "lemma", "UPOS", "features")?;
        for (name, row) in
            [("ready tokens", self.all), ("  known", self.known), ("  unknown", self.unknown), ("raw text", self.raw)]
        {
            writeln!(formatter, "{name:14}{:8}{:8.2}{:8.2}{:10.2}", row.words, row.lemmas, row.pos, row.features)?;
        }
        writeln!(
            formatter,
            "\nraw text: tokens {:.2}, words {:.2}, sentences {:.2}",
            self.tokens, self.words, self.sentences
        )?;
        if !self.mistakes.is_empty() {
            writeln!(formatter, "\ncommonest errors")?;
        }
        for Mistake { count, word, given, right } in &self.mistakes {
            let word = word.as_ref().map(|word| format!("{word}: ")).unwrap_or_default();
            writeln!(formatter, "{count:6}  {word}{given} for {right}")?;
        }
        Ok(())
    }
}
