//! Tells the prefixes that make another word from those that inflect one, or stand for a word of their own.

use std::collections::BTreeSet;

use super::labels::field;
use crate::support::languages::code_of;
use crate::syntax::hunspell::{Affix, AffixFile};

/// Languages whose prefixes are mostly inflections, mutations, or articles and prepositions.
const INFLECTING_IN_FRONT: [&str; 19] =
    ["am", "ar", "br", "cy", "fa", "ga", "gd", "gv", "he", "id", "ka", "kw", "ms", "mt", "rw", "sw", "tl", "xh", "zu"];

fn makes_another_word(prefix: &Affix) -> bool {
    let is_described_as_inflection = ["ip", "is", "tp"].iter().any(|name| field(prefix.description, name).is_some());
    let changes_only_case = prefix.append.to_lowercase() == prefix.strip.to_lowercase();
    let is_in_stem = field(prefix.description, "sp").is_some();
    prefix.append.starts_with(char::is_alphabetic)
        && !prefix.append.contains(['\'', '’', 'ʼ'])
        && !(is_described_as_inflection || changes_only_case || is_in_stem)
}

/// What each such prefix adds, and what it strips. `locale` is such as `de_DE`.
pub fn of<'f>(file: &'f AffixFile, locale: Option<&str>) -> BTreeSet<(&'f str, &'f str)> {
    if locale.and_then(code_of).is_some_and(|code| INFLECTING_IN_FRONT.contains(&code)) {
        return BTreeSet::new();
    }
    let making_words = file.prefixes.iter().filter(|prefix| makes_another_word(prefix));
    making_words.map(|prefix| (&*prefix.append, prefix.strip)).collect()
}
