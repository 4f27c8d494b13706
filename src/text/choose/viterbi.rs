//! Chooses the sequence of readings with the least sum of their own costs and those of each pair (Viterbi 1967).
//!
//! Nothing reaches past a token with one candidate. So only the stretches between such tokens are settled, and only
//! those with a token that is open for the goal. The time is linear in the text, and quadratic in a token's candidates.

use std::ops::Range;

use super::chooser::{Chooser, Goal};
use crate::support::selection::Selection;
use crate::text::cohort::Cohort;
use crate::text::words::{StoredReading, WordTable};

const REMEMBERED_PAIRS: usize = 1 << 15;
/// The rows round so many open tokens are fetched together, so that their waits for memory overlap.
const FETCHED_AT_ONCE: usize = 32;

/// A reading that may be chosen.
#[derive(Clone, Copy, Default)]
pub struct Candidate {
    /// At first its own, and then the least up to here.
    pub cost: f32,
    pub as_left: u32,
    pub as_right: u32,
    /// Its place in its row.
    pub reading: u16,
    /// The candidate of the token before that gives the least cost.
    previous: u32,
}

impl Candidate {
    #[inline(always)]
    pub fn new(reading: &StoredReading, place: usize, cost: f32) -> Candidate {
        Candidate { cost, as_left: reading.as_left, as_right: reading.as_right, reading: place as u16, previous: 0 }
    }

    /// What lies before and after a sentence.
    pub fn edge(as_left: u32, as_right: u32) -> Candidate {
        Candidate { as_left, as_right, ..Candidate::default() }
    }
}

/// Where the costs come from.
pub trait Costs: Send + Sync {
    fn edge(&self) -> Candidate;

    /// A candidate that costs so much more than the best of its token is dropped. `None` keeps all.
    fn beam(&self) -> Option<f32>;

    /// Adds one for each reading of the cohort at `index`, which has several.
    fn add_candidates(&mut self, table: &WordTable, cohorts: &[Cohort], index: usize, candidates: &mut Vec<Candidate>);

    /// Of two readings in a row. It is remembered, so it may be slow.
    fn of_pair(&self, table: &WordTable, as_left: u32, as_right: u32) -> f32;
}

pub struct Viterbi<C> {
    trellis: Trellis<C>,
    open: Selection,
}

struct Trellis<C> {
    costs: C,
    /// Recent pairs, each in the slot that its hash gives: one more than its left side, its right side, and its cost.
    pairs: Vec<[u32; 3]>,
    candidates: Vec<Candidate>,
    /// Those of each token of the current stretch.
    columns: Vec<Range<usize>>,
    /// The last token that was found to have one candidate, which the next stretch may begin after.
    last_fixed: Option<(usize, Candidate)>,
}

impl<C: Costs> Viterbi<C> {
    pub fn new(costs: C) -> Self {
        let (candidates, columns, open) = Default::default();
        Viterbi {
            trellis: Trellis { costs, pairs: vec![[0; 3]; REMEMBERED_PAIRS], candidates, columns, last_fixed: None },
            open,
        }
    }
}

impl<C: Costs> Chooser for Viterbi<C> {
    fn choose(&mut self, table: &WordTable, cohorts: &mut [Cohort], goal: Goal) {
        let is_open = |cohort: &Cohort| match goal {
            Goal::Lemmas => cohort.row.has_several_lemmas(),
            Goal::Tags => cohort.row.has_several_readings(),
        };
        self.trellis.last_fixed = None;
        let mut settled = 0;
        for group in self.open.list(cohorts, is_open).chunks(FETCHED_AT_ONCE) {
            let indexes = || group.iter().map(|&index| index as usize);
            for index in indexes() {
                let near = [index.saturating_sub(1), index, index + 1, index + 2];
                near.iter().for_each(|&at| table.row(cohorts[at.min(cohorts.len() - 1)].row).expect());
            }
            for index in indexes() {
                if index >= settled {
                    settled = self.trellis.settle_round(table, cohorts, index, goal);
                }
            }
        }
    }
}

impl<C: Costs> Trellis<C> {
    /// Settles the stretch that holds the token at `index`, and returns where it ends.
    fn settle_round(&mut self, table: &WordTable, cohorts: &mut [Cohort], index: usize, goal: Goal) -> usize {
        self.candidates.clear();
        self.columns.clear();
        let own = self.add_column(table, cohorts, index);
        let readings = &table.row(cohorts[index].row).readings;
        let lemma = |candidate: &Candidate| readings[usize::from(candidate.reading)].lemma;
        let first = &self.candidates[0];
        if own.len() == 1 || (goal == Goal::Lemmas && self.candidates.iter().all(|other| lemma(other) == lemma(first)))
        {
            cohorts[index].choice = first.reading;
            return index + 1;
        }

        let mut start = index;
        let mut before = self.costs.edge();
        while start > 0 && !cohorts[start - 1].ends_sentence() {
            let column = self.add_column(table, cohorts, start - 1);
            if column.len() == 1 {
                before = self.candidates[column.start];
                break;
            }
            self.columns.push(column);
            start -= 1;
        }
        self.columns.reverse();
        self.columns.push(own);

        let mut end = index + 1;
        let mut after = None;
        while end < cohorts.len() && !cohorts[end - 1].ends_sentence() {
            let column = self.add_column(table, cohorts, end);
            if column.len() == 1 {
                after = Some(self.candidates[column.start]);
                cohorts[end].choice = self.candidates[column.start].reading;
                break;
            }
            self.columns.push(column);
            end += 1;
        }
        self.choose_between(table, before, after.unwrap_or(self.costs.edge()), &mut cohorts[start..end]);
        end + usize::from(after.is_some())
    }

    /// Adds the candidates of a token, and returns their places.
    #[inline(always)]
    fn add_column(&mut self, table: &WordTable, cohorts: &[Cohort], index: usize) -> Range<usize> {
        let start = self.candidates.len();
        if !cohorts[index].row.has_several_readings() {
            self.candidates.push(Candidate::new(&table.row(cohorts[index].row).readings[0], 0, 0.0));
        } else if let Some((_, only)) = self.last_fixed.filter(|&(known, _)| known == index) {
            self.candidates.push(only);
        } else {
            self.costs.add_candidates(table, cohorts, index, &mut self.candidates);
            let end = self.drop_hopeless(start..self.candidates.len());
            self.candidates.truncate(end);
            if end == start + 1 {
                self.last_fixed = Some((index, self.candidates[start]));
            }
        }
        start..self.candidates.len()
    }

    /// Moves those that may still win to the start of the column, and returns where they end.
    #[inline(always)]
    fn drop_hopeless(&mut self, column: Range<usize>) -> usize {
        let Some(beam) = self.costs.beam() else { return column.end };
        let candidates = &mut self.candidates[column.clone()];
        let most = candidates.iter().map(|candidate| candidate.cost).fold(f32::INFINITY, f32::min) + beam;
        let mut kept = 0;
        for place in 0..candidates.len() {
            let candidate = candidates[place];
            candidates[kept] = candidate;
            kept += usize::from(candidate.cost <= most);
        }
        column.start + kept.max(1)
    }

    fn choose_between(&mut self, table: &WordTable, before: Candidate, after: Candidate, stretch: &mut [Cohort]) {
        let mut last = self.candidates.len()..self.candidates.len() + 1;
        self.candidates.push(Candidate { cost: 0.0, ..before });
        for number in 0..self.columns.len() {
            let column = self.columns[number].clone();
            for place in column.clone() {
                let (cost, previous) = self.cheapest_way(table, last.clone(), self.candidates[place].as_right);
                self.candidates[place].cost += cost;
                self.candidates[place].previous = previous;
            }
            last = column.start..self.drop_hopeless(column);
        }
        let (_, mut best) = self.cheapest_way(table, last, after.as_right);
        for cohort in stretch.iter_mut().rev() {
            let candidate = &self.candidates[best as usize];
            cohort.choice = candidate.reading;
            best = candidate.previous;
        }
    }

    /// The least cost of going on from a column, and the first candidate that gives it.
    #[inline(always)]
    fn cheapest_way(&mut self, table: &WordTable, column: Range<usize>, as_right: u32) -> (f32, u32) {
        let mut least = f32::INFINITY;
        let mut first = column.start as u32;
        let pairs = &mut self.pairs[..REMEMBERED_PAIRS];
        for (candidate, place) in self.candidates[column].iter().zip(first..) {
            let pair =
                &mut pairs[as_right.wrapping_mul(181).wrapping_add(candidate.as_left) as usize % REMEMBERED_PAIRS];
            if (pair[0], pair[1]) != (candidate.as_left.wrapping_add(1), as_right) {
                let cost = self.costs.of_pair(table, candidate.as_left, as_right);
                *pair = [candidate.as_left.wrapping_add(1), as_right, cost.to_bits()];
            }
            let cost = candidate.cost + f32::from_bits(pair[2]);
            first = std::hint::select_unpredictable(cost < least, place, first);
            least = if cost < least { cost } else { least };
        }
        (least, first)
    }
}
