//! The sentences as the chooser learns from them: each word with the readings that the rest of the treebank proposes.

use std::cmp::Reverse;
use std::ops::Range;

use hashbrown::HashMap;

use super::corpus::{Corpus, Entry};
use super::counts;
use crate::Model;
use crate::model::learned::candidates::Proposer;
use crate::model::learned::features::{self, OF_EDGE};
use crate::model::learned::hash::Hash;
use crate::model::learned::inventory::Inventory;
use crate::model::learned::proposal::Proposal;

use crate::model::learned::map::Map;
use crate::model::learned::weights::place_of;
use crate::support::host::Host;
use crate::text::OutsideLexicons;

pub struct Reading {
    pub tag: u32,
    pub case_component: u8,
    pub lemma: Hash,
    /// In `Fold::features`.
    pub features: Range<u32>,
}

#[derive(Default)]
pub struct Word {
    pub readings: Vec<Reading>,
    pub outline: features::Outline,
    /// First the hashes of the features, and once those have been counted, the numbers of their rows.
    pub own_rows: Vec<u64>,
    pub context_rows: Vec<u64>,
}

/// A stretch of the treebank.
#[derive(Default)]
pub struct Fold {
    pub words: Vec<Word>,
    /// The places of hashed weights.
    pub features: Vec<u32>,
    /// For each token, its place in `words` and its entry in the corpus.
    pub sentences: Vec<Vec<(u32, u32)>>,
}

pub struct Examples {
    pub folds: Vec<Fold>,
    pub hashed_count: usize,
    /// The feature of each row. That of the edge of a sentence is the first context row.
    pub own_rows: Vec<Hash>,
    pub context_rows: Vec<Hash>,
}

/// What the examples are made from.
#[derive(Clone, Copy)]
pub struct Material<'a> {
    pub corpus: &'a Corpus<'a>,
    pub inventory: Inventory<'a>,
    pub lexicons: &'a [Model],
    pub outside: counts::Analyses<'a>,
}

pub const FOLDS: usize = 10;
/// Hashed weights for each word of the treebank.
const HASHED_A_WORD: usize = 8;
/// These bound the size of the file.
const MOST_OWN_ROWS: usize = 10_000;
const MOST_CONTEXT_ROWS: usize = 4500;
const LEAST_FOR_ROW: u32 = 3;

impl Examples {
    /// `advance` is called after each fold.
    pub fn new(material: Material, host: &dyn Host, advance: &(dyn Fn() + Sync)) -> Examples {
        let sentences = &material.corpus.sentences;
        let hashed_count = (HASHED_A_WORD * material.corpus.word_count()).next_power_of_two().clamp(1 << 12, 1 << 20);
        let stretches: Vec<_> = sentences.chunks(sentences.len().div_ceil(FOLDS)).collect();
        let mut folds = host.map_in_parallel(&stretches, |stretch| {
            let fold = Fold::new(material, stretch, hashed_count);
            advance();
            fold
        });
        let own_rows = number_rows(&mut folds, |word| &mut word.own_rows, Vec::new(), MOST_OWN_ROWS);
        let context_rows = number_rows(&mut folds, |word| &mut word.context_rows, vec![OF_EDGE], MOST_CONTEXT_ROWS);
        Examples { folds, hashed_count, own_rows, context_rows }
    }
}

/// Gives a row to each of the commonest features, after those of `rows`, and drops the others.
fn number_rows(
    folds: &mut [Fold],
    rows_of: fn(&mut Word) -> &mut Vec<u64>,
    mut rows: Vec<Hash>,
    limit: usize,
) -> Vec<Hash> {
    let mut counts: HashMap<u64, u32> = HashMap::new();
    for fold in folds.iter_mut() {
        for &(word, _) in fold.sentences.iter().flatten() {
            rows_of(&mut fold.words[word as usize])
                .iter()
                .for_each(|&feature| *counts.entry(feature).or_default() += 1);
        }
    }
    let mut counted: Vec<(u64, u32)> = counts.into_iter().filter(|&(_, count)| count >= LEAST_FOR_ROW).collect();
    counted.sort_unstable_by_key(|&(feature, count)| (Reverse(count), feature));
    rows.extend(counted.into_iter().take(limit).map(|(feature, _)| Hash(feature)));
    let numbers: HashMap<u64, u64> = rows.iter().map(|feature| feature.0).zip(0..).collect();
    for word in folds.iter_mut().flat_map(|fold| &mut fold.words) {
        rows_of(word).retain_mut(|row| numbers.get(row).map(|&number| *row = number).is_some());
    }
    rows
}

impl Fold {
    fn new(material: Material, sentences: &[Vec<u32>], hashed_count: usize) -> Fold {
        let Material { corpus, inventory, .. } = material;
        let mut elsewhere: Vec<u32> = corpus.entries.iter().map(|entry| entry.count).collect();
        sentences.iter().flatten().for_each(|&entry| elsewhere[entry as usize] -= 1);
        let tables = counts::tables(corpus, &inventory, &elsewhere, material.outside);
        let mut proposer = Proposer::new(inventory, Map(&tables));
        let mut outside = OutsideLexicons::new(material.lexicons);
        let mut fold = Fold::default();
        let mut numbers: HashMap<u32, u32> = HashMap::new();
        for sentence in sentences {
            let mut word_of = |entry: &Entry| {
                *numbers.entry(entry.form).or_insert_with(|| {
                    proposer.begin(&corpus.form_of(entry).form);
                    proposer.add_readings(&mut outside);
                    fold.add_word(&proposer.proposal, &inventory, proposer.counts, hashed_count)
                })
            };
            let tokens = sentence.iter().map(|&entry| (word_of(&corpus.entries[entry as usize]), entry)).collect();
            fold.sentences.push(tokens);
        }
        fold
    }

    fn add_word(&mut self, proposal: &Proposal, inventory: &Inventory, counts: Map, hashed_count: usize) -> u32 {
        let mut word = Word { outline: features::Outline::of(proposal, inventory), ..Word::default() };
        features::own_rows(proposal, |feature| word.own_rows.push(feature.0));
        features::context_rows(proposal, inventory, |feature| word.context_rows.push(feature.0));
        let shared = features::TagFeatures::of(proposal);
        for candidate in &proposal.candidates {
            let start = self.features.len() as u32;
            if proposal.candidates.len() > 1 {
                let mut add = |feature| self.features.push(place_of(feature, hashed_count) as u32);
                let tag = inventory.tag(candidate.tag);
                features::of_edit(proposal, candidate.lemma, tag.class(), &mut add);
                let lemma = features::of_lemma(proposal, candidate.lemma, tag.class(), counts, &mut add);
                features::of_agreement(tag, lemma, &mut add);
                features::of_reading(proposal, &shared, candidate, add);
            }
            word.readings.push(Reading {
                tag: candidate.tag,
                case_component: features::case_component(proposal, candidate.lemma),
                lemma: proposal.lemmas[candidate.lemma].hash,
                features: start..self.features.len() as u32,
            });
        }
        self.words.push(word);
        self.words.len() as u32 - 1
    }
}
