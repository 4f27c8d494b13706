//! Scores the readings of a word by all that does not depend on its neighbours, and keeps those that may still win.

use super::candidates::{Outside, Proposer};
use super::features;
use super::hash::Hash;
use super::inventory::{COMPONENTS, Inventory};
use super::map::{Key, Map, Value, Writer};
use super::weights::{Weights, add_row};

static K: std::sync::LazyLock<[f32; 2]> =
    std::sync::LazyLock::new(|| [("KEEP", 12.), ("REACH", 3.)].map(|(n, d)| super::knob(n, d)));

/// A word as the file has those of the treebank: whether it is known, its context rows, and its readings, best first.
pub struct Ranked<'a> {
    pub is_known: bool,
    pub context_rows: &'a [[u8; 4]],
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
        Some(Ranked { is_known: is_known == 1, context_rows: value.bytes()?.as_chunks().0, readings: value })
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
    /// The numbers of the rows, and the words that were ranked in training.
    index: Map<'a>,
    scores: Vec<(i32, usize)>,
    written: Writer,
}

impl<'a> Ranker<'a> {
    pub fn new(inventory: Inventory<'a>, counts: Map<'a>, index: Map<'a>, weights: Weights<'a>) -> Self {
        Ranker {
            proposer: Proposer::new(inventory, counts),
            weights,
            index,
            scores: Vec::new(),
            written: Writer::default(),
        }
    }

    /// `None` if the file is damaged.
    pub fn rank(&mut self, form: &str, outside: &mut dyn Outside) -> Option<Ranked<'_>> {
        let ready = self.index.get(Key::Ranked.of(Hash::of_text(form)));
        Ranked::read(ready.unwrap_or_else(|| Value(self.work_out(form, outside))))
    }

    /// The bytes of a `Ranked`.
    pub fn work_out(&mut self, form: &str, outside: &mut dyn Outside) -> &[u8] {
        self.proposer.propose(form, outside);
        self.score();
        let Proposer { proposal: word, inventory, .. } = &self.proposer;
        let mut rows = Writer::default();
        features::context_rows(word, inventory, |feature| {
            rows.0.extend_from_slice(self.index.get(Key::ContextRow.of(feature)).map_or(&[], |number| number.0));
        });
        self.written.0.clear();
        self.written.0.push(word.is_known().into());
        self.written.bytes(&rows.0);
        let (best, _) = self.scores[0];
        for &(score, index) in self.scores.iter().take(K[0] as usize) {
            let Ok(cost) = u16::try_from(best - score) else { break };
            if f32::from(cost) > K[1] * self.weights.unit as f32 {
                break;
            }
            let candidate = &word.candidates[index];
            let lemma = word.text_of(candidate.lemma);
            self.written.number(candidate.tag).0.push(features::case_component(word, candidate));
            self.written.0.extend(cost.to_le_bytes());
            self.written.bytes(if lemma == form { &[] } else { lemma.as_bytes() });
        }
        &self.written.0
    }

    fn score(&mut self) {
        let Proposer { proposal: word, inventory, counts, .. } = &self.proposer;
        let mut own = [0; COMPONENTS];
        features::own_rows(word, |feature| {
            let number = self.index.get(Key::OwnRow.of(feature)).and_then(|mut value| value.number());
            if let Some(row) = number.and_then(|number| self.weights.own_rows.get(number as usize)) {
                add_row(&mut own, row);
            }
        });
        self.scores.clear();
        for (index, candidate) in word.candidates.iter().enumerate() {
            let mut score = i32::from(own[usize::from(features::case_component(word, candidate))]);
            score += inventory.tag(candidate.tag).components().map(|component| i32::from(own[component])).sum::<i32>();
            features::of_reading(word, candidate, inventory, *counts, |feature| {
                score += self.weights.hashed.get(feature)
            });
            self.scores.push((score, index));
        }
        self.scores.sort_unstable_by_key(|&(score, index)| (-score, index));
    }
}
