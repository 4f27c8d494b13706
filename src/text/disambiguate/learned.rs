//! Chooses the sequence of readings that a trained model scores highest (Viterbi 1967).
//!
//! A token with one reading is not scored at all. For the others, the rows of the four neighbours are added up once, and
//! each reading takes the weights of its tag's components from that sum.

use super::disambiguator::{Disambiguator, Goal};
use crate::model::learned::features::{self, NEIGHBOURS, OF_EDGE, Outline};
use crate::model::learned::inventory::{COMPONENTS, EDGE};

use crate::model::learned::tagger::Tagger;
use crate::model::learned::weights::{CONTEXT_ROW, add_row};
use crate::text::readings::{Lemmas, ReadingStore, Readings};
use crate::text::tokenize::Occurrence;

const REMEMBERED_PAIRS: usize = 1 << 15;
const NOT_SUMMED: u32 = 0;

type Token = Occurrence<Readings>;

pub struct LearnedChooser<'m> {
    tagger: Tagger<'m>,
    /// The sum of each context's rows. The first is that of the edge of a sentence.
    sums: Vec<[u8; CONTEXT_ROW]>,
    /// By context, its place in `sums`.
    places: Vec<u32>,
    /// The scores of recent pairs of tags, each in the slot that its hash gives.
    pairs: Vec<(u32, u32, i32)>,
    trellis: Vec<Cell>,
}

#[derive(Clone, Copy)]
struct Cell {
    /// The best up to here, and the cell of the previous token that gives it.
    score: i32,
    previous: u32,
    tag: u32,
    choice: u8,
}

impl Disambiguator for LearnedChooser<'_> {
    fn choose(&mut self, store: &ReadingStore, tokens: &mut [Token], goal: Goal) {
        self.places.resize(store.contexts.len() as usize, NOT_SUMMED);
        for sentence in tokens.split_inclusive_mut(|token| token.ends_sentence) {
            let mut start = 0;
            while start < sentence.len() {
                let length = sentence[start..].iter().take_while(|token| token.note.count > 1).count();
                let is_open = |token: &Token| goal == Goal::Tags || token.note.lemmas == Lemmas::Several;
                if sentence[start..start + length].iter().any(is_open) {
                    self.settle(store, sentence, start..start + length);
                }
                start += length + 1;
            }
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.sums[..]) + size_of_val(&self.places[..])
    }
}

impl<'m> LearnedChooser<'m> {
    pub fn new(tagger: Tagger<'m>) -> Self {
        let of_edge = tagger.weights.context.number_of(OF_EDGE).map(u32::to_le_bytes);
        let mut chooser = LearnedChooser {
            tagger,
            sums: Vec::new(),
            places: Vec::new(),
            pairs: vec![(0, 0, 0); REMEMBERED_PAIRS],
            trellis: Vec::new(),
        };
        chooser.add_sum(of_edge.as_slice());
        chooser
    }

    fn add_sum(&mut self, rows: &[[u8; 4]]) {
        rows.iter().for_each(|&number| self.tagger.weights.context.expect(u32::from_le_bytes(number)));
        let mut sum = [0; CONTEXT_ROW];
        for &number in rows {
            self.tagger.weights.context.add_to(&mut sum, u32::from_le_bytes(number));
        }
        let mut narrow = [0; CONTEXT_ROW];
        for (byte, weight) in narrow.iter_mut().zip(sum) {
            *byte = weight.max(i8::MIN.into()).min(i8::MAX.into()) as u8;
        }
        self.sums.push(narrow);
    }

    /// The weight of each component for the token at `index`.
    #[inline]
    fn weights_by_neighbours(&mut self, store: &ReadingStore, sentence: &[Token], index: usize) -> [i16; COMPONENTS] {
        let mut total = [0; COMPONENTS];
        for (side, offset) in NEIGHBOURS.into_iter().enumerate() {
            let neighbour = index.checked_add_signed(offset).and_then(|at| sentence.get(at));
            let place = neighbour.map_or(0, |token| {
                let context = store.scored[token.note.chosen().index()].context;
                if self.places[context as usize] == NOT_SUMMED {
                    self.places[context as usize] = self.sums.len() as u32;
                    self.add_sum(store.contexts.get(context).get(2..).unwrap_or_default());
                }
                self.places[context as usize]
            });
            add_row(&mut total, &self.sums[place as usize].as_chunks().0[side]);
        }
        total
    }

    /// Two edges never meet, so an unused slot matches no pair.
    #[inline]
    fn of_tags(&mut self, first: u32, second: u32) -> i32 {
        let slot = &mut self.pairs[first.wrapping_mul(181).wrapping_add(second) as usize % REMEMBERED_PAIRS];
        if (slot.0, slot.1) != (first, second) {
            *slot = (first, second, self.tagger.weights.of_tags(first, second, &self.tagger.inventory));
        }
        slot.2
    }

    /// The best score of going on to `tag` from the cells of the last token, and the cell that gives it.
    #[inline]
    fn best_way_to(&mut self, tag: u32, column: std::ops::Range<usize>) -> (i32, u32) {
        let mut best = (i32::MIN, 0);
        for index in column {
            let cell = self.trellis[index];
            let score = cell.score.wrapping_add(self.of_tags(cell.tag, tag));
            if score > best.0 {
                best = (score, index as u32);
            }
        }
        best
    }

    /// Of the cells from `start` on, those too far behind the best for a neighbour's tag to make up for it.
    #[inline]
    fn drop_hopeless(&mut self, start: usize) {
        let best = self.trellis[start..].iter().map(|cell| cell.score).max().unwrap_or(0);
        let least = best.saturating_sub(self.tagger.weights.unit * 3 / 2);
        let mut kept = start;
        for place in start..self.trellis.len() {
            self.trellis[kept] = self.trellis[place];
            kept += usize::from(self.trellis[place].score >= least);
        }
        self.trellis.truncate(kept);
    }

    /// The tokens on each side of `stretch` have one reading.
    fn settle(&mut self, store: &ReadingStore, sentence: &mut [Token], stretch: std::ops::Range<usize>) {
        let tag_at =
            |index: usize| sentence.get(index).map_or(EDGE, |token| store.scored[token.note.chosen().index()].tag);
        let after = tag_at(stretch.end);
        self.trellis.clear();
        self.trellis.push(Cell { score: 0, previous: 0, tag: tag_at(stretch.start.wrapping_sub(1)), choice: 0 });
        let mut column = 0..1;
        for index in stretch.clone() {
            let weights = self.weights_by_neighbours(store, sentence, index);
            let joint = features::joint(std::array::from_fn(|place| {
                outline_of(store, sentence.get((index + place).wrapping_sub(2)))
            }));
            let hashed = self.tagger.weights.hashed;
            for (reading, choice) in sentence[index].note.all().zip(0..) {
                let reading = store.scored[reading.index()];
                let tag = self.tagger.inventory.tag(reading.tag);
                let components = tag.components().chain([usize::from(reading.case_component) % COMPONENTS]);
                let by_rows: i32 = components.map(|component| i32::from(weights[component])).sum();
                let by_pairs: i32 = joint.iter().map(|&feature| hashed.get(feature.beside(tag.class()))).sum();
                let score = by_rows + by_pairs - i32::from(reading.cost);
                self.trellis.push(Cell { score, previous: 0, tag: reading.tag, choice });
            }
            self.drop_hopeless(column.end);
            for place in column.end..self.trellis.len() {
                let (before, previous) = self.best_way_to(self.trellis[place].tag, column.clone());
                let cell = &mut self.trellis[place];
                cell.score = cell.score.wrapping_add(before);
                cell.previous = previous;
            }
            self.drop_hopeless(column.end);
            column = column.end..self.trellis.len();
        }
        let (_, mut best) = self.best_way_to(after, column);
        for token in sentence[stretch].iter_mut().rev() {
            let cell = self.trellis[best as usize];
            token.note.choice = cell.choice.min(token.note.count - 1);
            best = cell.previous;
        }
    }
}

#[inline]
fn outline_of(store: &ReadingStore, token: Option<&Token>) -> Outline {
    match token.map(|token| store.contexts.get(store.scored[token.note.chosen().index()].context)) {
        Some(&[word, class, ..]) => Outline { word: u32::from_le_bytes(word), class: u32::from_le_bytes(class) },
        _ => Outline::default(),
    }
}
