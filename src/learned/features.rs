//! What the chooser weighs.
//!
//! A feature of a reading or of two tags has one weight. A feature of a word has a *row*, with a weight for each
//! component of a tag: of the word's own tag, or of the tags of the two words on each side.

use super::candidates::{Candidate, Proposal, SOURCES};
use super::hash::Hash;
use super::inventory::{Inventory, KEEPS_CAPITAL, LOSES_CAPITAL, NAMES, NO_COMPONENT};
use super::map::{Key, Map};
use super::spelling::hash_of_letters;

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

pub fn case_component(word: &Proposal, candidate: &Candidate) -> u8 {
    match [&word.spelling.form, word.text_of(candidate.lemma)].map(|text| text.starts_with(char::is_uppercase)) {
        [false, _] => NO_COMPONENT,
        [true, true] => KEEPS_CAPITAL,
        [true, false] => LOSES_CAPITAL,
    }
}

/// The rows for a word's own tag.
pub fn own_rows(word: &Proposal, mut add: impl FnMut(Hash)) {
    let spelling = &word.spelling;
    let shape = spelling.shape as u8;
    add(kind(21).with(shape).with(size(word.count)).with(word.other_count > 0));
    add(kind(22).with(word.front_class).with(spelling.lower.contains('-')));
    add(kind(23).with(spelling.lower.chars().count().min(12) as u8));
    for length in 1..=4 {
        add(kind(24).with(spelling.ending(length)));
    }
    for length in 1..=3 {
        add(kind(25).with(hash_of_letters(spelling.lower.chars().take(length))));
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
    let source = likeliest.ranks.iter().position(|&rank| rank > 0).unwrap_or(0);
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

/// The features of a reading that do not depend on its neighbours.
#[inline]
pub fn of_reading(
    word: &Proposal,
    candidate: &Candidate,
    inventory: &Inventory,
    counts: Map,
    mut add: impl FnMut(Hash),
) {
    let spelling = &word.spelling;
    let shape = spelling.shape as u8;
    let frequency = size(word.count);
    let tag = inventory.tag(candidate.tag);
    let lemma = &word.lemmas[candidate.lemma];
    let text = word.text_of(candidate.lemma);
    let in_class = |number: u8| kind(number).with(tag.class());
    let with_tag = |number: u8| kind(number).with(candidate.tag);

    let mut sources = 0u8;
    for source in (0..SOURCES).filter(|&source| candidate.ranks[source] > 0) {
        sources |= 1 << source;
        let situation = u32::from_le_bytes([
            source as u8,
            frequency,
            size(word.other_count).min(if source == 1 { 5 } else { 1 }),
            0,
        ]);
        add(kind(40).with(situation).with(candidate.shares[source]));
        add(kind(41).with(situation).with(candidate.ranks[source]));
    }
    add(kind(42).with(u32::from_le_bytes([sources, frequency, shape, (word.other_count > 0).into()])));
    add(with_tag(43).with(shape).with(word.count > 0));
    add(with_tag(44).with(spelling.ending(2)));
    add(with_tag(45).with(spelling.ending(3)));
    if word.count + word.other_count > 0 {
        add(with_tag(46).with(spelling.lower_hash));
    }

    let case = case_component(word, candidate);
    add(in_class(47).with(lemma.edit).with(case));
    add(with_tag(48).with(lemma.edit));
    add(kind(49).with(lemma.edit).with(spelling.ending(3)));
    add(kind(50).with(lemma.edit).with(word.front_class));
    let mut last_letters = text.chars().rev();
    let mut ending = in_class(51);
    for _ in 0..4 {
        ending = ending.with(last_letters.next().unwrap_or_default());
        add(ending);
    }

    let mut seen = (lemma.count > 0).then(|| counts.get(Key::LemmaInClass.of(lemma.hash.with(tag.class())))).flatten();
    let class_count = size(seen.as_mut().and_then(|value| value.number()).unwrap_or(0));
    let is_itself = text.len() == spelling.form.len() && (text == spelling.lower || text == spelling.form);
    let state = u32::from_le_bytes([size(lemma.count).min(2), class_count, frequency.min(2), is_itself.into()]);
    add(in_class(52).with(state).with(case));
    add(kind(53).with(state).with(text.len().min(8) as u8));
    if lemma.count > 0 {
        add(in_class(54).with(lemma.hash));
    }
    // A noun keeps its gender, and a verb its aspect.
    if let Some(components) = seen.and_then(|mut value| value.array()).map(u128::from_le_bytes) {
        for (name, &component) in tag.by_name.iter().enumerate().filter(|&(_, &component)| component != NO_COMPONENT) {
            let is_new = components >> (component % 128) & 1 == 0;
            add(in_class(55).with(u32::from_le_bytes([name as u8, is_new.into(), class_count.min(3), 0])));
        }
    }
    if !word.outside.is_empty() || lemma.outside_classes != Hash::default() {
        of_outside(word, candidate, tag.class(), &mut add);
    }
}

fn of_outside(word: &Proposal, candidate: &Candidate, class: u8, add: &mut impl FnMut(Hash)) {
    let lemma = &word.lemmas[candidate.lemma];
    let text = word.text_of(candidate.lemma);
    let frequency = size(word.count).min(2);
    let mut knowing = 0u64;
    let mut agreeing = 0u64;
    for reading in &word.outside {
        let bit = 1 << (reading.lexicon % 64);
        knowing |= bit;
        let agrees = reading.lemma == text;
        if agrees || reading.lemma.chars().flat_map(char::to_lowercase).eq(text.chars().flat_map(char::to_lowercase)) {
            agreeing |= if agrees { bit } else { bit << 32 };
            add(kind(60).with(reading.all_tags).with(candidate.tag));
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
