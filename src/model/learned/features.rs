//! What the chooser weighs.
//!
//! A feature of a reading or of two tags has one weight. A feature of a word has a *row*, with a weight for each
//! component of a tag: of the word's own tag, or of the tags of the two words on each side.

use super::hash::Hash;
use super::inventory::{Inventory, KEEPS_CAPITAL, LOSES_CAPITAL, NAMES, NO_COMPONENT, Tag, Version};
use super::map::{Key, Map};
use super::proposal::{Candidate, NO_EDIT, Proposal, SOURCES, Source};
use super::spelling::{Spelling, hash_of_letters};

/// Where a word stands, seen from the one whose tag is weighed.
pub const NEIGHBOURS: [isize; 4] = [-2, -1, 1, 2];

/// The only feature of what lies outside a sentence.
pub const OF_EDGE: Hash = Hash::of_kind(20);

/// 0 for none, and then about the logarithm.
#[inline]
fn size(count: u32) -> u8 {
    match count {
        0..=1 => count as u8,
        2..=3 => 2,
        4..=9 => 3,
        10..=49 => 4,
        _ => 5,
    }
}

fn kind(number: u8) -> Hash {
    Hash::of_kind(number)
}

#[inline]
pub fn case_component(word: &Proposal, lemma: usize) -> u8 {
    match (word.has_capital, word.lemmas[lemma].has_capital) {
        (false, _) => NO_COMPONENT,
        (true, true) => KEEPS_CAPITAL,
        (true, false) => LOSES_CAPITAL,
    }
}

/// The rows for a word's own tag.
pub fn own_rows(word: &Proposal, mut add: impl FnMut(Hash)) {
    own_rows_of_letters(word, &mut add);
    own_rows_of_ending(word, add);
}

/// Those of them that set apart the new words with one ending.
#[inline]
pub fn own_rows_of_letters(word: &Proposal, mut add: impl FnMut(Hash)) {
    let lower = &word.spelling.lower;
    add(kind(22).with(word.front_class).with(lower.bytes().any(|byte| byte == b'-')));
    add(kind(23).with(lower.chars().count().min(12) as u8));
    let mut letters = lower.chars();
    let mut start = hash_of_letters([].into_iter());
    for _ in 0..3 {
        start = letters.next().map_or(start, |letter| start.with(letter));
        add(kind(25).with(start));
    }
}

/// Those of them that the new words with one ending share.
pub fn own_rows_of_ending(word: &Proposal, mut add: impl FnMut(Hash)) {
    let spelling = &word.spelling;
    let shape = spelling.shape as u8;
    add(kind(21).with(shape).with(size(word.count)).with(word.other_count > 0));
    if word.count + word.other_count > 0 {
        add(kind(28).with(spelling.lower_hash));
    }
    for length in 1..=5 {
        add(kind(24).with(spelling.ending(length)));
    }
    let mut tags: Vec<Hash> = word.outside.iter().flat_map(|reading| reading.tags.iter().copied()).collect();
    tags.sort_unstable();
    tags.dedup();
    tags.into_iter().for_each(|tag| add(kind(26).with(tag)));
    add(kind(27).with(outside_classes(word)).with(shape));
}

fn outside_classes(word: &Proposal) -> u64 {
    word.outside.iter().fold(0, |classes, reading| classes | 1 << (reading.tags[0].0 % 64))
}

/// The rows for the tags of a word's neighbours.
pub fn context_rows(word: &Proposal, inventory: &Inventory, mut add: impl FnMut(Hash)) {
    const NOTABLE_SHARE: u8 = 8;
    let spelling = &word.spelling;
    if word.count + word.other_count > 0 {
        add(kind(30).with(spelling.lower_hash));
    }
    add(kind(31).with(spelling.shape as u8).with(word.count > 0));
    add(kind(32).with(spelling.ending(2)));
    add(kind(32).with(spelling.ending(3)));
    let likeliest = &word.candidates[0];
    let source = likeliest.sources.trailing_zeros() as usize % SOURCES;
    let notable = word.candidates.iter().filter(|candidate| (1..NOTABLE_SHARE).contains(&candidate.shares[source]));
    add(kind(33)
        .with(notable.fold(0u64, |classes, candidate| classes | 1 << (inventory.tag(candidate.tag).class() % 64))));
    for component in inventory.tag(likeliest.tag).components() {
        add(kind(34).with(component as u8));
    }
    if !word.outside.is_empty() {
        add(kind(35).with(outside_classes(word)));
    }
}

/// What the features of two words together see of each.
#[derive(Clone, Copy, Default)]
pub struct Outline {
    /// The word, or its ending if it is rare.
    pub word: u32,
    /// Its likeliest class.
    pub class: u32,
}

impl Outline {
    pub fn of(word: &Proposal, inventory: &Inventory) -> Outline {
        let Spelling { lower_hash, shape, .. } = word.spelling;
        let is_common = word.count + word.other_count > 3;
        let identity = if is_common { lower_hash } else { word.spelling.ending(2).with(shape as u8) };
        Outline { word: identity.0 as u32, class: inventory.tag(word.candidates[0].tag).class().into() }
    }
}

pub const JOINT: usize = 9;

/// The features of two words together, for the class of the middle one. Each has a weight for every class beside it.
#[inline]
pub fn joint([second_last, last, own, next, second_next]: [Outline; 5]) -> [Hash; JOINT] {
    let pair = |number: u8, first: u32, second: u32| kind(number).with(u64::from(first) << 32 | u64::from(second));
    [
        pair(100, last.word, own.word),
        pair(101, own.word, next.word),
        pair(102, last.class, own.word),
        pair(103, own.word, next.class),
        pair(104, last.class, next.class),
        pair(105, next.class, second_next.class),
        pair(106, second_last.class, last.class),
        pair(107, last.word, own.class),
        pair(108, own.class, next.word),
    ]
}

/// The features that have a weight for every tag beside them.
pub struct TagFeatures {
    of_word: [Hash; 4],
    /// How common the word is.
    frequency: u32,
    of_sources: Hash,
}

impl TagFeatures {
    pub fn of(word: &Proposal) -> TagFeatures {
        let spelling = &word.spelling;
        let of_shape = kind(43).with(spelling.shape as u8).with(word.count > 0);
        let is_seen = word.count + word.other_count > 0;
        let identity = if is_seen { spelling.lower_hash } else { spelling.ending(1) };
        let frequency = u32::from(size(word.count)) << 8 | u32::from(word.other_count > 0);
        TagFeatures {
            of_word: [
                of_shape,
                kind(44).with(spelling.ending(2)),
                kind(45).with(spelling.ending(3)),
                kind(46).with(identity),
            ],
            frequency,
            of_sources: kind(42).with(frequency).with(spelling.shape as u8),
        }
    }
}

/// What the treebank has of a lemma in some class.
#[derive(Clone, Copy)]
pub struct LemmaInClass {
    /// A bit for each component of its tags there; none if it has no such lemma.
    components: u128,
    feature: Hash,
}

impl LemmaInClass {
    pub fn is_known(self) -> bool {
        self.components != 0
    }
}

/// What the readings with one lemma and one class owe to the edit that makes the lemma.
#[inline]
pub fn of_edit(word: &Proposal, lemma: usize, class: u8, mut add: impl FnMut(Hash)) {
    let edit = word.lemmas[lemma].edit;
    add(kind(47).with(edit).with(case_component(word, lemma)).beside(class));
    add(kind(49).with(edit).with(word.spelling.ending(3)));
    add(kind(50).with(edit).with(word.front_class));
    if word.version >= Version::Three {
        [2, 4, 5].into_iter().for_each(|length| add(kind(58).with(edit).with(word.spelling.ending(length))));
    }
}

/// What they owe to the lemma itself.
#[inline]
pub fn of_lemma(word: &Proposal, index: usize, class: u8, counts: Map, mut add: impl FnMut(Hash)) -> LemmaInClass {
    let lemma = &word.lemmas[index];
    let text = word.text_of(index);
    let case = case_component(word, index);
    let mut last_letters = text.chars().rev();
    let mut ending = kind(51);
    for _ in 0..4 {
        ending = ending.with(last_letters.next().unwrap_or_default());
        add(ending.beside(class));
    }

    let mut seen = (lemma.count > 0).then(|| counts.get(Key::LemmaInClass.of(lemma.hash.with(class)))).flatten();
    let class_count = size(seen.as_mut().and_then(|value| value.number()).unwrap_or(0));
    let state = state_of(word, index, class_count);
    add(kind(52).with(state).with(case).beside(class));
    add(kind(53).with(state).beside(text.len().min(8) as u8));
    if lemma.count > 0 {
        add(kind(54).with(lemma.hash).beside(class));
        if lemma.edit == NO_EDIT && word.version >= Version::Three {
            of_rest(word.spelling.lower.get(text.len()..).unwrap_or_default(), &mut add);
        }
    }
    if !word.outside.is_empty() || lemma.outside_classes != Hash::default() {
        of_outside(word, index, class, &mut add);
    }
    let components = seen.and_then(|mut value| value.array()).map_or(0, u128::from_le_bytes);
    LemmaInClass { components, feature: kind(55).with(class).with(class_count.min(3)) }
}

/// Whether what follows a stem looks like endings, or like another word.
fn of_rest(rest: &str, add: &mut impl FnMut(Hash)) {
    add(kind(56).beside(rest.chars().count().min(10) as u8));
    let mut start = kind(57);
    for letter in rest.chars().chain(['\0']).take(3) {
        start = start.with(letter);
        add(start);
    }
}

/// How well the treebank knows a word and its lemma, and whether they are the same.
#[inline]
fn state_of(word: &Proposal, index: usize, class_count: u8) -> u32 {
    let lemma = &word.lemmas[index];
    u32::from_le_bytes([size(lemma.count).min(2), class_count, size(word.count).min(2), word.is_itself(index).into()])
}

/// That feature of `of_lemma` which has the length of a lemma that the treebank lacks.
#[inline]
pub fn of_length(word: &Proposal, index: usize) -> Hash {
    kind(53).with(state_of(word, index, 0)).beside(word.lemmas[index].text.len().min(8) as u8)
}

/// A noun keeps its gender, and a verb its aspect.
#[inline]
pub fn of_agreement(tag: Tag, lemma: LemmaInClass, mut add: impl FnMut(Hash)) {
    if lemma.is_known() {
        for component in tag.components().skip(1) {
            add(lemma.feature.beside(2 * component as u64 + (lemma.components >> component & 1) as u64));
        }
    }
}

/// The other features of a reading that do not depend on its neighbours.
#[inline]
pub fn of_reading(word: &Proposal, shared: &TagFeatures, candidate: &Candidate, mut add: impl FnMut(Hash)) {
    let mut sources = candidate.sources;
    add(shared.of_sources.beside(sources));
    while sources != 0 {
        let source = sources.trailing_zeros() as usize % SOURCES;
        let other_count = if source == Source::OtherCase as usize { size(word.other_count) } else { 0 };
        let situation = kind(40).with(shared.frequency | u32::from_le_bytes([0, 0, source as u8, other_count]));
        add(situation.beside(candidate.shares[source]));
        add(situation.beside(u8::MAX - candidate.ranks[source]));
        sources &= sources - 1;
    }
    shared.of_word.iter().for_each(|feature| add(feature.beside(candidate.tag)));
    add(kind(48).with(word.lemmas[candidate.lemma].edit).beside(candidate.tag));
    for reading in word.outside.iter().filter(|reading| reading.lemma == word.text_of(candidate.lemma)) {
        add(kind(60).with(reading.all_tags).beside(candidate.tag));
    }
}

fn of_outside(word: &Proposal, index: usize, class: u8, add: &mut impl FnMut(Hash)) {
    let lemma = &word.lemmas[index];
    let text = word.text_of(index);
    let frequency = size(word.count).min(2);
    let mut knowing = 0u64;
    let mut agreeing = 0u64;
    for reading in &word.outside {
        let bit = 1 << (reading.lexicon % 64);
        knowing |= bit;
        let agrees = reading.lemma == text;
        if agrees || reading.lemma.chars().flat_map(char::to_lowercase).eq(text.chars().flat_map(char::to_lowercase)) {
            agreeing |= if agrees { bit } else { bit << 32 };

            add(kind(61).with(reading.tags[0]).with(class));
            add(kind(62).with(reading.signature).with(agrees));
        }
        add(kind(63).with(reading.signature).with(lemma.edit));
    }
    let is_word = lemma.outside_classes != Hash::default();
    let state = kind(64).with(knowing).with(agreeing).with(is_word).with(frequency);
    add(state);
    add(state.with(class).with(word.spelling.shape as u8));
    add(kind(65).with(lemma.outside_classes).with(class));
}

/// The features of two tags in a row, besides the pairs of their components.
#[inline]
pub fn of_tags(first: u32, second: u32, inventory: &Inventory, mut add: impl FnMut(Hash)) {
    add(kind(70).with(first).with(second));
    let (first, second) = (inventory.tag(first), inventory.tag(second));
    let classes = kind(71).with(u16::from_le_bytes([first.class(), second.class()]));
    let mut shared = 0u32;
    for name in 0..NAMES {
        shared |= u32::from((first.by_name[name] != NO_COMPONENT) & (second.by_name[name] != NO_COMPONENT)) << name;
    }
    while shared != 0 {
        let name = shared.trailing_zeros();
        add(classes.with(2 * name + u32::from(first.by_name[name as usize] == second.by_name[name as usize])));
        shared &= shared - 1;
    }
}
