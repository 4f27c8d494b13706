//! The distinct tokens that a text has had so far, each with its readings, so that each is looked up once.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashSet;
use unicode_normalization::UnicodeNormalization;

use super::choice::{Categories, Category};
use super::reading;
use super::rules::{Shape, TextRules};
use super::segment::is_wordlike;
use crate::support::interner::TextInterner;
use crate::{Error, Lookup, Model};

/// A model with this symbol is asked for it and a word that it does not know, and answers with its guesses.
const GUESS: &str = "<guess>";
/// A word counts them in a byte.
const MAX_READINGS: usize = 200;

pub type WordId = u32;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Status {
    #[default]
    NotLookedUp,
    Known,
    Guessed,
    Unknown,
}

#[derive(Clone, Copy, Default)]
pub struct Word {
    pub status: Status,
    /// Whether context can change its lemma.
    pub has_several_lemmas: bool,
    /// Whether every reading has the word itself as its lemma.
    pub is_own_lemma: bool,
    reading_count: u8,
    first_reading: u32,
}

#[derive(Clone, Copy)]
pub struct Reading {
    /// In `Vocabulary::strings`.
    lemma: (u32, u32),
    analysis: (u32, u32),
    /// In `Vocabulary::tags`.
    pub tags: u32,
    pub category: Category,
    pub weight: f32,
}

pub struct Vocabulary<'m> {
    lookup: Lookup<'m>,
    pub rules: Arc<TextRules>,
    pub categories: Categories,
    /// Whether a word that is known as it stands is tried in other letter cases too.
    pub merges_cases: bool,
    has_guesser: bool,
    prefix_tags: HashSet<&'m str>,
    forms: TextInterner,
    pub words: Vec<Word>,
    pub readings: Vec<Reading>,
    strings: String,
    /// The word class, a tab, and the features with `|` between them.
    tags: TextInterner,
    /// What follows the lemma in a simple analysis, and the tags that it was found to hold.
    tails: TextInterner,
    tags_of_tails: Vec<Option<u32>>,
    /// The answers for the current word: their text in `strings`, and their weight.
    found: Vec<((u32, u32), f32)>,
}

/// The token with typographic details evened out.
pub fn plain(form: &str) -> Cow<'_, str> {
    if form.is_ascii() { Cow::Borrowed(form) } else { Cow::Owned(form.replace('\u{AD}', "").replace('’', "'")) }
}

pub fn folded(form: &str) -> Cow<'_, str> {
    match form.is_ascii() {
        true if !form.bytes().any(|byte| byte.is_ascii_uppercase()) => Cow::Borrowed(form),
        true => Cow::Owned(form.to_ascii_lowercase()),
        false => Cow::Owned(plain(form).to_lowercase().nfc().collect()),
    }
}

fn with_first<I: Iterator<Item = char>>(text: &str, change: impl Fn(char) -> I) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(change).chain(letters).collect()
}

/// The other letter cases in which the model may have a word.
fn recased(form: &str) -> Vec<String> {
    let mut forms = Vec::new();
    if form.chars().any(char::is_uppercase) {
        forms.push(with_first(form, char::to_lowercase));
    }
    if form.chars().skip(1).any(char::is_uppercase) {
        let lower = form.to_lowercase();
        forms.extend([with_first(&lower, char::to_uppercase), lower]);
    }
    // Turkic languages pair their dotted and dotless letters in another way.
    if form.starts_with('İ') || (form.starts_with('I') && !form.is_ascii()) {
        forms.push(form.replace('İ', "i").replace('I', "ı").to_lowercase());
    }
    forms
}

impl<'m> Vocabulary<'m> {
    pub fn new(model: &'m Model, rules: Arc<TextRules>) -> Self {
        let symbols = || model.header().symbols(model.as_bytes());
        Vocabulary {
            lookup: model.analyzer().max_answers(MAX_READINGS),
            categories: Categories::new(rules.clone()),
            merges_cases: rules.merges_cases,
            rules,
            has_guesser: symbols().any(|symbol| symbol == GUESS),
            prefix_tags: symbols().filter(|symbol| symbol.len() > 1 && symbol.ends_with('+')).collect(),
            forms: TextInterner::default(),
            words: Vec::new(),
            readings: Vec::new(),
            strings: String::new(),
            tags: TextInterner::default(),
            tails: TextInterner::default(),
            tags_of_tails: Vec::new(),
            found: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        let tables = self.forms.bytes() + self.tags.bytes() + self.tails.bytes() + self.categories.bytes();
        tables + self.strings.len() + size_of_val(&self.readings[..]) + size_of_val(&self.words[..])
    }

    #[inline]
    pub fn word(&mut self, form: &str) -> WordId {
        let id = self.forms.intern(form);
        if id as usize == self.words.len() {
            self.words.push(Word::default());
        }
        id
    }

    pub fn form(&self, word: WordId) -> &str {
        self.forms.get(word)
    }

    /// The numbers of a word's readings, lightest first. There is at least one once it has been looked up.
    pub fn readings_of(&self, word: WordId) -> Range<usize> {
        let Word { first_reading, reading_count, .. } = self.words[word as usize];
        first_reading as usize..first_reading as usize + usize::from(reading_count)
    }

    fn text(&self, (start, end): (u32, u32)) -> &str {
        &self.strings[start as usize..end as usize]
    }

    pub fn lemma(&self, reading: usize) -> &str {
        self.text(self.readings[reading].lemma)
    }

    /// As the model gave it; empty for an unknown word.
    pub fn analysis(&self, reading: usize) -> &str {
        self.text(self.readings[reading].analysis)
    }

    pub fn class_and_features(&self, reading: usize) -> (&str, &str) {
        self.tags.get(self.readings[reading].tags).split_once('\t').unwrap_or_default()
    }

    #[inline]
    pub fn look_up(&mut self, word: WordId) -> Result<Word, Error> {
        if self.words[word as usize].status == Status::NotLookedUp {
            let form = self.form(word).to_owned();
            self.words[word as usize] = self.analyse(&form)?;
        }
        Ok(self.words[word as usize])
    }

    fn store(&mut self, text: &str) -> (u32, u32) {
        self.strings.push_str(text);
        ((self.strings.len() - text.len()) as u32, self.strings.len() as u32)
    }

    fn ask(&mut self, spelling: &str) -> Result<(), Error> {
        let answers = match self.lookup.lookup(spelling) {
            Err(Error::WordTooLong { .. }) => return Ok(()),
            answers => answers?,
        };
        for answer in answers.iter() {
            let start = self.strings.len() as u32;
            self.strings.push_str(answer.output);
            self.found.push(((start, self.strings.len() as u32), answer.weight));
        }
        Ok(())
    }

    fn ask_in_any_case(&mut self, spelling: &str) -> Result<(), Error> {
        self.ask(spelling)?;
        for other in recased(spelling) {
            if self.found.is_empty() || self.merges_cases {
                self.ask(&other)?;
            }
        }
        Ok(())
    }

    fn find_answers(&mut self, form: &str) -> Result<Status, Error> {
        self.found.clear();
        self.ask_in_any_case(form)?;
        let plain = plain(form);
        if self.found.is_empty() && !form.is_ascii() {
            for spelling in [plain.nfc().collect::<String>(), plain.nfd().collect(), form.nfc().collect()] {
                if self.found.is_empty() && spelling != form {
                    self.ask_in_any_case(&spelling)?;
                }
            }
        }
        // A name in lower case is likelier than a word that nobody knows.
        if self.found.is_empty() && self.rules.merges_cases && form.starts_with(char::is_lowercase) {
            self.ask(&with_first(&plain, char::to_uppercase))?;
        }
        if !self.found.is_empty() {
            return Ok(Status::Known);
        }
        if self.has_guesser {
            self.ask(&[GUESS, &plain].concat())?;
        }
        Ok(if self.found.is_empty() { Status::Unknown } else { Status::Guessed })
    }

    fn analyse(&mut self, form: &str) -> Result<Word, Error> {
        let status = self.find_answers(form)?;
        let first = self.readings.len();
        let (shape, named_form) = (Shape::of(form), self.categories.name(form));
        for index in 0..self.found.len() {
            let (analysis, weight) = self.found[index];
            let (lemma, tags) = self.split(analysis, form);
            let category = self.add_reading(Reading { lemma, analysis, tags, category: 0, weight }, shape, named_form);
            for retag in self.categories.retags(category) {
                let (rules, features) =
                    (self.rules.clone(), self.tags.get(tags).split_once('\t').unwrap_or_default().1);
                let tags = self.tags.intern(&[&rules.retags[retag].class, features].join("\t"));
                let lemma = if shape == Shape::Lower {
                    lemma
                } else {
                    self.store(&with_first(self.text(lemma), char::to_uppercase))
                };
                self.add_reading(
                    Reading { lemma, analysis, tags, category: 0, weight: weight + rules.retags[retag].cost },
                    shape,
                    named_form,
                );
            }
        }
        if status == Status::Unknown {
            let tags = if form.chars().any(char::is_alphabetic) {
                "X\t"
            } else if is_wordlike(form) {
                "NUM\t"
            } else {
                "PUNCT\t"
            };
            let reading = Reading {
                lemma: self.store(form),
                analysis: (0, 0),
                tags: self.tags.intern(tags),
                category: 0,
                weight: 0.0,
            };
            self.add_reading(reading, shape, named_form);
        }
        self.readings[first..].sort_by(|a, b| a.weight.total_cmp(&b.weight));
        self.readings.truncate(first + MAX_READINGS);
        let has_several_lemmas = (first + 1..self.readings.len()).any(|other| self.lemma(other) != self.lemma(first));
        Ok(Word {
            status,
            has_several_lemmas,
            is_own_lemma: !has_several_lemmas && self.lemma(first) == form,
            first_reading: first as u32,
            reading_count: (self.readings.len() - first) as u8,
        })
    }

    fn add_reading(&mut self, reading: Reading, shape: Shape, named_form: u32) -> Category {
        let named_lemma = self.categories.name(self.text(reading.lemma));
        let category = self.categories.of((reading.tags, named_form, named_lemma, shape), self.tags.get(reading.tags));
        self.readings.push(Reading {
            category,
            weight: reading.weight + self.categories.own_cost(category),
            ..reading
        });
        category
    }

    /// The lemma and the tags of an analysis.
    fn split(&mut self, analysis: (u32, u32), form: &str) -> ((u32, u32), u32) {
        let text = &self.strings[analysis.0 as usize..analysis.1 as usize];
        let cut = text.bytes().position(|byte| b"+<[#".contains(&byte)).unwrap_or(text.len());
        let is_simple = cut > 0 && self.prefix_tags.is_empty() && !text[cut..].contains('#');
        let lemma = (analysis.0, analysis.0 + cut as u32);
        let tail = is_simple.then(|| self.tails.intern(&text[cut..]) as usize);
        self.tags_of_tails.resize(self.tails.len() as usize, None);
        if let Some(tags) = tail.and_then(|tail| self.tags_of_tails[tail]) {
            return (lemma, tags);
        }
        let parts = reading::split(text, |tag| self.prefix_tags.contains(tag));
        let tags = self.tags.intern(&format!("{}\t{}", parts.class, parts.features.join("|")));
        if let Some(tail) = tail.filter(|_| parts.lemma == text[..cut]) {
            self.tags_of_tails[tail] = Some(tags);
        }
        let lemma = parts.lemma;
        (self.store(if lemma.is_empty() && analysis.0 < analysis.1 { form } else { &lemma }), tags)
    }
}
