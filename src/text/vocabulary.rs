//! The distinct tokens that a text has had so far, each with its readings, so that each is looked up once.

use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashSet;
use prefetch_index::prefetch_index;

use super::atoms::Atoms;
use super::categories::{Categories, Category, Key};
use super::reading;
use super::rules::{Shape, TextRules};
use super::segment::is_wordlike;
use super::spelling::{Found, Speller, push_with_first};
use crate::support::text_interner::TextInterner;
use crate::{Error, Model};

/// A word counts them in a byte.
const MAX_READINGS: usize = 200;
const EMPTY_TAIL: u32 = 0;

pub type WordId = u32;

/// In `Vocabulary::strings`.
type Stored = (u32, u32);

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
    pub reading_count: u8,
    pub first_reading: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Reading {
    lemma: Stored,
    /// The analysis is these two, the second of which is in `Vocabulary::tails`.
    head: Stored,
    tail: u32,
    /// In `Vocabulary::tags`.
    tags: u32,
    pub category: Category,
    pub weight: f32,
}

/// The word that is being analysed.
struct Subject<'a> {
    form: &'a str,
    shape: Shape,
    name: u32,
    first_reading: usize,
}

pub struct Vocabulary<'m> {
    pub speller: Speller<'m>,
    pub rules: Arc<TextRules>,
    pub categories: Categories,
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
    /// Buffers for the current word.
    form: String,
    found: Found,
    scratch: String,
}

impl<'m> Vocabulary<'m> {
    pub fn new(model: &'m Model, rules: Arc<TextRules>) -> Self {
        let symbols = model.header().symbols(model.as_bytes());
        let mut tails = TextInterner::default();
        tails.intern("");
        let (forms, words, readings, strings, tags, tags_of_tails, form, found, scratch) = Default::default();
        Vocabulary {
            speller: Speller::new(model, MAX_READINGS, rules.merges_cases),
            categories: Categories::new(rules.clone()),
            prefix_tags: symbols.filter(|symbol| symbol.len() > 1 && symbol.ends_with('+')).collect(),
            rules,
            forms,
            words,
            readings,
            strings,
            tags,
            tails,
            tags_of_tails,
            form,
            found,
            scratch,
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

    /// As `word` for each, but sooner.
    pub fn words_of(&mut self, text: &str, atoms: &Atoms, words: &mut Vec<WordId>) {
        self.forms.intern_all(text, &atoms.starts, &atoms.ends, words);
        self.words.resize(self.forms.len() as usize, Word::default());
    }

    pub fn form(&self, word: WordId) -> &str {
        self.forms.get(word)
    }

    /// The numbers of a word's readings, lightest first. There is at least one once it has been looked up.
    #[inline]
    pub fn readings_of(&self, word: WordId) -> Range<usize> {
        let Word { first_reading, reading_count, .. } = self.words[word as usize];
        first_reading as usize..first_reading as usize + usize::from(reading_count)
    }

    #[inline]
    fn text(&self, (start, end): Stored) -> &str {
        &self.strings[start as usize..end as usize]
    }

    #[inline]
    pub fn lemma(&self, reading: usize) -> &str {
        self.text(self.readings[reading].lemma)
    }

    #[inline]
    pub fn prefetch_lemma(&self, reading: usize) {
        prefetch_index(&self.strings, self.readings[reading].lemma.0 as usize);
    }

    /// As the model gave it; empty for an unknown word.
    #[cfg(feature = "cli")]
    pub fn analysis(&self, reading: usize) -> String {
        let Reading { head, tail, .. } = self.readings[reading];
        [self.text(head), self.tails.get(tail)].concat()
    }

    pub fn class_and_features(&self, reading: usize) -> (&str, &str) {
        self.tags.get(self.readings[reading].tags).split_once('\t').unwrap_or_default()
    }

    #[inline]
    pub fn look_up(&mut self, word: WordId) -> Result<Word, Error> {
        if self.words[word as usize].status == Status::NotLookedUp {
            self.analyse(word)?;
        }
        Ok(self.words[word as usize])
    }

    #[inline(never)]
    fn analyse(&mut self, word: WordId) -> Result<(), Error> {
        let (mut form, mut found) = (std::mem::take(&mut self.form), std::mem::take(&mut self.found));
        self.forms.get(word).clone_into(&mut form);
        let status = self.speller.find(&form, &mut found)?;
        let first = self.readings.len();
        let subject =
            Subject { form: &form, shape: Shape::of(&form), name: self.categories.name(&form), first_reading: first };
        for (analysis, weight) in found.iter() {
            let reading = Reading { weight, ..self.split(&subject, analysis) };
            self.add_with_retags(&subject, reading);
        }
        if status == Status::Unknown {
            let tags = self.tags.intern(tags_of_unknown(&form));
            let lemma = self.store(&subject, &form);
            self.add_reading(&subject, Reading { lemma, tags, ..Reading::default() });
        }
        self.readings[first..].sort_by(|a, b| a.weight.total_cmp(&b.weight));
        self.readings.truncate(first + MAX_READINGS);
        let has_several_lemmas = (first + 1..self.readings.len()).any(|other| self.lemma(other) != self.lemma(first));
        self.words[word as usize] = Word {
            status,
            has_several_lemmas,
            is_own_lemma: !has_several_lemmas && self.lemma(first) == form,
            first_reading: first as u32,
            reading_count: (self.readings.len() - first) as u8,
        };
        (self.form, self.found) = (form, found);
        Ok(())
    }

    /// The readings of a word often share their lemma.
    fn store(&mut self, subject: &Subject, text: &str) -> Stored {
        let mut recent = self.readings[subject.first_reading..].iter().rev().take(2).map(|reading| reading.lemma);
        recent.find(|&lemma| self.text(lemma) == text).unwrap_or_else(|| {
            self.strings.push_str(text);
            ((self.strings.len() - text.len()) as u32, self.strings.len() as u32)
        })
    }

    fn add_with_retags(&mut self, subject: &Subject, reading: Reading) {
        let category = self.add_reading(subject, reading);
        for index in 0..self.categories.retags(category).len() {
            let (tags, cost) = self.categories.retags(category)[index];
            let mut lemma = reading.lemma;
            if subject.shape != Shape::Lower {
                let mut capitalised = std::mem::take(&mut self.scratch);
                push_with_first(self.text(lemma), char::to_uppercase, &mut capitalised);
                lemma = self.store(subject, &capitalised);
                capitalised.clear();
                self.scratch = capitalised;
            }
            self.add_reading(subject, Reading { lemma, tags, weight: reading.weight + cost, ..reading });
        }
    }

    fn add_reading(&mut self, subject: &Subject, reading: Reading) -> Category {
        let lemma = &self.strings[reading.lemma.0 as usize..reading.lemma.1 as usize];
        let lemma = if lemma.eq_ignore_ascii_case(subject.form) { subject.name } else { self.categories.name(lemma) };
        let key = Key { tags: reading.tags, form: subject.name, lemma, shape: subject.shape };
        let category = self.categories.of(key, &mut self.tags);
        let weight = reading.weight + self.categories.own_cost(category);
        self.readings.push(Reading { category, weight, ..reading });
        category
    }

    /// A reading with the lemma and the tags of an analysis.
    fn split(&mut self, subject: &Subject, analysis: &str) -> Reading {
        let cut = analysis.bytes().position(|byte| matches!(byte, b'+' | b'<' | b'[' | b'#')).unwrap_or(analysis.len());
        let (head, tail) = analysis.split_at(cut);
        let tail = (cut > 0 && self.prefix_tags.is_empty() && !tail.contains('#')).then(|| self.tails.intern(tail));
        self.tags_of_tails.resize(self.tails.len() as usize, None);
        if let Some(tail) = tail
            && let Some(tags) = self.tags_of_tails[tail as usize]
        {
            let lemma = self.store(subject, head);
            return Reading { lemma, head: lemma, tail, tags, ..Reading::default() };
        }
        let parts = reading::split(analysis, |tag| self.prefix_tags.contains(tag));
        let tags = self.tags.intern(&format!("{}\t{}", parts.class, parts.features.join("|")));
        if let Some(tail) = tail.filter(|_| parts.lemma == head) {
            self.tags_of_tails[tail as usize] = Some(tags);
        }
        let lemma = if parts.lemma.is_empty() && !analysis.is_empty() { subject.form } else { &parts.lemma };
        let (lemma, head) = (self.store(subject, lemma), self.store(subject, analysis));
        Reading { lemma, head, tail: EMPTY_TAIL, tags, ..Reading::default() }
    }
}

fn tags_of_unknown(form: &str) -> &'static str {
    match is_wordlike(form) {
        true if form.chars().any(char::is_alphabetic) => "X\t",
        true => "NUM\t",
        false => "PUNCT\t",
    }
}
