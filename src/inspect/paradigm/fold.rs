//! Leaves out of a table what a grammar book would.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

use super::entry::Entry;
use super::tags::{Category, Value};

pub const MOST_FORMS: usize = 150;
/// A form that is so much heavier than another with the same tags is some fifty times rarer.
const RARE_BY: f32 = 4.0;
const APOSTROPHES: [char; 5] = ['\'', '’', '´', 'ʼ', '′'];

/// Whether a form is only the part of a compound, as `-haus` is, or has a clitic that no tag shows, as `l'arbre` has.
pub fn looks_bound(form: &str, lemma: &str) -> bool {
    let has_hyphen = |text: &str| text.starts_with('-') || text.ends_with('-');
    let lemma_start: String = lemma.chars().take(3).collect();
    let has_elision = form.contains(APOSTROPHES) && !lemma.contains(APOSTROPHES) && !form.starts_with(&lemma_start);
    has_elision || (has_hyphen(form) && !has_hyphen(lemma))
}

/// Keeps one of the entries that differ only in tags that a table ignores. The asked one wins.
pub fn merge_equals(entries: &mut Vec<Entry>) {
    let key = |entry: &Entry| {
        let own = entry.traits.is_folded.then(|| entry.analysis.clone());
        (entry.traits.values.clone(), entry.form.clone(), own)
    };
    let asked: HashSet<_> = entries.iter().filter(|entry| entry.is_asked).map(key).collect();
    let mut seen = HashSet::new();
    entries.retain_mut(|entry| {
        entry.is_asked = asked.contains(&key(entry));
        seen.insert(key(entry))
    });
}

/// An analyser may accept each form in capitals too, and with any apostrophe or none. The one most like the lemma stays.
pub fn drop_respellings(entries: &mut Vec<Entry>, lemma: &str) {
    let is_name = lemma.starts_with(char::is_uppercase);
    let key = |entry: &Entry| (entry.traits.values.clone(), entry.form.to_lowercase().replace(APOSTROPHES, ""));
    let oddness = |entry: &Entry| {
        let form = &entry.form;
        let has_odd_apostrophe = form.contains(APOSTROPHES) != (is_name || lemma.contains(APOSTROPHES));
        (!entry.is_asked, form.starts_with(char::is_uppercase) != is_name, has_odd_apostrophe, form.clone())
    };
    let mut plainest = HashMap::new();
    for entry in entries.iter() {
        let best = plainest.entry(key(entry)).or_insert_with(|| oddness(entry));
        *best = oddness(entry).min(best.clone());
    }
    entries.retain(|entry| entry.is_asked || plainest[&key(entry)] == oddness(entry));
}

pub fn drop_rare(entries: &mut Vec<Entry>) {
    let mut lightest: HashMap<Vec<Value>, f32> = HashMap::new();
    for entry in entries.iter() {
        let weight = lightest.entry(entry.traits.values.clone()).or_insert(entry.weight);
        *weight = weight.min(entry.weight);
    }
    entries.retain(|entry| entry.is_asked || entry.weight < lightest[&entry.traits.values] + RARE_BY);
}

/// Of a participle or a verbal noun that has cases, only the first form stays.
pub fn drop_declined_verbs(entries: &mut Vec<Entry>) {
    use Category::{Animacy, Case, Definiteness, Gender, Number};
    let is_declined = |entry: &Entry| entry.traits.is_verb() && entry.traits.has(Case);
    let verbal = |entry: &Entry| -> Vec<Value> {
        let is_nominal = |value: &&Value| [Definiteness, Number, Gender, Animacy, Case].contains(&value.category);
        entry.traits.values.iter().filter(|value| !is_nominal(value)).cloned().collect()
    };
    // A value that is left unmarked comes first.
    let rank = |entry: &Entry| (entry.traits.values.len(), entry.traits.values.clone());
    let mut first = HashMap::new();
    for entry in entries.iter().filter(|entry| is_declined(entry)) {
        let best = first.entry(verbal(entry)).or_insert_with(|| rank(entry));
        *best = rank(entry).min(best.clone());
    }
    entries.retain(|entry| entry.is_asked || !is_declined(entry) || first[&verbal(entry)] == rank(entry));
    for entry in entries.iter_mut().filter(|entry| is_declined(entry) && first[&verbal(entry)] == rank(entry)) {
        entry.traits.values = verbal(entry);
    }
    merge_equals(entries);
}

/// Gives up one category after another until the table is small enough, and at last the forms with the most tags.
/// The values of the asked word stay. Returns whether all was kept.
pub fn cut_to_size(entries: &mut Vec<Entry>) -> bool {
    use Category::{Degree, Evidentiality, Polarity, Politeness, Possessor, Voice};
    let count = entries.len();
    let used: BTreeSet<Category> =
        entries.iter().flat_map(|entry| &entry.traits.values).map(|value| value.category).collect();
    let inferred = used.into_iter().rev().filter(|category| matches!(category, Category::Inferred(_)));
    for category in [Possessor, Voice, Evidentiality, Polarity, Degree, Politeness].into_iter().chain(inferred) {
        if entries.len() > MOST_FORMS {
            let value_of = |entry: &Entry| entry.traits.value(category).cloned();
            let mut kept: Vec<Option<Value>> = entries.iter().filter(|entry| entry.is_asked).map(value_of).collect();
            kept.extend(entries.iter().map(value_of).min());
            // Forms without the category and those with its unmarked value may both be needed.
            kept.extend(entries.iter().map(value_of).filter(|value| value.as_ref().is_some_and(Value::is_unmarked)));
            entries.retain(|entry| kept.contains(&value_of(entry)));
        }
    }
    let mut room = MOST_FORMS.saturating_sub(entries.iter().filter(|entry| entry.is_asked).count());
    entries.retain(|entry| entry.is_asked || room.checked_sub(1).map(|left| room = left).is_some());
    entries.len() == count
}
