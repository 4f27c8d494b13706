//! Chooses a reading for each token: the sequence with the least sum of weights and context costs (Viterbi 1967).
//!
//! Readings that no rule tells apart form a category, and the cost of two categories in a row is worked out once.

use std::sync::Arc;

use hashbrown::HashMap;

use super::rules::{Facts, Shape, TextRules};
use super::tokens::Piece;
use super::vocabulary::{Vocabulary, folded};

pub type Category = u32;

const EDGE: Category = 0;

/// The number of the tags, those of the form and the lemma if a rule names them, and the shape.
type Key = (u32, u32, u32, Shape);

struct Traits {
    cost: f32,
    /// A bit for each pair rule whose first pattern matches, and for each whose second does.
    as_left: Vec<u64>,
    as_right: Vec<u64>,
    retags: Vec<usize>,
    may_join: bool,
}

pub struct Categories {
    rules: Arc<TextRules>,
    /// Sorted, with the empty name first.
    names: Vec<String>,
    name_numbers: HashMap<String, u32>,
    numbers: HashMap<Key, Category>,
    traits: Vec<Traits>,
    /// By the left category and then the right one; NaN until it is worked out.
    pair_costs: Vec<Vec<f32>>,
    pair_cells: usize,
}

impl Categories {
    pub fn new(rules: Arc<TextRules>) -> Categories {
        let names: Vec<String> = [String::new()].into_iter().chain(rules.named.iter().cloned()).collect();
        let name_numbers = names.iter().cloned().zip(0..).skip(1).collect();
        let (numbers, traits, pair_costs) = Default::default();
        let mut categories = Categories { rules, names, name_numbers, numbers, traits, pair_costs, pair_cells: 0 };
        categories.of((u32::MAX, 0, 0, Shape::Edge), "");
        categories
    }

    pub fn bytes(&self) -> usize {
        4 * self.pair_cells + 200 * self.traits.len()
    }

    /// 0 unless a rule names this word.
    pub fn name(&self, word: &str) -> u32 {
        if self.name_numbers.is_empty() { 0 } else { self.name_numbers.get(&*folded(word)).copied().unwrap_or(0) }
    }

    pub fn of(&mut self, key: Key, tags: &str) -> Category {
        *self.numbers.entry(key).or_insert_with(|| {
            let (class, features) = tags.split_once('\t').unwrap_or_default();
            let facts = Facts {
                class,
                features,
                form: &self.names[key.1 as usize],
                lemma: &self.names[key.2 as usize],
                shape: key.3,
            };
            self.traits.push(traits(&self.rules, &facts));
            self.traits.len() as Category - 1
        })
    }

    pub fn own_cost(&self, category: Category) -> f32 {
        self.traits[category as usize].cost
    }

    pub fn retags(&self, category: Category) -> Vec<usize> {
        self.traits[category as usize].retags.clone()
    }

    pub fn may_join(&self, category: Category) -> bool {
        self.traits[category as usize].may_join
    }

    #[inline]
    fn pair_cost(&mut self, left: Category, right: Category) -> f32 {
        match self.pair_costs.get(left as usize).and_then(|row| row.get(right as usize)) {
            Some(&cost) if !cost.is_nan() => cost,
            _ => self.new_pair_cost(left as usize, right as usize),
        }
    }

    #[cold]
    fn new_pair_cost(&mut self, left: usize, right: usize) -> f32 {
        let (as_left, as_right) = (&self.traits[left].as_left, &self.traits[right].as_right);
        let applies = |rule: &usize| (as_left[rule / 64] & as_right[rule / 64]) >> (rule % 64) & 1 == 1;
        let cost = (0..self.rules.pair_costs.len()).filter(applies).map(|rule| self.rules.pair_costs[rule].2).sum();
        self.pair_costs.resize(self.traits.len(), Vec::new());
        let row = &mut self.pair_costs[left];
        self.pair_cells += self.traits.len() - row.len();
        row.resize(self.traits.len(), f32::NAN);
        row[right] = cost;
        cost
    }
}

fn traits(rules: &TextRules, facts: &Facts) -> Traits {
    let words = rules.pair_costs.len().div_ceil(64);
    let (mut as_left, mut as_right) = (vec![0; words], vec![0; words]);
    for (rule, (left, right, _)) in rules.pair_costs.iter().enumerate() {
        as_left[rule / 64] |= u64::from(left.matches(facts)) << (rule % 64);
        as_right[rule / 64] |= u64::from(right.matches(facts)) << (rule % 64);
    }
    Traits {
        cost: rules.costs.iter().filter(|(pattern, _)| pattern.matches(facts)).map(|rule| rule.1).sum(),
        retags: (0..rules.retags.len()).filter(|&index| rules.retags[index].pattern.matches(facts)).collect(),
        may_join: rules.join.as_ref().is_none_or(|pattern| pattern.matches(facts)),
        as_left,
        as_right,
    }
}

/// For each reading of each token in a stretch: the least cost up to it, and which of the previous token's gives it.
#[derive(Default)]
pub struct Chooser {
    cells: Vec<Cell>,
}

#[derive(Clone, Copy)]
struct Cell {
    cost: f32,
    category: Category,
    reading: u32,
    previous: usize,
}

impl Chooser {
    /// Sets the reading of each piece, all of which have been looked up. With `only_lemmas`, it spares the stretches in
    /// which the choice changes no lemma.
    pub fn choose(&mut self, vocabulary: &mut Vocabulary, pieces: &mut [Piece], only_lemmas: bool) {
        let (mut start, mut before, mut matters) = (0, None, false);
        for index in 0..pieces.len() {
            let piece = &mut pieces[index];
            let readings = vocabulary.readings_of(piece.word);
            piece.reading = readings.start as u32;
            matters |=
                if only_lemmas { vocabulary.words[piece.word as usize].has_several_lemmas } else { readings.len() > 1 };
            // Nothing reaches past a token with one reading, so the stretch up to it can be settled.
            let ends_sentence = piece.ends_sentence;
            if readings.len() == 1 || ends_sentence {
                if matters && !vocabulary.rules.pair_costs.is_empty() {
                    let before = before.map_or(EDGE, |reading: usize| vocabulary.readings[reading].category);
                    self.settle(vocabulary, &mut pieces[start..=index], before);
                }
                before = (!ends_sentence).then_some(readings.start);
                (start, matters) = (index + 1, false);
            }
        }
    }

    fn settle(&mut self, vocabulary: &mut Vocabulary, stretch: &mut [Piece], before: Category) {
        self.cells.clear();
        self.cells.push(Cell { cost: 0.0, category: before, reading: 0, previous: 0 });
        let mut column = 0..1;
        for piece in stretch.iter() {
            for number in vocabulary.readings_of(piece.word) {
                let reading = vocabulary.readings[number];
                let (cost, previous) = self.best(&mut vocabulary.categories, column.clone(), reading.category);
                self.cells.push(Cell {
                    cost: cost + reading.weight,
                    category: reading.category,
                    reading: number as u32,
                    previous,
                });
            }
            column = column.end..self.cells.len();
        }
        let mut cell = self.best(&mut vocabulary.categories, column, EDGE).1;
        for piece in stretch.iter_mut().rev() {
            (piece.reading, cell) = (self.cells[cell].reading, self.cells[cell].previous);
        }
    }

    #[inline]
    fn best(&self, categories: &mut Categories, column: std::ops::Range<usize>, next: Category) -> (f32, usize) {
        let mut best = (f32::INFINITY, column.start);
        for index in column {
            let cost = self.cells[index].cost + categories.pair_cost(self.cells[index].category, next);
            if cost < best.0 {
                best = (cost, index);
            }
        }
        best
    }
}
