//! The phrases of a stop list, as they are compared in each language.

use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;

use crate::support::casing::Casing;
use crate::text::forms::folded;

pub type PhraseSet = fst::Set<Vec<u8>>;

pub struct Phrases {
    /// Sorted, with one space between words.
    pub written: Vec<String>,
    usual: OnceLock<PhraseSet>,
    turkic: OnceLock<PhraseSet>,
}

impl Phrases {
    pub fn new<S: AsRef<str>>(phrases: impl IntoIterator<Item = S>) -> Phrases {
        let tidy = |phrase: S| phrase.as_ref().split_whitespace().collect::<Vec<_>>().join(" ");
        Phrases { written: distinct(phrases.into_iter().map(tidy)), usual: OnceLock::new(), turkic: OnceLock::new() }
    }

    /// Each phrase folded. One that folding does not find from its capitals, as `außer` from `AUSSER`, is there in
    /// capitals too.
    pub fn set(&self, casing: Casing) -> &PhraseSet {
        let spellings = |phrase: &String| {
            let small = folded(phrase, casing).into_owned();
            let capitals = Some(in_capitals(&small, casing)).filter(|capitals| folded(capitals, casing) != small);
            [small].into_iter().chain(capitals)
        };
        let set = if casing == Casing::Turkic { &self.turkic } else { &self.usual };
        set.get_or_init(|| {
            PhraseSet::from_iter(distinct(self.written.iter().flat_map(spellings)))
                .expect("they are sorted and distinct")
        })
    }
}

fn distinct(phrases: impl Iterator<Item = String>) -> Vec<String> {
    let mut phrases: Vec<String> = phrases.filter(|phrase| !phrase.is_empty()).collect();
    phrases.sort_unstable();
    phrases.dedup();
    phrases
}

/// Greek loses its accents in capitals.
fn in_capitals(small: &str, casing: Casing) -> String {
    let capitals: String = small.chars().flat_map(|letter| casing.capital(letter).to_uppercase()).collect();
    if capitals.contains(|letter| ('Α'..='Ω').contains(&letter)) {
        return capitals.nfd().filter(|&mark| mark != '\u{301}').nfc().collect();
    }
    capitals
}
