//! Takes a word's analyses apart into readings. These hold edits of the word instead of strings, so that words which
//! are analysed alike share them. That keeps the readings of a large corpus within the processor's cache.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use hashbrown::HashSet;

use super::categories::{Categories, Category, Key, Sides};
use super::edit::{Edit, Edits};
use super::reading;
use super::rules::{Shape, TextRules};
use super::segment::is_wordlike;
use super::spelling::{Found, Status, push_with_first};
use crate::Model;
use crate::support::interner::SliceInterner;
use crate::support::text_interner::TextInterner;

/// A paradigm counts them in a byte.
pub const MAX_READINGS: usize = 200;
const EMPTY_TAIL: u32 = 0;

/// The readings of a word.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Paradigm {
    pub status: Status,
    /// Whether context can change its lemma.
    pub has_several_lemmas: bool,
    /// Whether every reading has the word itself as its lemma.
    pub is_own_lemma: bool,
    pub count: u8,
    pub first: u32,
}

impl Paradigm {
    /// Their numbers, lightest first. There is at least one once the word has been looked up.
    #[inline]
    pub fn readings(self) -> Range<u32> {
        self.first..self.first + u32::from(self.count)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Reading {
    lemma: Edit,
    /// The analysis is these two, the second of which is in `Paradigms::tails`.
    head: Edit,
    tail: u32,
    /// In `Paradigms::tags`.
    tags: u32,
    category: Category,
    weight_bits: u32,
}

impl Reading {
    fn weight(&self) -> f32 {
        f32::from_bits(self.weight_bits)
    }

    fn heavier(self, more: f32) -> Reading {
        Reading { weight_bits: (self.weight() + more).to_bits(), ..self }
    }
}

impl Hash for Reading {
    /// The category implies the tags.
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.head, self.tail, self.category, self.weight_bits).hash(hasher);
    }
}

/// The word that is being analysed.
struct Subject<'a> {
    form: &'a str,
    shape: Shape,
    name: u32,
}

pub struct Paradigms<'m> {
    pub categories: Categories,
    /// The sides and the weight of each reading, which is all that the choice among them needs.
    pub costs: Vec<(Sides, f32)>,
    readings: SliceInterner<Reading>,
    edits: Edits,
    prefix_tags: HashSet<&'m str>,
    /// The word class, a tab, and the features with `|` between them.
    tags: TextInterner,
    /// What follows the lemma in a simple analysis, and the tags that it was found to hold.
    tails: TextInterner,
    tags_of_tails: Vec<Option<u32>>,
    /// Buffers for the current word.
    own: Vec<Reading>,
    capitalised: String,
}

impl<'m> Paradigms<'m> {
    pub fn new(model: &'m Model, rules: Arc<TextRules>) -> Self {
        let symbols = model.header().symbols(model.as_bytes());
        let mut tails = TextInterner::default();
        tails.intern("");
        let (costs, readings, edits, tags, tags_of_tails, own, capitalised) = Default::default();
        Paradigms {
            categories: Categories::new(rules),
            prefix_tags: symbols.filter(|symbol| symbol.len() > 1 && symbol.ends_with('+')).collect(),
            costs,
            readings,
            edits,
            tags,
            tails,
            tags_of_tails,
            own,
            capitalised,
        }
    }

    pub fn bytes(&self) -> usize {
        let texts = self.edits.bytes() + self.tags.bytes() + self.tails.bytes();
        texts + self.categories.bytes() + self.readings.bytes() + size_of_val(&self.costs[..])
    }

    /// Here and below, `form` is a word that has this reading.
    pub fn lemma<'w>(&self, reading: u32, form: &'w str) -> Cow<'w, str> {
        self.edits.apply(self.reading(reading).lemma, form)
    }

    #[inline]
    pub fn push_lemma(&self, reading: u32, form: &str, output: &mut String) {
        self.edits.push(self.reading(reading).lemma, form, output);
    }

    /// As the model gave it; empty for an unknown word.
    #[cfg(feature = "cli")]
    pub fn analysis(&self, reading: u32, form: &str) -> String {
        let &Reading { head, tail, .. } = self.reading(reading);
        self.edits.apply(head, form).into_owned() + self.tails.get(tail)
    }

    pub fn class_and_features(&self, reading: u32) -> (&str, &str) {
        self.tags.get(self.reading(reading).tags).split_once('\t').unwrap_or_default()
    }

    /// Whether a word with these readings may be one token although it spans word boundaries.
    pub fn may_join(&self, paradigm: Paradigm) -> bool {
        let may_join = |reading| self.categories.may_join(self.reading(reading).category);
        paradigm.status == Status::Known && paradigm.readings().any(may_join)
    }

    #[inline]
    fn reading(&self, number: u32) -> &Reading {
        &self.readings.pool()[number as usize]
    }

    pub fn of(&mut self, form: &str, status: Status, found: &Found) -> Paradigm {
        let subject = Subject { form, shape: Shape::of(form), name: self.categories.name(form) };
        self.own.clear();
        for (analysis, weight) in found.iter() {
            let (reading, lemma) = self.split(form, analysis);
            self.add_with_retags(&subject, reading.heavier(weight), &lemma);
        }
        if status == Status::Unknown {
            let (tags, head) = (self.tags.intern(tags_of_unknown(form)), self.edits.between(form, ""));
            self.add(&subject, Reading { tags, head, ..Reading::default() }, form);
        }
        self.own.sort_by(|a, b| a.weight().total_cmp(&b.weight()));
        self.own.truncate(MAX_READINGS);

        let number = self.readings.intern(&self.own);
        let first = self.readings.start(number);
        if first == self.costs.len() {
            self.costs
                .extend(self.own.iter().map(|reading| (self.categories.sides(reading.category), reading.weight())));
        }
        let has_several_lemmas = self.own.iter().any(|reading| reading.lemma != self.own[0].lemma);
        let is_own_lemma = !has_several_lemmas && self.own[0].lemma == Edit::default();
        Paradigm { status, has_several_lemmas, is_own_lemma, count: self.own.len() as u8, first: first as u32 }
    }

    fn add_with_retags(&mut self, subject: &Subject, reading: Reading, lemma: &str) {
        let category = self.add(subject, reading, lemma);
        for index in 0..self.categories.retags(category).len() {
            let (tags, cost) = self.categories.retags(category)[index];
            let retagged = Reading { tags, ..reading.heavier(cost) };
            if subject.shape == Shape::Lower {
                self.add(subject, retagged, lemma);
            } else {
                let mut capitalised = std::mem::take(&mut self.capitalised);
                capitalised.clear();
                push_with_first(lemma, char::to_uppercase, &mut capitalised);
                let lemma = self.edits.between(subject.form, &capitalised);
                self.add(subject, Reading { lemma, ..retagged }, &capitalised);
                self.capitalised = capitalised;
            }
        }
    }

    fn add(&mut self, subject: &Subject, reading: Reading, lemma: &str) -> Category {
        let lemma = if lemma.eq_ignore_ascii_case(subject.form) { subject.name } else { self.categories.name(lemma) };
        let key = Key { tags: reading.tags, form: subject.name, lemma, shape: subject.shape };
        let category = self.categories.of(key, &mut self.tags);
        self.own.push(Reading { category, ..reading.heavier(self.categories.own_cost(category)) });
        category
    }

    /// A reading with the lemma and the tags of an analysis, and that lemma.
    fn split<'a>(&mut self, form: &'a str, analysis: &'a str) -> (Reading, Cow<'a, str>) {
        let cut = analysis.bytes().position(|byte| matches!(byte, b'+' | b'<' | b'[' | b'#')).unwrap_or(analysis.len());
        let (head, tail) = analysis.split_at(cut);
        let tail = (cut > 0 && self.prefix_tags.is_empty()).then(|| self.tails.intern(tail));
        self.tags_of_tails.resize(self.tails.len() as usize, None);
        if let Some(tail) = tail
            && let Some(tags) = self.tags_of_tails[tail as usize]
        {
            let lemma = self.edits.between(form, head);
            return (Reading { lemma, head: lemma, tail, tags, ..Reading::default() }, Cow::Borrowed(head));
        }
        let parts = reading::split(analysis, |tag| self.prefix_tags.contains(tag));
        let tags = self.tags.intern(&format!("{}\t{}", parts.class, parts.features.join("|")));
        if let Some(tail) = tail.filter(|_| parts.lemma == head && !analysis.contains('#')) {
            self.tags_of_tails[tail as usize] = Some(tags);
        }
        let spelled = if parts.lemma.is_empty() && !analysis.is_empty() { form.into() } else { Cow::from(parts.lemma) };
        let lemma = self.edits.between(form, &spelled);
        let head = self.edits.between(form, if tail.is_some() { head } else { analysis });
        (Reading { lemma, head, tail: tail.unwrap_or(EMPTY_TAIL), tags, ..Reading::default() }, spelled)
    }
}

fn tags_of_unknown(form: &str) -> &'static str {
    match is_wordlike(form) {
        true if form.chars().any(char::is_alphabetic) => "X\t",
        true => "NUM\t",
        false => "PUNCT\t",
    }
}
