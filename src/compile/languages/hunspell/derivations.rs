//! The suffixes that make new words, and so belong to the lemma.

use hashbrown::HashMap;

use super::labels::derives;
use crate::syntax::hunspell::{Affix, fields};

/// The `ds:` fields before the first inflection.
fn derivations(description: &str) -> Vec<&str> {
    let uninflected = fields(description).take_while(|(name, _)| *name != "is");
    uninflected.filter(|(name, _)| *name == "ds").map(|(_, value)| value).collect()
}

/// For each suffix, what the lemma has of it. One that derives and inflects at once, such as `ized`, stands for the most
/// similar one that strips alike and only derives, such as `ize`.
pub fn in_lemma<'a>(suffixes: &'a [Affix]) -> Vec<Option<&'a str>> {
    let mut uninflected: HashMap<(Vec<&str>, &str), Vec<&str>> = HashMap::new();
    for suffix in suffixes.iter().filter(|suffix| derives(suffix.description)) {
        let alike = uninflected.entry((derivations(suffix.description), suffix.strip)).or_default();
        if !alike.contains(&&*suffix.append) {
            alike.push(&suffix.append);
        }
    }
    let of_suffix = |suffix: &'a Affix| {
        if derives(suffix.description) {
            return Some(&*suffix.append);
        }
        let own = Some(derivations(suffix.description)).filter(|own| !own.is_empty())?;
        let shared = |other: &str| other.chars().zip(suffix.append.chars()).take_while(|(a, b)| a == b).count();
        let alike = uninflected.get(&(own, suffix.strip))?;
        alike.iter().copied().min_by_key(|other| (std::cmp::Reverse(shared(other)), other.len()))
    };
    suffixes.iter().map(of_suffix).collect()
}
