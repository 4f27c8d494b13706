//! Readings that no context rule tells apart form a category, to which the rules are applied once.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::support::text_interner::TextInterner;
use crate::syntax::context::{Capitals, ContextFile, Facts, Retag};
use crate::text::case::fold_into;

/// Categories are numbered from 0, in the order in which they first appear.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Category(u32);

impl Category {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A part of speech with its features.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct TagsId(u32);

/// A word that some rule names. All other words have the default.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct NamedWord(u32);

/// All that the rules can ask about a reading.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key {
    pub tags: TagsId,
    pub form: NamedWord,
    pub lemma: NamedWord,
    pub capitals: Capitals,
    pub lemma_has_capital: bool,
}

/// A further reading of a word.
#[derive(Clone, Copy)]
pub struct Addition {
    pub tags: TagsId,
    /// What it costs more.
    pub cost: f32,
    /// Whether the word as it is written is its lemma.
    pub is_as_written: bool,
}

/// What the rules say of a category.
struct Verdict {
    key: Key,
    cost: f32,
    retags: Vec<Addition>,
    may_join: bool,
}

pub struct Categories {
    rules: Arc<ContextFile>,
    /// Each is the part of speech, a tab, and the features with `|` between them.
    tags: TextInterner,
    /// By `NamedWord`; the first is empty.
    named_words: Vec<String>,
    word_numbers: HashMap<String, NamedWord>,
    numbers: HashMap<Key, Category>,
    verdicts: Vec<Verdict>,
    /// A buffer.
    folded: String,
}

impl Categories {
    pub fn new(rules: Arc<ContextFile>) -> Categories {
        Categories {
            tags: TextInterner::default(),
            named_words: [String::new()].into_iter().chain(rules.named.iter().cloned()).collect(),
            word_numbers: rules.named.iter().cloned().zip((1..).map(NamedWord)).collect(),
            numbers: HashMap::new(),
            verdicts: Vec::new(),
            folded: String::new(),
            rules,
        }
    }

    pub fn bytes(&self) -> usize {
        const BYTES_A_CATEGORY: usize = 100;
        self.tags.bytes() + BYTES_A_CATEGORY * self.verdicts.len()
    }

    /// `features` have `|` between them.
    pub fn tags_id(&mut self, pos: &str, features: &str) -> TagsId {
        TagsId(self.tags.intern(&format!("{pos}\t{features}")))
    }

    #[inline]
    pub fn pos_and_features(&self, tags: TagsId) -> (&str, &str) {
        let both = self.tags.get(tags.0);
        let tab = both.bytes().position(|byte| byte == b'\t').unwrap_or_default();
        (&both[..tab], &both[tab + 1..])
    }

    pub fn named_word(&mut self, word: &str) -> NamedWord {
        if self.word_numbers.is_empty() {
            return NamedWord::default();
        }
        fold_into(word, &mut self.folded);
        self.word_numbers.get(&self.folded).copied().unwrap_or_default()
    }

    #[inline]
    pub fn of(&mut self, key: Key) -> Category {
        self.numbers.get(&key).copied().unwrap_or_else(|| self.add(key))
    }

    #[cold]
    fn add(&mut self, key: Key) -> Category {
        let rules = self.rules.clone();
        let facts = self.facts_of(key);
        let cost = rules.costs.iter().filter(|(pattern, _)| pattern.matches(&facts)).map(|(_, cost)| cost).sum();
        let may_join = rules.join.as_ref().is_none_or(|pattern| pattern.matches(&facts));
        let matching: Vec<_> = rules.retags.iter().filter(|retag| retag.pattern.matches(&facts)).collect();
        let features = facts.features.to_owned();
        let addition = |retag: &Retag| Addition {
            tags: self.tags_id(&retag.class, retag.features.as_ref().unwrap_or(&features)),
            cost: retag.cost,
            is_as_written: retag.features.is_some(),
        };
        let retags = matching.into_iter().map(addition).collect();

        let category = Category(self.verdicts.len() as u32);
        self.verdicts.push(Verdict { key, cost, retags, may_join });
        self.numbers.insert(key, category);
        category
    }

    fn facts_of(&self, key: Key) -> Facts<'_> {
        let (class, features) = self.pos_and_features(key.tags);
        let word = |word: NamedWord| self.named_words[word.0 as usize].as_str();
        Facts {
            class,
            features,
            form: word(key.form),
            lemma: word(key.lemma),
            capitals: key.capitals,
            lemma_has_capital: key.lemma_has_capital,
        }
    }

    /// Those of each category, from the one numbered `first` on.
    pub fn facts_from(&self, first: usize) -> impl Iterator<Item = Facts<'_>> {
        self.verdicts[first..].iter().map(|verdict| self.facts_of(verdict.key))
    }

    pub fn cost(&self, category: Category) -> f32 {
        self.verdicts[category.index()].cost
    }

    pub fn retags(&self, category: Category) -> &[Addition] {
        &self.verdicts[category.index()].retags
    }

    pub fn may_join(&self, category: Category) -> bool {
        self.verdicts[category.index()].may_join
    }
}
