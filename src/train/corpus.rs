//! A treebank as numbers, and the inventory of what they stand for.

use std::borrow::Cow;

use hashbrown::DefaultHashBuilder;
use indexmap::{IndexMap, IndexSet};

use super::tags;
use super::treebank::Sentence;
use crate::model::learned::edit::{Case, Edit, Front};
use crate::model::learned::hash::Hash;
use crate::model::learned::inventory::List;
use crate::model::learned::map::Writer;
use crate::model::learned::spelling::{Casing, Spelling};

/// A change at the front sets its words apart if so many have it, and this share of those that could.
const LEAST_FRONT_COUNT: usize = 8;
const LEAST_FRONT_SHARE: f32 = 0.2;
const MOST_FRONTS: usize = 16;
/// Those of Finnish and of Estonian. One counts if one word in so many has it.
const COMPOUND_MARKS: [char; 2] = ['#', '_'];
const RAREST_COMPOUNDS: usize = 500;

/// A form with a lemma and a tag.
pub struct Entry<'a> {
    pub form: u32,
    pub marked_lemma: &'a str,
    /// Without the marks between the parts of a compound.
    pub lemma: Cow<'a, str>,
    pub lemma_hash: Hash,
    pub tag: u32,
    pub rule: u32,
    /// For the word in lower case, if its lemma is so too.
    pub lower_rule: Option<u32>,
    pub count: u32,
}

pub struct Corpus<'a> {
    pub treebank: &'a [Sentence],
    pub casing: Casing,
    pub compound_mark: Option<char>,
    pub forms: Vec<Spelling>,
    pub entries: Vec<Entry<'a>>,
    /// The entry of each word.
    pub sentences: Vec<Vec<u32>>,
    /// The class and the features of each tag, with its count.
    pub tags: Vec<((&'a str, &'a str), u32)>,
    /// The bytes of an `Inventory`.
    pub inventory: Vec<u8>,
}

fn casing_of(sentences: &[Sentence]) -> Casing {
    let count = |letter: char| sentences.iter().map(|sentence| sentence.text.matches(letter).count()).sum::<usize>();
    if count('ı') * 10 > count('i') { Casing::Turkic } else { Casing::Usual }
}

/// Whether the lemma has the mark between two of its parts, where the word has nothing.
fn is_marked(form: &str, lemma: &str, mark: char) -> bool {
    lemma.contains(mark) && !form.contains([mark, ' ']) && lemma.split(mark).all(|part| !part.is_empty())
}

fn compound_mark_of(sentences: &[Sentence]) -> Option<char> {
    let words = || sentences.iter().flat_map(|sentence| &sentence.words);
    let count = |mark| words().filter(|word| is_marked(&word.form, &word.lemma, mark)).count();
    COMPOUND_MARKS.into_iter().find(|&mark| count(mark) * RAREST_COMPOUNDS > words().count())
}

impl<'a> Corpus<'a> {
    pub fn new(treebank: &'a [Sentence]) -> Corpus<'a> {
        let casing = casing_of(treebank);
        let mut forms: IndexSet<&str, DefaultHashBuilder> = IndexSet::default();
        // No word has the tag of the edge of a sentence, since a class has no tab.
        let mut tags: IndexMap<(&str, &str), u32, DefaultHashBuilder> =
            [(("\t", ""), treebank.len() as u32)].into_iter().collect();
        let mut counts: IndexMap<(u32, &str, u32), u32, DefaultHashBuilder> = IndexMap::default();
        let mut sentences = Vec::new();
        for sentence in treebank {
            let mut numbers = Vec::with_capacity(sentence.words.len());
            for word in &sentence.words {
                let lemma = if word.lemma.is_empty() { &word.form } else { &word.lemma };
                let tag = counted(&mut tags, (&*word.class, &*word.features));
                numbers.push(counted(&mut counts, (forms.insert_full(&word.form).0 as u32, &**lemma, tag)));
            }
            sentences.push(numbers);
        }
        let forms: Vec<Spelling> = forms.iter().map(|form| spelt(form, casing)).collect();

        let mut edits: IndexSet<Edit, DefaultHashBuilder> = IndexSet::default();
        let mut rules: IndexSet<(u32, u32), DefaultHashBuilder> = IndexSet::default();
        let mut fronts: IndexMap<Front, usize, DefaultHashBuilder> = IndexMap::default();
        let mut entries = Vec::new();
        let compound_mark = compound_mark_of(treebank);
        let unmarked = |&(form, lemma, _): &(u32, &'a str, u32)| match compound_mark {
            Some(mark) if is_marked(&forms[form as usize].form, lemma, mark) => Cow::Owned(lemma.replace(mark, "")),
            _ => Cow::Borrowed(lemma),
        };
        let lemmas: Vec<Cow<str>> = counts.keys().map(unmarked).collect();
        for ((&(form, marked_lemma, tag), &count), lemma) in counts.iter().zip(&lemmas) {
            let edit = Edit::between(&forms[form as usize], lemma);
            *fronts.entry(edit.front).or_default() += 1;
            let mut rule_of = |edit| rules.insert_full((edits.insert_full(edit).0 as u32, tag)).0 as u32;
            let lower_rule = (edit.case == Case::Lower).then(|| rule_of(Edit { case: Case::AsWritten, ..edit }));
            entries.push(Entry {
                form,
                marked_lemma,
                lemma: lemma.clone(),
                lemma_hash: Hash::of_text(lemma),
                tag,
                rule: rule_of(edit),
                lower_rule,
                count,
            });
        }
        let tags: Vec<_> = tags.into_iter().collect();
        let inventory = List::write(&[
            vec![u8::from(casing == Casing::Turkic)],
            tags::with_components(&tags),
            list_of(&tags, |((class, features), _), value| {
                _ = value.bytes(class.as_bytes()).bytes(features.as_bytes())
            }),
            list_of(&edits, write_edit),
            rules.iter().flat_map(|&(edit, tag)| [edit, tag]).flat_map(u32::to_le_bytes).collect(),
            list_of(&telling_fronts(fronts, &forms), write_front),
            compound_mark.map(String::from).unwrap_or_default().into_bytes(),
        ]);
        Corpus { treebank, casing, compound_mark, forms, entries, sentences, tags, inventory }
    }

    pub fn form_of(&self, entry: &Entry) -> &Spelling {
        &self.forms[entry.form as usize]
    }

    /// How often each form occurs.
    pub fn form_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.forms.len()];
        self.entries.iter().for_each(|entry| counts[entry.form as usize] += entry.count);
        counts
    }

    pub fn word_count(&self) -> usize {
        self.sentences.iter().map(Vec::len).sum()
    }
}

/// Counts one more of `key`, and returns its number.
fn counted<K: std::hash::Hash + Eq>(counts: &mut IndexMap<K, u32, DefaultHashBuilder>, key: K) -> u32 {
    let entry = counts.entry(key);
    let number = entry.index();
    *entry.or_default() += 1;
    number as u32
}

fn spelt(form: &str, casing: Casing) -> Spelling {
    let mut spelling = Spelling::default();
    spelling.set(form, casing);
    spelling
}

/// Longest first.
fn telling_fronts<'a>(counts: IndexMap<Front<'a>, usize, DefaultHashBuilder>, forms: &[Spelling]) -> Vec<Front<'a>> {
    let fitting = |front: &Front| forms.iter().filter(|form| front.parts_of(&form.lower).is_some()).count();
    let tells = |(front, count): &(Front, usize)| {
        !front.strip.is_empty()
            && *count >= LEAST_FRONT_COUNT
            && (*count as f32 / fitting(front) as f32) >= LEAST_FRONT_SHARE
    };
    let mut fronts: Vec<(Front, usize)> = counts.into_iter().filter(tells).collect();
    fronts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    fronts.truncate(MOST_FRONTS);
    fronts.sort_by_key(|(front, _)| std::cmp::Reverse(front.strip.len()));
    fronts.into_iter().map(|(front, _)| front).collect()
}

fn list_of<'i, T: 'i>(items: impl IntoIterator<Item = &'i T>, write: impl Fn(&T, &mut Writer)) -> Vec<u8> {
    let written = |item| {
        let mut value = Writer::default();
        write(item, &mut value);
        value.0
    };
    List::write(&items.into_iter().map(written).collect::<Vec<_>>())
}

fn write_front(front: &Front, value: &mut Writer) {
    value.number(front.kept).bytes(front.strip.as_bytes()).bytes(front.add.as_bytes());
}

fn write_edit(edit: &Edit, value: &mut Writer) {
    write_front(&edit.front, value.number(edit.case as u32));
    value.bytes(edit.strip.as_bytes()).bytes(edit.add.as_bytes());
}
