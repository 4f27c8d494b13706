//! Turns the learnt weights into small integers, and gathers the parts of the attachment.

use super::chooser::{KEPT_FEATURES, KEPT_ROWS, Layout};
use super::examples::{Examples, Material};
use super::{guesses, ranked};
use crate::model::binary::TAGGER_OF_VERSION_3;
use crate::model::learned::inventory::List;
use crate::model::learned::tagger::{Part, Tagger};
use crate::model::learned::weights::slots_of;

/// For the largest weight of a row. The sum of a word's rows must fit a byte too.
const LARGEST: f32 = 66.0;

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

    /// The readings of the commonest words, and the guesses for the commonest endings. Needs all other parts.
    pub fn set_ready_answers(&mut self, material: Material) {
        let so_far = self.bytes();
        let tagger = Tagger::new(&so_far).expect("all parts have been set");
        self.set(Part::Ranked, ranked::table(&tagger, material));
        if material.lexicons.is_empty() {
            self.set(Part::Guesses, guesses::table(&tagger, material.corpus));
        }
    }

    pub fn finish(mut self, material: Material) -> Vec<u8> {
        self.0.extend(material.lexicons.iter().map(|lexicon| lexicon.as_bytes().to_vec()));
        self.bytes()
    }

    fn bytes(&self) -> Vec<u8> {
        [TAGGER_OF_VERSION_3, &List::write(&self.0)].concat()
    }
}

pub fn small_integers(weights: impl Iterator<Item = f32>) -> Vec<u8> {
    weights.flat_map(|weight| (weight.round() as i16).to_le_bytes()).collect()
}
