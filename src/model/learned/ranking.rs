//! Scores the readings of a word by all that does not depend on its neighbours, and keeps those that may still win.

use super::candidates::{Outside, Proposer};
use super::features;
use super::hash::Hash;
use super::inventory::{COMPONENTS, Inventory};
use super::map::{Map, Value, Writer};
use super::weights::Weights;

/// Beyond so many readings, only the best of each class is kept.
const MOST_READINGS: usize = 10;
/// No context makes up for a reading that is so many units behind.
const REACH: i32 = 4;

/// A word as the file has those of the treebank: whether it is known, its context rows, and its readings, best first.
pub struct Ranked<'a> {
    pub is_known: bool,
    /// The two numbers of its `Outline`, and then those of its context rows.
    pub context: &'a [[u8; 4]],
    readings: Value<'a>,
}

pub struct RankedReading<'a> {
    /// `None` for the word itself.
    pub lemma: Option<&'a str>,
    pub tag: u32,
    pub case_component: u8,
    /// How much less it scores than the best.
    pub cost: u16,
}

impl<'a> Ranked<'a> {
    fn read(mut value: Value<'a>) -> Option<Ranked<'a>> {
        let [is_known] = value.array()?;
        Some(Ranked { is_known: is_known == 1, context: value.bytes()?.as_chunks().0, readings: value })
    }
}

impl<'a> Iterator for Ranked<'a> {
    type Item = RankedReading<'a>;

    #[inline]
    fn next(&mut self) -> Option<RankedReading<'a>> {
        let tag = self.readings.number()?;
        let [case_component, low, high] = self.readings.array()?;
        let lemma = Some(self.readings.text()?).filter(|lemma| !lemma.is_empty());
        Some(RankedReading { lemma, tag, case_component, cost: u16::from_le_bytes([low, high]) })
    }
}

pub struct Ranker<'a> {
    proposer: Proposer<'a>,
    weights: Weights<'a>,
    /// The words that were ranked in training.
    ready: Map<'a>,
    /// The lemmas and classes of the current word, with their scores.
    lemmas: Vec<((usize, u8), i32, features::LemmaInClass)>,
    scores: Vec<(i32, usize)>,
    context: Writer,
    written: Writer,
}

impl<'a> Ranker<'a> {
    pub fn new(inventory: Inventory<'a>, counts: Map<'a>, ready: Map<'a>, weights: Weights<'a>) -> Self {
        Ranker {
            proposer: Proposer::new(inventory, counts),
            weights,
            ready,
            lemmas: Vec::new(),
            scores: Vec::new(),
            context: Writer::default(),
            written: Writer::default(),
        }
    }

    /// `None` if the file is damaged.
    pub fn rank(&mut self, form: &str, outside: &mut dyn Outside) -> Option<Ranked<'_>> {
        let ready = self.ready.get(Hash::of_text(form));
        Ranked::read(ready.unwrap_or_else(|| Value(self.work_out(form, outside))))
    }

    /// The bytes of a `Ranked`.
    pub fn work_out(&mut self, form: &str, outside: &mut dyn Outside) -> &[u8] {
        self.proposer.propose(form, outside);
        self.score();
        let Proposer { proposal: word, inventory, .. } = &self.proposer;
        let outline = features::Outline::of(word, inventory);
        let rows = &mut self.context;
        rows.0.clear();
        rows.number(outline.word).number(outline.class);
        features::context_rows(word, inventory, |feature| {
            if let Some(number) = self.weights.context.number_of(feature) {
                rows.number(number);
            }
        });
        self.written.0.clear();
        self.written.0.push(word.is_known().into());
        self.written.bytes(&rows.0);
        let (best, _) = self.scores[0];
        let mut classes = 0u64;
        for (rank, &(score, index)) in self.scores.iter().enumerate() {
            let Ok(cost) = u16::try_from(best - score) else { break };

            let candidate = &word.candidates[index];
            let class = 1 << (inventory.tag(candidate.tag).class() % 64);
            if rank >= MOST_READINGS && classes & class != 0 {
                continue;
            }
            classes |= class;
            let lemma = word.text_of(candidate.lemma);
            self.written.number(candidate.tag).0.push(features::case_component(word, candidate));
            self.written.0.extend(cost.to_le_bytes());
            self.written.bytes(if lemma == form { &[] } else { lemma.as_bytes() });
        }
        &self.written.0
    }

    fn score(&mut self) {
        let Proposer { proposal: word, inventory, counts, .. } = &self.proposer;
        let Weights { own: own_rows, hashed, .. } = self.weights;
        let mut own = [0; COMPONENTS];
        features::own_rows(word, |feature| {
            if let Some(number) = own_rows.number_of(feature) {
                own_rows.add_to(&mut own, number);
            }
        });
        self.scores.clear();
        self.lemmas.clear();
        let shared = features::TagFeatures::of(word);
        for (index, candidate) in word.candidates.iter().enumerate() {
            let tag = inventory.tag(candidate.tag);
            let key = (candidate.lemma, tag.class());
            let (_, mut score, lemma) =
                self.lemmas.iter().copied().find(|&(known, ..)| known == key).unwrap_or_else(|| {
                    let mut score = i32::from(own[usize::from(features::case_component(word, candidate))]);
                    let lemma = features::of_lemma(word, candidate, tag.class(), *counts, |feature| {
                        score += hashed.get(feature)
                    });
                    self.lemmas.push((key, score, lemma));
                    (key, score, lemma)
                });
            score += tag.components().map(|component| i32::from(own[component])).sum::<i32>();
            features::of_reading(word, &shared, candidate, tag, lemma, |feature| score += hashed.get(feature));
            self.scores.push((score, index));
        }
        let best = self.scores.iter().map(|&(score, _)| score).max().unwrap_or(0);
        self.scores.retain(|&(score, _)| best - score <= REACH * self.weights.unit);
        self.scores.sort_unstable_by_key(|&(score, index)| (-score, index));
    }
}
