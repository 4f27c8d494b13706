//! A form with what its tags say of it.

use std::collections::{BTreeMap, BTreeSet};

use super::tags::{Category, Meaning, Meanings, TagSet, Value, bare};

/// A part of speech. All is empty for a word that has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Class {
    /// As the model spells it, without marks.
    pub tag: String,
    pub name: String,
    pub is_verb: bool,
}

/// What the tags around a stem add up to.
#[derive(Clone, Default)]
pub struct Traits {
    pub class: Option<Class>,
    /// Sorted.
    pub values: Vec<Value>,
    /// Those whose category is yet to be inferred, in the order of the analysis.
    unknown: Vec<Value>,
    /// Whether it is a derivation, a compound, an error, or has a clitic.
    pub is_folded: bool,
    pub is_hidden: bool,
}

impl Traits {
    pub fn of<'a>(tags: impl Iterator<Item = &'a str>, meanings: &mut Meanings) -> Traits {
        let mut traits = Traits::default();
        for tag in tags {
            for meaning in meanings.of(tag) {
                match meaning {
                    // A second part of speech is that of a derived word.
                    Meaning::Class { .. } if traits.class.is_some() => traits.is_folded = true,
                    Meaning::Class { name, is_verb, .. } => {
                        let tag = bare(tag).split(':').next().unwrap_or_default().to_owned();
                        traits.class = Some(Class { tag, name: name.clone(), is_verb: *is_verb });
                    }
                    Meaning::Values(values) => traits.values.extend_from_slice(values),
                    Meaning::Unknown(value) => traits.unknown.push(value.clone()),
                    Meaning::Folded => traits.is_folded = true,
                    Meaning::Hidden => traits.is_hidden = true,
                }
            }
        }
        traits.values.sort();
        // A form that is inflected twice, or declined and then made an attribute, is a derived word.
        let cases = traits.values.iter().filter(|value| value.category == Category::Case).count();
        let has_repeat = traits.values.windows(2).any(|two| two[0] == two[1] && two[0].category == Category::Number);
        let is_attribute = traits.value(Category::Kind).is_some_and(|kind| kind.is("attr"));
        traits.is_folded |= cases + usize::from(is_attribute) > 1 || (has_repeat && !traits.has(Category::Person));
        traits.values.dedup();
        traits
    }

    /// Where no tag is a known part of speech, the first after the lemma is taken for one, unless it is an inflection.
    pub fn assume_class(&mut self, first_tag: &str, meanings: &mut Meanings) {
        if let (None, [Meaning::Unknown(value)]) = (&self.class, meanings.of(first_tag))
            && !first_tag.contains([':', '='])
        {
            self.unknown.retain(|own| own != value);
            self.class = Some(Class { tag: bare(first_tag).to_owned(), name: value.name.clone(), is_verb: false });
        }
    }

    pub fn value(&self, category: Category) -> Option<&Value> {
        self.values.iter().find(|value| value.category == category)
    }

    pub fn has(&self, category: Category) -> bool {
        self.value(category).is_some()
    }

    pub fn is_verb(&self) -> bool {
        self.class.as_ref().is_some_and(|class| class.is_verb)
    }

    fn add(&mut self, value: Value) {
        if let Err(place) = self.values.binary_search(&value) {
            self.values.insert(place, value);
        }
    }
}

#[derive(Clone)]
pub struct Entry {
    pub analysis: String,
    pub form: String,
    pub weight: f32,
    pub traits: Traits,
    /// Whether it is the word that was asked for.
    pub is_asked: bool,
}

/// Gives each unknown tag a category. It joins the first one whose values it never occurs with, and one of which it
/// can take the place of; or else it begins a new one.
pub fn infer_categories(entries: &mut [Entry]) {
    let mut unknown: Vec<(usize, Value)> = Vec::new();
    for entry in entries.iter() {
        unknown.extend(entry.traits.unknown.iter().cloned().enumerate());
    }
    unknown.sort();
    let mut placed = BTreeSet::new();
    let mut inferred_count = 0;
    for (_, tag) in unknown.into_iter().filter(|(_, tag)| placed.insert(tag.clone())) {
        let category = category_for(&tag, entries).unwrap_or_else(|| {
            inferred_count += 1;
            Category::Inferred(inferred_count)
        });
        for Entry { traits, .. } in entries.iter_mut().filter(|entry| entry.traits.unknown.contains(&tag)) {
            traits.unknown.retain(|own| *own != tag);
            traits.add(Value { category, ..tag.clone() });
        }
    }
}

fn category_for(tag: &Value, entries: &[Entry]) -> Option<Category> {
    let (with, without): (Vec<&Traits>, Vec<&Traits>) =
        entries.iter().map(|entry| &entry.traits).partition(|traits| traits.unknown.contains(tag));
    let excluded: BTreeSet<Category> =
        with.iter().flat_map(|traits| &traits.values).map(|value| value.category).collect();
    let settings: BTreeSet<(Vec<&Value>, Vec<&Value>)> = with
        .iter()
        .map(|traits| (traits.values.iter().collect(), traits.unknown.iter().filter(|other| *other != tag).collect()))
        .collect();
    let mut swaps: BTreeMap<Category, usize> = BTreeMap::new();
    for traits in without {
        for replaced in traits.values.iter().filter(|value| !excluded.contains(&value.category)) {
            let setting =
                (traits.values.iter().filter(|value| *value != replaced).collect(), traits.unknown.iter().collect());
            if settings.contains(&setting) {
                *swaps.entry(replaced.category).or_default() += 1;
            }
        }
    }
    swaps.into_iter().max_by_key(|&(_, count)| count).map(|(category, _)| category)
}

/// Many tag sets mark the plural and not the singular, or each case but the nominative.
pub fn assume_unmarked(entries: &mut [Entry], tags: &TagSet) {
    // A set that marks the indicative in only some tenses would have those sorted apart.
    let lacks_mood =
        |traits: &Traits| traits.has(Category::Person) && traits.has(Category::Tense) && !traits.has(Category::Mood);
    if entries.iter().any(|entry| lacks_mood(&entry.traits)) {
        entries.iter_mut().for_each(|entry| entry.traits.values.retain(|value| !value.is("mood=ind")));
    }
    for (tag, unmarked) in ["sg", "nom", "indef"].into_iter().filter_map(|tag| Some((tag, tags.value_of(tag)?))) {
        let used: Vec<&Value> = entries.iter().filter_map(|entry| entry.traits.value(unmarked.category)).collect();
        if used.is_empty() || used.iter().any(|value| value.is(tag)) {
            continue;
        }
        let lacks_it =
            |traits: &Traits| !traits.is_verb() && !traits.has(unmarked.category) && !traits.has(Category::Kind);
        for entry in entries.iter_mut().filter(|entry| lacks_it(&entry.traits)) {
            entry.traits.add(unmarked.clone());
        }
    }
}
