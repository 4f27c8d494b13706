//! Learns the weights of the chooser, as a structured support vector machine.
//!
//! For each sentence it finds the path that scores best once each mistake is given a head start, and moves the weights
//! from that path to the right one. Features are left out at random, so that none is relied on alone.

use std::ops::Range;

use super::corpus::Corpus;
use super::examples::{Examples, Fold, Reading, Word};
use super::learner::Learner;
use crate::model::learned::features::{self, NEIGHBOURS};
use crate::model::learned::inventory::{COMPONENTS, EDGE, Inventory, NO_COMPONENT};

use crate::model::learned::hash::Hash;
use crate::model::learned::weights::{CONTEXT_ROW, place_of};

pub const PASSES: usize = 12;
const RATE: f32 = 0.035;
/// The shares of the rows and of the hashed features that count at each step.
pub const KEPT_ROWS: f32 = 0.65;
pub const KEPT_FEATURES: f32 = 0.875;
/// So many paths are followed, as long as they are no further behind the best.
const BEAM: usize = 4;
const BEAM_REACH: f32 = 3.0;

/// The margins by which the right reading is to beat one with each mistake. They add up.
const WRONG_LEMMA: f32 = 1.0;
const WRONG_CLASS: f32 = 0.7;
const WRONG_TAG: f32 = 0.3;
const WRONG_FEATURE: f32 = 0.15;

/// Where each kind of weight lies among them all. The hashed ones are first.
pub struct Layout {
    pub pair_rows: Range<usize>,
    pub own_rows: Range<usize>,
    pub context_rows: Range<usize>,
}

impl Layout {
    pub fn of(examples: &Examples) -> Layout {
        let pair_rows = examples.hashed_count..examples.hashed_count + COMPONENTS * COMPONENTS;
        let own_rows = pair_rows.end..pair_rows.end + COMPONENTS * examples.own_rows.len();
        let context_rows = own_rows.end..own_rows.end + CONTEXT_ROW * examples.context_rows.len();
        Layout { pair_rows, own_rows, context_rows }
    }
}

#[derive(Clone, Copy)]
struct Cell {
    score: f32,
    previous: u32,
    tag: u32,
    choice: u32,
}

/// A token of the current sentence.
struct Token<'a> {
    word: &'a Word,
    /// In `Chooser::rows`, those that have not been left out.
    rows: Range<usize>,
    /// Which features of its readings count, by the bit of their place modulo 64.
    kept_features: u64,
    joint: [Hash; features::JOINT],
    /// The best of its readings that are as near to right as any, and the one on the best path.
    right: usize,
    chosen: usize,
}

struct Chooser<'a> {
    corpus: &'a Corpus<'a>,
    inventory: Inventory<'a>,
    layout: Layout,
    learner: Learner,
    random: fastrand::Rng,
    /// Where each row of the current sentence begins among the weights.
    rows: Vec<usize>,
    trellis: Vec<Cell>,
}

/// `advance` is called after each pass.
pub fn learn(
    corpus: &Corpus,
    inventory: Inventory,
    examples: &Examples,
    seed: u64,
    advance: &(dyn Fn() + Sync),
) -> Vec<f32> {
    let layout = Layout::of(examples);
    let learner = Learner::new(layout.context_rows.end, RATE);
    let random = fastrand::Rng::with_seed(seed);
    let mut chooser = Chooser { corpus, inventory, layout, learner, random, rows: Vec::new(), trellis: Vec::new() };
    let mut order: Vec<_> =
        examples.folds.iter().flat_map(|fold| fold.sentences.iter().map(move |sentence| (fold, sentence))).collect();
    for _ in 0..PASSES {
        chooser.random.shuffle(&mut order);
        for &(fold, sentence) in &order {
            let tokens = chooser.decode(fold, sentence);
            chooser.update(fold, &tokens);
        }
        advance();
    }
    chooser.learner.averaged()
}

impl Chooser<'_> {
    fn decode<'f>(&mut self, fold: &'f Fold, sentence: &[(u32, u32)]) -> Vec<Token<'f>> {
        self.rows.clear();
        self.trellis.clear();
        self.trellis.push(Cell { score: 0.0, previous: 0, tag: EDGE, choice: 0 });
        let mut column = 0..1;
        let mut tokens = Vec::with_capacity(sentence.len());
        let mut cells = Vec::new();
        for (index, &(_, entry)) in sentence.iter().enumerate() {
            let mut token = self.token(fold, sentence, index);
            let weights = self.sum_of(&self.rows[token.rows.clone()]);
            let mut best_right = (f32::INFINITY, f32::INFINITY);
            cells.clear();
            for (choice, reading) in token.word.readings.iter().enumerate() {
                let by_rows: f32 = self.components(reading).map(|component| weights[component]).sum();
                let by_features: f32 =
                    self.kept_features(fold, reading, &token).map(|place| self.learner.weights[place]).sum();
                let loss = self.loss(reading, entry);
                if (loss, -by_rows - by_features) < best_right {
                    best_right = (loss, -by_rows - by_features);
                    token.right = choice;
                }
                cells.push(Cell {
                    score: by_rows + by_features + loss,
                    previous: 0,
                    tag: reading.tag,
                    choice: choice as u32,
                });
            }
            // Only the readings that may win by themselves are tried with their neighbours.
            cells.sort_by(|a, b| b.score.total_cmp(&a.score));
            cells.truncate(2 * BEAM);
            column = self.add_column(&mut cells, column);
            tokens.push(token);
        }
        let end = self.add_column(&mut [Cell { score: 0.0, previous: 0, tag: EDGE, choice: 0 }], column);
        let mut cell = self.trellis[end.start];
        for token in tokens.iter_mut().rev() {
            cell = self.trellis[cell.previous as usize];
            token.chosen = cell.choice as usize;
        }
        tokens
    }

    fn token<'f>(&mut self, fold: &'f Fold, sentence: &[(u32, u32)], index: usize) -> Token<'f> {
        let word_at = |index: usize| sentence.get(index).map(|&(word, _)| &fold.words[word as usize]);
        let word = &fold.words[sentence[index].0 as usize];
        let start = self.rows.len();
        if word.readings.len() > 1 {
            let mut add = |place: usize| self.rows.extend((self.random.f32() < KEPT_ROWS).then_some(place));
            word.own_rows.iter().for_each(|&row| add(self.layout.own_rows.start + row as usize * COMPONENTS));
            for (side, offset) in NEIGHBOURS.into_iter().enumerate() {
                let rows = index
                    .checked_add_signed(offset)
                    .and_then(word_at)
                    .map_or(&[0][..], |neighbour| &neighbour.context_rows);
                rows.iter().for_each(|&row| {
                    add(self.layout.context_rows.start + row as usize * CONTEXT_ROW + side * COMPONENTS)
                });
            }
        }
        // Seven bits in eight are set, which is `KEPT_FEATURES`.
        let kept_features = self.random.u64(..) | self.random.u64(..) | self.random.u64(..);
        let outline_at =
            |place: usize| word_at((index + place).wrapping_sub(2)).map(|word| word.outline).unwrap_or_default();
        let joint = features::joint(std::array::from_fn(outline_at));
        Token { word, rows: start..self.rows.len(), kept_features, joint, right: 0, chosen: 0 }
    }

    fn sum_of(&self, rows: &[usize]) -> [f32; COMPONENTS] {
        let mut sum = [0.0; COMPONENTS];
        for &start in rows {
            for (total, weight) in sum.iter_mut().zip(&self.learner.weights[start..start + COMPONENTS]) {
                *total += weight;
            }
        }
        sum
    }

    /// The places of a reading's hashed weights.
    fn kept_features(&self, fold: &Fold, reading: &Reading, token: &Token) -> impl Iterator<Item = usize> {
        let own = fold.features[reading.features.start as usize..reading.features.end as usize].iter();
        let class = self.inventory.tag(reading.tag).class();
        let place = move |&joint: &Hash| place_of(joint.beside(class), self.layout.pair_rows.start);
        let is_kept = |bit: usize| token.kept_features >> (bit % 64) & 1 == 1;
        let joint = token.joint.iter().enumerate().filter(move |&(bit, _)| is_kept(bit));
        own.map(|&place| place as usize)
            .filter(move |&place| is_kept(place))
            .chain(joint.map(move |(_, joint)| place(joint)))
    }

    fn components(&self, reading: &Reading) -> impl Iterator<Item = usize> + use<'_> {
        let case = (reading.case_component != NO_COMPONENT).then_some(usize::from(reading.case_component));
        self.inventory.tag(reading.tag).components().chain(case)
    }

    fn loss(&self, reading: &Reading, entry: u32) -> f32 {
        let right = &self.corpus.entries[entry as usize];
        let mut loss = if reading.lemma == right.lemma_hash { 0.0 } else { WRONG_LEMMA };
        if reading.tag != right.tag {
            let (tag, right_tag) = (self.inventory.tag(reading.tag), self.inventory.tag(right.tag));
            let wrong_features = tag.by_name.iter().zip(right_tag.by_name).filter(|(a, b)| a != b).count();
            loss += WRONG_TAG + WRONG_FEATURE * wrong_features.min(4) as f32;
            loss += if tag.class() == right_tag.class() { 0.0 } else { WRONG_CLASS };
        }
        loss
    }

    /// Links each of `cells` to the best of the last column, and keeps the best of them. Returns where those are.
    fn add_column(&mut self, cells: &mut [Cell], last: Range<usize>) -> Range<usize> {
        let mut best = vec![f32::NEG_INFINITY; cells.len()];
        for previous in last.clone() {
            let before = self.trellis[previous];
            for (cell, best) in cells.iter_mut().zip(&mut best) {
                let mut score = before.score;
                self.each_of_tags(before.tag, cell.tag, |place| score += self.learner.weights[place]);
                if score > *best {
                    (*best, cell.previous) = (score, previous as u32);
                }
            }
        }
        cells.iter_mut().zip(best).for_each(|(cell, before)| cell.score += before);
        cells.sort_by(|a, b| b.score.total_cmp(&a.score));
        let top = cells[0].score;
        self.trellis.extend(cells.iter().take(BEAM).take_while(|cell| cell.score > top - BEAM_REACH));
        last.end..self.trellis.len()
    }

    /// Calls `visit` with the place of each weight for two tags in a row.
    #[inline]
    fn each_of_tags(&self, first: u32, second: u32, mut visit: impl FnMut(usize)) {
        features::of_tags(first, second, &self.inventory, |feature| {
            visit(place_of(feature, self.layout.pair_rows.start))
        });
        for row in self.inventory.tag(first).components() {
            let start = self.layout.pair_rows.start + row * COMPONENTS;
            self.inventory.tag(second).components().for_each(|component| visit(start + component));
        }
    }

    fn update(&mut self, fold: &Fold, tokens: &[Token]) {
        let mut places = Vec::new();
        for (direction, choice_of) in [(1, (|token| token.right) as fn(&Token) -> usize), (-1, |token| token.chosen)] {
            let is_wrong = |index: usize| tokens.get(index).is_some_and(|token| token.right != token.chosen);
            let tag_at =
                |index: usize| tokens.get(index).map_or(EDGE, |token| token.word.readings[choice_of(token)].tag);
            for index in 0..=tokens.len() {
                if is_wrong(index) || is_wrong(index.wrapping_sub(1)) {
                    self.each_of_tags(tag_at(index.wrapping_sub(1)), tag_at(index), |place| places.push(place));
                }
                if let Some(token) = tokens.get(index).filter(|_| is_wrong(index)) {
                    self.add_own_places(fold, token, choice_of(token), &mut places);
                }
            }
            places.drain(..).for_each(|place| self.learner.push(place, direction));
        }
        self.learner.end_step();
    }

    /// The components that the right reading and the chosen one share are left out, since they would cancel.
    fn add_own_places(&self, fold: &Fold, token: &Token, choice: usize, places: &mut Vec<usize>) {
        let reading = &token.word.readings[choice];
        let other = &token.word.readings[token.right + token.chosen - choice];
        places.extend(self.kept_features(fold, reading, token));
        for component in
            self.components(reading).filter(|&own| self.components(other).all(|component| component != own))
        {
            places.extend(self.rows[token.rows.clone()].iter().map(|start| start + component));
        }
    }
}
