//! The morphological fields, as lemmas and tags.

use std::borrow::Cow;

use hashbrown::HashMap;

use crate::automaton::{Symbol, SymbolTable};
use crate::support::conversions::Conversions;
use crate::syntax::hunspell::{Settings, fields};

/// The stem and a prefix of it, allomorphs, pronunciation, hyphenation, and what Hunspell adds to its own output.
const NOT_TAGS: [&str; 7] = ["st", "sp", "al", "ph", "hy", "pa", "fl"];

pub fn field<'a>(description: &'a str, wanted: &str) -> Option<&'a str> {
    fields(description).find(|(name, _)| *name == wanted).map(|(_, value)| value)
}

/// Whether it describes a derived word in its dictionary form.
pub fn derives(description: &str) -> bool {
    let last = fields(description).filter(|(name, _)| matches!(*name, "ds" | "is")).last();
    last.is_some_and(|(name, _)| name == "ds")
}

pub fn tag_fields(description: &str) -> impl Iterator<Item = (&str, &str)> {
    fields(description).filter(|(name, _)| !NOT_TAGS.contains(name))
}

/// What follows a stem or a suffix. A field `ts:` holds only at the end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Then {
    End,
    Suffix,
}

/// The two sides of the entry that is being made.
pub struct Labels<'a> {
    pub upper: Vec<Symbol>,
    pub lower: Vec<Symbol>,
    output_conversions: Conversions,
    tags: HashMap<(&'a str, Then), Vec<Symbol>>,
}

impl<'a> Labels<'a> {
    pub fn new(settings: &Settings) -> Self {
        let output_conversions = Conversions::new(settings.output_conversions.iter().copied());
        Labels { upper: Vec::new(), lower: Vec::new(), output_conversions, tags: HashMap::new() }
    }

    /// Begins an entry that has `form` for this part of a lemma.
    pub fn begin(&mut self, lemma: &str, form: &str, symbols: &mut SymbolTable) {
        let lemma: Cow<str> = self.output_conversions.apply(lemma);
        self.upper.clear();
        self.upper.extend(lemma.chars().map(|letter| symbols.letter(letter)));
        self.lower.clear();
        self.lower.extend(form.chars().map(|letter| symbols.letter(letter)));
    }

    /// What is added next comes after all that is there, so that lookup writes it only once it has read the rest.
    pub fn align(&mut self) {
        let length = self.upper.len().max(self.lower.len());
        self.upper.resize(length, Symbol::EPSILON);
        self.lower.resize(length, Symbol::EPSILON);
    }

    pub fn add_flag(&mut self, name: &str, symbols: &mut SymbolTable) {
        self.align();
        self.upper.push(symbols.intern(name));
        self.lower.push(symbols.intern(name));
    }

    pub fn add_tags(&mut self, description: &'a str, then: Then, symbols: &mut SymbolTable) {
        self.align();
        if !description.is_empty() {
            let holding = || tag_fields(description).filter(|&(name, _)| name != "ts" || then == Then::End);
            let tags = self
                .tags
                .entry((description, then))
                .or_insert_with(|| holding().map(|field| tag(field, symbols)).collect());
            self.upper.extend_from_slice(tags);
        }
    }
}

/// `po:noun` is `+noun`, and `is:plural` is `+is:plural`.
pub fn tag((name, value): (&str, &str), symbols: &mut SymbolTable) -> Symbol {
    match name {
        "" => symbols.intern(value),
        "po" => symbols.intern(&format!("+{value}")),
        _ => symbols.intern(&format!("+{name}:{value}")),
    }
}
