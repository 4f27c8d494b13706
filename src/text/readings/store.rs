//! Keeps the readings of all words so far. They hold edits of the word instead of strings, so that words which are
//! analysed alike share them. That keeps the readings of a large corpus within the processor's cache.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::analysis::{self, MARKS, SplitAnalysis};
use super::categories::{Addition, Categories, Category, Key, NamedWord, TagsId};
use super::edit::{Edit, Edits};
use super::spelling::{Analyses, Status};
use super::tags::TagSymbols;
use crate::Model;
use crate::support::interner::SliceInterner;
use crate::support::text_interner::TextInterner;
use crate::syntax::context::{Capitals, ContextFile};
use crate::text::case::push_with_first;
use crate::text::tokenize::is_wordlike;

/// `Readings` counts them in a byte.
pub const MAX_READINGS: usize = 200;
const EMPTY_TAIL: u32 = 0;

/// A reading's place in its store. They are numbered from 0, in the order in which they were added.
#[derive(Clone, Copy, PartialEq)]
pub struct ReadingId(u32);

impl ReadingId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The lemmas that a word's readings have.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Lemmas {
    /// All have the word itself.
    #[default]
    Own,
    OneOther,
    /// So context can change its lemma.
    Several,
}

/// The readings of a word, which lie in a row in the store, lightest first. There is at least one once it has been
/// looked up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Readings {
    pub status: Status,
    pub lemmas: Lemmas,
    pub count: u8,
    /// In a token, the place in the row of the one that suits the context.
    pub choice: u8,
    first: u32,
}

impl Readings {
    #[inline]
    pub fn all(self) -> impl Iterator<Item = ReadingId> {
        (self.first..self.first + u32::from(self.count)).map(ReadingId)
    }

    #[inline]
    pub fn chosen(self) -> ReadingId {
        ReadingId(self.first + u32::from(self.choice))
    }

    pub fn chosen_first(self) -> impl Iterator<Item = ReadingId> {
        [self.chosen()].into_iter().chain(self.all().filter(move |&other| other != self.chosen()))
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct StoredReading {
    lemma: Edit,
    /// The analysis is these two, the second of which is in `ReadingStore::tails`.
    head: Edit,
    tail: u32,
    tags: TagsId,
    category: Category,
    weight_bits: u32,
}

impl StoredReading {
    fn weight(&self) -> f32 {
        f32::from_bits(self.weight_bits)
    }

    fn heavier(self, more: f32) -> StoredReading {
        StoredReading { weight_bits: (self.weight() + more).to_bits(), ..self }
    }
}

impl Hash for StoredReading {
    /// The category implies the tags.
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.head, self.tail, self.category, self.weight_bits).hash(hasher);
    }
}

/// What the chooser of a trained model needs of a reading.
#[derive(Clone, Copy)]
pub struct Scored {
    pub tag: u32,
    /// The number of its word's rows in `ReadingStore::contexts`.
    pub context: u32,
    pub cost: u16,
    pub case_component: u8,
}

/// A tag as a reading has it, and as its analysis has.
#[derive(Clone, Copy)]
pub struct TagNames {
    tags: TagsId,
    tail: u32,
}

pub struct NewReading<'a> {
    pub lemma: &'a str,
    pub tags: TagNames,
    pub weight: f32,
    pub scored: Scored,
}

/// The word whose readings are being added.
struct NewWord<'a> {
    form: &'a str,
    capitals: Capitals,
    named: NamedWord,
}

pub struct ReadingStore {
    pub categories: Categories,
    /// For a trained model, these two have more. The first is by `ReadingId`.
    pub scored: Vec<Scored>,
    pub contexts: SliceInterner<[u8; 4]>,
    rows: SliceInterner<StoredReading>,
    edits: Edits,
    tag_symbols: TagSymbols,
    /// What follows the lemma in a simple analysis, and the tags that it was found to hold.
    tails: TextInterner,
    tags_of_tails: Vec<Option<TagsId>>,
    /// Buffers for the new word.
    row: Vec<StoredReading>,
    capitalised: String,
}

impl ReadingStore {
    pub fn new(model: &Model, rules: Arc<ContextFile>) -> Self {
        let mut tails = TextInterner::default();
        tails.intern("");
        ReadingStore {
            categories: Categories::new(rules),
            scored: Vec::new(),
            contexts: SliceInterner::default(),
            rows: SliceInterner::default(),
            edits: Edits::default(),
            tag_symbols: TagSymbols::new(model.symbols()),
            tails,
            tags_of_tails: Vec::new(),
            row: Vec::new(),
            capitalised: String::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        let learned = size_of_val(&self.scored[..]) + self.contexts.bytes();
        self.edits.bytes() + self.tails.bytes() + self.categories.bytes() + self.rows.bytes() + learned
    }

    /// Here and below, `form` is a word that has this reading.
    #[inline]
    pub fn lemma<'w>(&self, reading: ReadingId, form: &'w str) -> Cow<'w, str> {
        self.edits.apply(self.get(reading).lemma, form)
    }

    #[inline]
    pub fn push_lemma(&self, reading: ReadingId, form: &str, output: &mut String) {
        self.edits.push(self.get(reading).lemma, form, output);
    }

    /// As the model gave it; empty for an unknown word.
    pub fn analysis(&self, reading: ReadingId, form: &str) -> String {
        let &StoredReading { head, tail, .. } = self.get(reading);
        self.edits.apply(head, form).into_owned() + self.tails.get(tail)
    }

    #[inline]
    pub fn pos_and_features(&self, reading: ReadingId) -> (&str, &str) {
        self.categories.pos_and_features(self.get(reading).tags)
    }

    pub fn category(&self, reading: ReadingId) -> Category {
        self.get(reading).category
    }

    /// The category and the weight of each reading, from the one numbered `first` on.
    pub fn weighted_from(&self, first: usize) -> impl Iterator<Item = (Category, f32)> {
        self.rows.pool()[first..].iter().map(|reading| (reading.category, reading.weight()))
    }

    pub fn weight(&self, reading: ReadingId) -> f32 {
        self.get(reading).weight()
    }

    pub fn split<'a>(&self, analysis: &'a str, form: &str) -> SplitAnalysis<'a> {
        analysis::split(analysis, form, &self.tag_symbols)
    }

    pub fn split_members<'a>(&self, analysis: &'a str, form: &str) -> Vec<SplitAnalysis<'a>> {
        analysis::split_members(analysis, form, &self.tag_symbols)
    }

    #[inline]
    fn get(&self, reading: ReadingId) -> &StoredReading {
        &self.rows.pool()[reading.index()]
    }

    pub(super) fn add_word(&mut self, form: &str, status: Status, analyses: &Analyses) -> Readings {
        let word = NewWord { form, capitals: Capitals::of(form), named: self.categories.named_word(form) };
        self.row.clear();
        for (analysis, weight) in analyses.iter() {
            let (reading, lemma) = self.reading_of(form, analysis);
            self.add_with_retags(&word, reading.heavier(weight), &lemma);
        }
        if status == Status::Unknown {
            let tags = self.categories.tags_id(pos_of_unknown(form), "");
            let head = self.edits.between(form, "");
            self.add(&word, StoredReading { tags, head, ..StoredReading::default() }, form);
        }
        self.row.sort_by(|a, b| a.weight().total_cmp(&b.weight()));
        self.row.truncate(MAX_READINGS);

        let row = self.rows.intern(&self.row);
        self.readings_at(row, status)
    }

    /// `row` is the number of the buffer of that name.
    fn readings_at(&self, row: u32, status: Status) -> Readings {
        let first_lemma = self.row[0].lemma;
        let lemmas = if self.row.iter().any(|reading| reading.lemma != first_lemma) {
            Lemmas::Several
        } else if first_lemma == Edit::default() {
            Lemmas::Own
        } else {
            Lemmas::OneOther
        };
        Readings { status, lemmas, count: self.row.len() as u8, choice: 0, first: self.rows.start(row) as u32 }
    }

    pub(super) fn tag_names(&mut self, class: &str, features: &str) -> TagNames {
        let tags = [class].into_iter().chain(features.split('|')).filter(|tag| !tag.is_empty());
        let tail = self.tails.intern(&tags.flat_map(|tag| ["+", tag]).collect::<String>());
        TagNames { tags: self.categories.tags_id(class, features), tail }
    }

    /// A trained model adds the readings of a word one by one, lightest first, and then finishes them.
    pub(super) fn add_scored(&mut self, form: &str, reading: NewReading) {
        if self.row.len() < MAX_READINGS {
            let lemma = self.edits.between(form, reading.lemma);
            let TagNames { tags, tail } = reading.tags;
            self.row.push(
                StoredReading { lemma, head: lemma, tail, tags, ..StoredReading::default() }.heavier(reading.weight),
            );
            self.scored.push(reading.scored);
        }
    }

    /// `None` if it has added none.
    pub(super) fn finish_scored(&mut self, status: Status) -> Option<Readings> {
        let row = (!self.row.is_empty()).then(|| self.rows.push_unique(&self.row))?;
        let readings = self.readings_at(row, status);
        self.row.clear();
        Some(readings)
    }

    /// A further reading of a word with a capital has a lemma with a capital, since it is usually that of a name.
    fn add_with_retags(&mut self, word: &NewWord, reading: StoredReading, lemma: &str) {
        let category = self.add(word, reading, lemma);
        for index in 0..self.categories.retags(category).len() {
            let Addition { tags, cost, is_as_written } = self.categories.retags(category)[index];
            let retagged = StoredReading { tags, ..reading.heavier(cost) };
            if is_as_written {
                self.add(word, StoredReading { lemma: Edit::default(), ..retagged }, word.form);
            } else if word.capitals == Capitals::Lower {
                self.add(word, retagged, lemma);
            } else {
                let mut capitalised = std::mem::take(&mut self.capitalised);
                capitalised.clear();
                push_with_first(lemma, char::to_uppercase, &mut capitalised);
                let lemma = self.edits.between(word.form, &capitalised);
                self.add(word, StoredReading { lemma, ..retagged }, &capitalised);
                self.capitalised = capitalised;
            }
        }
    }

    fn add(&mut self, word: &NewWord, reading: StoredReading, lemma: &str) -> Category {
        let lemma_has_capital = lemma.starts_with(char::is_uppercase);
        let lemma = if lemma.eq_ignore_ascii_case(word.form) { word.named } else { self.categories.named_word(lemma) };
        let category = self.categories.of(Key {
            tags: reading.tags,
            form: word.named,
            lemma,
            capitals: word.capitals,
            lemma_has_capital,
        });
        self.row.push(StoredReading { category, ..reading.heavier(self.categories.cost(category)) });
        category
    }

    /// A reading with the lemma and the tags of an analysis, and that lemma.
    fn reading_of<'a>(&mut self, form: &'a str, analysis: &'a str) -> (StoredReading, Cow<'a, str>) {
        let cut = analysis.bytes().position(|byte| matches!(byte, b'+' | b'<' | b'[' | b'#')).unwrap_or(analysis.len());
        let (head, tail) = analysis.split_at(cut);
        // What a tail means depends on the word if that has marks of its own.
        let is_simple = cut > 0
            && !form.contains(MARKS)
            && !head.contains(|letter: char| letter.is_ascii_punctuation() && !matches!(letter, '-' | '\''))
            && self.tag_symbols.leading(analysis).is_none();
        let tail = is_simple.then(|| self.tails.intern(tail));
        self.tags_of_tails.resize(self.tails.len() as usize, None);
        if let Some(tail) = tail
            && let Some(tags) = self.tags_of_tails[tail as usize]
        {
            let lemma = self.edits.between(form, head);
            return (StoredReading { lemma, head: lemma, tail, tags, ..StoredReading::default() }, Cow::Borrowed(head));
        }
        let split = self.split(analysis, form);
        let tags = self.categories.tags_id(split.class, &split.features.join("|"));
        if let Some(tail) = tail.filter(|_| split.lemma == head && !analysis.contains('#')) {
            self.tags_of_tails[tail as usize] = Some(tags);
        }
        let spelt = if split.lemma.is_empty() && !analysis.is_empty() { form.into() } else { Cow::from(split.lemma) };
        let lemma = self.edits.between(form, &spelt);
        let head = self.edits.between(form, if tail.is_some() { head } else { analysis });
        (StoredReading { lemma, head, tail: tail.unwrap_or(EMPTY_TAIL), tags, ..StoredReading::default() }, spelt)
    }
}

fn pos_of_unknown(form: &str) -> &'static str {
    if form.chars().any(char::is_alphabetic) {
        "X"
    } else if is_wordlike(form) {
        "NUM"
    } else if form
        .starts_with(|first: char| !first.is_ascii() && first.general_category_group() == GeneralCategoryGroup::Symbol)
    {
        "SYM"
    } else {
        "PUNCT"
    }
}
