//! The short way to the readings of a word that the treebank lacks in any letter case, as most new words are.
//!
//! The trainer has proposed, scored and pruned the guesses for each ending. What is left is to make each lemma, to ask
//! whether the treebank has it, and to add the few weights that depend on the rest of the word.
//!
//! An ending's value has the numbers of its context, and then its `Group`s. An empty value says that the ending is too
//! rare to be kept ready, so that a shorter one is not taken for it.

use super::candidates::stem_of;
use super::edit::{Case, Edit};
use super::features;
use super::hash::Hash;
use super::inventory::{COMPONENTS, Inventory};
use super::map::{Filter, Key, Map, Value, Writer};
use super::proposal::{NO_EDIT, Proposal, Scored};
use super::spelling::Shape;
use super::weights::Weights;

#[inline]
pub fn guesses_key(shape: Shape, has_capital: bool, ending: Hash) -> Hash {
    ending.with(u16::from_le_bytes([shape as u8, has_capital.into()]))
}

/// How a lemma is made from the word in some letter case.
#[derive(Clone, Copy, PartialEq)]
pub enum Making {
    Edit(u32),
    /// It is the word.
    Whole,
    /// It is the longest known lemma that the word begins with. That is tried only if no edit gives a known one.
    Stem,
}

/// A tag with its score, as far as that depends on the ending alone.
#[derive(Clone, Copy)]
pub struct Guess {
    pub tag: u16,
    pub score: i16,
}

impl Guess {
    #[inline]
    fn read(&[tag_low, tag_high, score_low, score_high]: &[u8; 4]) -> Guess {
        Guess { tag: u16::from_le_bytes([tag_low, tag_high]), score: i16::from_le_bytes([score_low, score_high]) }
    }
}

/// The guesses that share a lemma.
pub struct Group<'a> {
    case: Case,
    making: Making,
    /// The bytes of each `Guess` for a lemma that the treebank lacks. Their scores have all that the ending shows of it.
    if_unknown: &'a [[u8; 4]],
    /// Likewise for one that it has, with nothing of the lemma in their scores. Those of a class are side by side.
    if_known: &'a [[u8; 4]],
}

impl<'a> Group<'a> {
    const WHOLE: u32 = 0;
    const STEM: u32 = 1;
    const FIRST_EDIT: u32 = 2;

    /// There are fewer than 256 guesses.
    pub fn write(case: Case, making: Making, if_unknown: &[Guess], if_known: &[Guess], value: &mut Writer) {
        let making = match making {
            Making::Whole => Group::WHOLE,
            Making::Stem => Group::STEM,
            Making::Edit(edit) => Group::FIRST_EDIT + edit,
        };
        value.number(making << 2 | case as u32).0.extend([if_unknown.len() as u8, if_known.len() as u8]);
        for guess in if_unknown.iter().chain(if_known) {
            value.0.extend(guess.tag.to_le_bytes().into_iter().chain(guess.score.to_le_bytes()));
        }
    }

    #[inline]
    fn read(value: &mut Value<'a>) -> Option<Group<'a>> {
        let number = value.number()?;
        let making = match number >> 2 {
            Group::WHOLE => Making::Whole,
            Group::STEM => Making::Stem,
            edit => Making::Edit(edit - Group::FIRST_EDIT),
        };
        let [unknown_count, known_count] = value.array()?.map(usize::from);
        let if_unknown = value.0.split_off(..4 * unknown_count)?.as_chunks().0;
        let if_known = value.0.split_off(..4 * known_count)?.as_chunks().0;
        Some(Group { case: *Case::ALL.get(number as usize & 3)?, making, if_unknown, if_known })
    }
}

pub struct Guesser<'a> {
    inventory: Inventory<'a>,
    counts: Map<'a>,
    /// For the forms and lemmas of `counts`.
    filter: Filter<'a>,
    endings: Map<'a>,
    weights: Weights<'a>,
    /// By number, those that have been read from the file.
    edits: Vec<Option<Edit<'a>>>,
}

impl<'a> Guesser<'a> {
    pub fn new(
        inventory: Inventory<'a>,
        counts: Map<'a>,
        filter: Filter<'a>,
        endings: Map<'a>,
        weights: Weights<'a>,
    ) -> Self {
        Guesser { inventory, counts, filter, endings, weights, edits: Vec::new() }
    }

    /// Gives `word` its lemmas, and fills `scored` and `context`. Returns false, and adds nothing, if the word must go
    /// the long way.
    pub fn guess(&mut self, word: &mut Proposal, scored: &mut Vec<Scored>, context: &mut Writer) -> bool {
        let Some(mut value) = self.ready_for(word) else { return false };
        let Some(ready_context) = value.bytes() else { return false };
        value.expect();
        let mut own = [0; COMPONENTS];
        features::own_rows_of_letters(word, |feature| self.weights.own.add_feature(&mut own, feature));
        let mut has_known_lemma = false;
        while let Some(group) = Group::read(&mut value) {
            if group.making == Making::Stem && has_known_lemma {
                break;
            }
            if let Some(lemma) = self.lemma_of(&group, word) {
                has_known_lemma |= word.lemmas[lemma].count > 0 && group.making != Making::Stem;
                self.score(&group, word, lemma, &own, scored);
            }
        }
        if scored.is_empty() {
            word.clear();
            return false;
        }
        context.0.extend_from_slice(ready_context);
        true
    }

    /// The value of the word's longest ending.
    fn ready_for(&self, word: &Proposal) -> Option<Value<'a>> {
        let spelling = &word.spelling;
        let is_seen = |form: Hash| self.count(Key::Form.of(form)) > 0;
        // The filter has every form in lower case too.
        let may_be_seen = self.filter.may_have(Key::Form.of(spelling.lower_hash));
        let spellings = || [spelling.hash, spelling.lower_hash, Hash::of_text(&spelling.capitalised)];
        if word.front_class != 0 || (may_be_seen && spellings().into_iter().any(is_seen)) {
            return None;
        }
        let key_of = |&ending: &Hash| guesses_key(spelling.shape, word.has_capital, ending);
        spelling.endings.iter().rev().map(key_of).find_map(|key| self.endings.get(key))
    }

    #[inline]
    fn count(&self, key: Hash) -> u32 {
        if self.filter.may_have(key) { self.counts.count(key) } else { 0 }
    }

    #[inline]
    fn edit(&mut self, number: u32) -> Option<&Edit<'a>> {
        let place = number as usize;
        if self.edits.get(place).is_none_or(Option::is_none) {
            let edit = self.inventory.edit(number)?;
            self.edits.resize(self.edits.len().max(place + 1), None);
            self.edits[place] = Some(edit);
        }
        self.edits[place].as_ref()
    }

    /// `None` if the group does not fit the word, or has no guess that is good enough for the lemma.
    #[inline]
    fn lemma_of(&mut self, group: &Group, word: &mut Proposal) -> Option<usize> {
        let source = group.case.of(&word.spelling);
        let start = word.texts.len();
        let mut keeps_some = true;
        let edit = if let Making::Edit(number) = group.making { number } else { NO_EDIT };
        match group.making {
            Making::Edit(number) => keeps_some = self.edit(number)?.apply(source, &mut word.texts)?,
            Making::Whole => word.texts.push_str(source),
            Making::Stem => word.texts.push_str(stem_of(source, word.version, |key| self.count(key))?),
        }
        let hash = Hash::of_text(&word.texts[start..]);
        let count = self.count(Key::Lemma.of(hash));
        if !keeps_some || (count == 0 && group.if_unknown.is_empty()) {
            word.texts.truncate(start);
            return None;
        }
        Some(word.lemma_from(start, hash, edit, count))
    }

    #[inline]
    fn score(&self, group: &Group, word: &Proposal, lemma: usize, own: &[i16; COMPONENTS], scored: &mut Vec<Scored>) {
        let hashed = self.weights.hashed;
        let by_case = i32::from(own[usize::from(features::case_component(word, lemma))]);
        let tag_of = |guess: Guess| self.inventory.tag(guess.tag.into());
        let mut add = |guess: Guess, more: i32| {
            let score = i32::from(guess.score) + more + by_case + tag_of(guess).weigh(own);
            scored.push(Scored { score, lemma, tag: guess.tag.into(), is_attested: false });
        };
        if word.lemmas[lemma].count == 0 {
            let by_length = hashed.get(features::of_length(word, lemma));
            return group.if_unknown.iter().for_each(|guess| add(Guess::read(guess), by_length));
        }
        let class_of = |guess| tag_of(Guess::read(guess)).class();
        for of_class in group.if_known.chunk_by(|a, b| tag_of(Guess::read(a)).class() == tag_of(Guess::read(b)).class())
        {
            let mut by_lemma = 0;
            let class = class_of(&of_class[0]);
            let in_class =
                features::of_lemma(word, lemma, class, self.counts, |feature| by_lemma += hashed.get(feature));
            if group.making == Making::Stem && !in_class.is_known() {
                continue;
            }
            for guess in of_class.iter().map(Guess::read) {
                let mut score = by_lemma;
                features::of_agreement(tag_of(guess), in_class, |feature| score += hashed.get(feature));
                add(guess, score);
            }
        }
    }
}
