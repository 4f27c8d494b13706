//! The costs that a trained model gives, which are its scores with the sign turned.
//!
//! The rows of a token's four neighbours are added up once, and each reading takes the weights of its tag's components
//! from that sum.

use prefetch_index::prefetch_index;

use super::viterbi::{Candidate, Costs};
use crate::model::learned::features::{self, NEIGHBOURS, OF_EDGE, Outline};
use crate::model::learned::hash::Hash;
use crate::model::learned::inventory::{COMPONENTS, EDGE};
use crate::model::learned::tagger::Tagger;
use crate::model::learned::weights::add_row;
use crate::text::cohort::Cohort;
use crate::text::words::{RowId, WordTable};

const REMEMBERED_SUMS: usize = 1 << 13;
const TOKENS_AHEAD: usize = 16;

/// What one word adds to each component of a neighbour's tag. Each is an `i8`.
type Sum = [u8; COMPONENTS];

pub struct TrainedWeights<'m> {
    tagger: Tagger<'m>,
    /// For each side, that of what lies outside a sentence.
    edge_sums: [Sum; NEIGHBOURS.len()],
    /// Those of recent words, each in the slot that the hash of its context and side gives, and those hashes. New words
    /// with one ending mostly share a context, but not a row.
    sums: Vec<u8>,
    summed: Vec<Hash>,
    /// The rows of the cohorts before this one have been asked for from memory.
    expected: usize,
}

/// `context` has the numbers of a word's rows.
fn sum_of(tagger: &Tagger, context: &[[u8; 4]], side: usize) -> Sum {
    let mut sum = [0; COMPONENTS];
    for row in context.iter().filter_map(|&number| tagger.weights.context.rows.get(u32::from_le_bytes(number) as usize))
    {
        add_row(&mut sum, &row.as_chunks().0[side]);
    }
    sum.map(|weight| weight.clamp(i8::MIN.into(), i8::MAX.into()) as u8)
}

/// The token at `index` with the two on each side of it, as far as its sentence has any.
#[inline]
fn neighbourhood(cohorts: &[Cohort], index: usize) -> [Option<RowId>; 5] {
    let earlier = |later: usize| later.checked_sub(1).filter(|&at| !cohorts[at].ends_sentence());
    let later =
        |earlier: usize| Some(earlier + 1).filter(|&at| at < cohorts.len() && !cohorts[earlier].ends_sentence());
    let places =
        [earlier(index).and_then(earlier), earlier(index), Some(index), later(index), later(index).and_then(later)];
    places.map(|place| place.map(|at| cohorts[at].row))
}

impl<'m> TrainedWeights<'m> {
    pub fn new(tagger: Tagger<'m>) -> Self {
        let of_edge = tagger.weights.context.number_of(OF_EDGE).map(u32::to_le_bytes);
        TrainedWeights {
            tagger,
            edge_sums: std::array::from_fn(|side| sum_of(&tagger, of_edge.as_slice(), side)),
            sums: vec![0; REMEMBERED_SUMS * COMPONENTS],
            summed: vec![Hash::default(); REMEMBERED_SUMS],
            expected: 0,
        }
    }

    /// Lets the waits for the rows of the next tokens overlap.
    #[inline]
    fn expect_rows(&mut self, table: &WordTable, cohorts: &[Cohort], index: usize) {
        let is_still_ahead = (index..=index + 2 * TOKENS_AHEAD).contains(&self.expected);
        let start = if is_still_ahead { self.expected } else { index };
        self.expected = start.max(index + TOKENS_AHEAD);
        for cohort in cohorts.iter().take(self.expected).skip(start) {
            let row = table.row(cohort.row);
            prefetch_index(&row.context[..], 0);
            prefetch_index(&row.readings[..], 0);
        }
    }

    #[inline]
    fn sum(&mut self, table: &WordTable, neighbour: Option<RowId>, side: usize) -> &Sum {
        let Some(row) = neighbour else { return &self.edge_sums[side] };
        let context = table.row(row).context.get(2..).unwrap_or_default();
        let key = context.iter().fold(Hash::of_kind(side as u8), |key, &number| key.with(u32::from_le_bytes(number)));
        let slot = key.0 as usize % REMEMBERED_SUMS;
        let sum = &mut self.sums.as_chunks_mut().0[slot];
        if self.summed[slot] != key {
            self.summed[slot] = key;
            *sum = sum_of(&self.tagger, context, side);
        }
        sum
    }
}

impl Costs for TrainedWeights<'_> {
    fn edge(&self) -> Candidate {
        Candidate::edge(EDGE, EDGE)
    }

    /// No neighbour's tag makes up for more.
    fn beam(&self) -> Option<f32> {
        Some((self.tagger.weights.unit * 3 / 2) as f32)
    }

    fn add_candidates(&mut self, table: &WordTable, cohorts: &[Cohort], index: usize, candidates: &mut Vec<Candidate>) {
        self.expect_rows(table, cohorts, index);
        let near = neighbourhood(cohorts, index);
        let joint = features::joint(near.map(|row| match row.map(|row| &*table.row(row).context) {
            Some(&[word, class, ..]) => Outline { word: u32::from_le_bytes(word), class: u32::from_le_bytes(class) },
            _ => Outline::default(),
        }));
        let hashed = self.tagger.weights.hashed;
        joint.into_iter().for_each(|feature| hashed.expect(feature));
        let mut weights = [0; COMPONENTS];
        for (side, offset) in NEIGHBOURS.into_iter().enumerate() {
            add_row(&mut weights, self.sum(table, near[(2 + offset) as usize], side));
        }
        for (place, reading) in table.row(cohorts[index].row).readings.iter().enumerate() {
            let tag = self.tagger.inventory.tag(reading.as_left);
            let by_rows = tag.weigh(&weights) + i32::from(weights[usize::from(reading.case_component) % COMPONENTS]);
            let by_pairs: i32 = joint.iter().map(|&feature| hashed.get(feature.beside(tag.class()))).sum();
            candidates.push(Candidate::new(reading, place, (i32::from(reading.cost) - by_rows - by_pairs) as f32));
        }
    }

    fn of_pair(&self, _: &WordTable, first: u32, second: u32) -> f32 {
        -self.tagger.weights.of_tags(first, second, &self.tagger.inventory) as f32
    }
}
