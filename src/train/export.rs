//! Turns the learnt weights into small integers, and ranks the treebank's words with them once and for all.

use super::chooser::{KEPT_FEATURES, KEPT_ROWS, Layout};
use super::examples::{Examples, Material};
use crate::model::learned::inventory::List;
use crate::model::learned::map::MapWriter;
use crate::model::learned::tagger::{Part, Tagger};
use crate::model::learned::weights::slots_of;
use crate::text::OutsideLexicons;

/// For the largest weight of a row. The sum of a word's rows must fit a byte too.
const LARGEST: f32 = 66.0;
/// The rarer forms are ranked when they are met, which keeps the file small.
const MOST_RANKED: usize = 16_000;

/// The parts of the attachment, as far as they are made.
pub struct Parts(Vec<Vec<u8>>);

impl Parts {
    pub fn new() -> Parts {
        Parts(vec![Vec::new(); Part::Lexicons as usize])
    }

    pub fn set(&mut self, part: Part, bytes: Vec<u8>) {
        self.0[part as usize] = bytes;
    }

    pub fn get(&self, part: Part) -> &[u8] {
        &self.0[part as usize]
    }

    /// `runs` are the weights of each run of training, which are averaged.
    pub fn set_weights(&mut self, examples: &Examples, runs: &[Vec<f32>]) {
        let layout = Layout::of(examples);
        let mean = |place: usize| runs.iter().map(|weights| weights[place]).sum::<f32>() / runs.len() as f32;

        let largest =
            (layout.pair_rows.start..layout.context_rows.end).map(|place| mean(place).abs()).fold(0.1, f32::max);
        let unit = (LARGEST / largest).round().max(1.0);
        let rows = |places: std::ops::Range<usize>, share: f32| {
            places.map(|place| (mean(place) * share * unit).round() as i8 as u8).collect()
        };
        self.set(Part::Unit, (unit as u16).to_le_bytes().to_vec());
        self.set(
            Part::HashedWeights,
            small_integers((0..layout.pair_rows.start).map(|place| mean(place) * KEPT_FEATURES * unit)),
        );
        self.set(Part::PairRows, rows(layout.pair_rows, 1.0));
        self.set(Part::OwnSlots, slots_of(&examples.own_rows));
        self.set(Part::ContextSlots, slots_of(&examples.context_rows));
        self.set(Part::OwnRows, rows(layout.own_rows, KEPT_ROWS));
        self.set(Part::ContextRows, rows(layout.context_rows, KEPT_ROWS));
    }

    /// Needs the weights and the counts.
    pub fn set_ranked(&mut self, material: Material) {
        let mut ranked = MapWriter::default();
        let so_far = List::write(&self.0);
        let mut ranker = Tagger::new(&so_far).expect("all parts have been set").ranker();
        let mut outside = OutsideLexicons::new(material.lexicons);
        let mut by_count: Vec<_> = material.corpus.forms.iter().zip(material.corpus.form_counts()).collect();
        by_count.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        for (spelling, _) in by_count.into_iter().take(MOST_RANKED) {
            ranked.insert(spelling.hash, |value| {
                value.0.extend_from_slice(ranker.work_out(&spelling.form, &mut outside))
            });
        }
        self.set(Part::Ranked, ranked.finish());
    }

    pub fn finish(mut self, material: Material) -> Vec<u8> {
        self.0.extend(material.lexicons.iter().map(|lexicon| lexicon.as_bytes().to_vec()));
        List::write(&self.0)
    }
}

pub fn small_integers(weights: impl Iterator<Item = f32>) -> Vec<u8> {
    weights.flat_map(|weight| (weight.round() as i16).to_le_bytes()).collect()
}
