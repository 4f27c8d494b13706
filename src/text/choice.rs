//! Chooses a reading for each token: the sequence with the least sum of weights and context costs (Viterbi 1967).
//!
//! Nothing reaches past a token with one reading, so the stretches between such tokens are settled one by one.

use super::categories::{Categories, EDGE, Sides};
use super::paradigms::Paradigms;
use super::spelling::Status;
use super::tokens::Piece;
use super::vocabulary::Vocabulary;
use crate::Error;
use crate::support::selection::Selection;

#[derive(Default)]
pub struct Chooser {
    open: Selection,
    trellis: Trellis,
}

#[derive(Default)]
struct Trellis {
    /// For each reading of each token in a stretch.
    cells: Vec<Cell>,
}

#[derive(Clone, Copy)]
struct Cell {
    /// The least up to here, and the cell of the previous token that gives it.
    cost: f32,
    previous: u32,
    as_left: u32,
    reading: u32,
}

/// Gives each piece its paradigm and its lightest reading.
pub fn look_up(vocabulary: &mut Vocabulary, pieces: &mut [Piece]) -> Result<(), Error> {
    for piece in pieces.iter_mut().filter(|piece| piece.paradigm.status == Status::NotLookedUp) {
        piece.paradigm = vocabulary.look_up(piece.word)?;
        piece.reading = piece.paradigm.first;
    }
    Ok(())
}

impl Chooser {
    /// Sets the reading of each piece. With `only_lemmas`, it spares the stretches in which the choice changes no lemma.
    pub fn choose(
        &mut self,
        vocabulary: &mut Vocabulary,
        pieces: &mut [Piece],
        only_lemmas: bool,
    ) -> Result<(), Error> {
        look_up(vocabulary, pieces)?;
        if vocabulary.rules.pair_costs.is_empty() {
            return Ok(());
        }

        let is_open =
            |piece: &Piece| if only_lemmas { piece.paradigm.has_several_lemmas } else { piece.paradigm.count > 1 };
        let open = self.open.of(pieces.iter().map(is_open));
        let mut settled = 0;
        for &index in open {
            if index >= settled {
                settled = self.trellis.settle_round(&mut vocabulary.paradigms, pieces, index);
            }
        }
        Ok(())
    }
}

impl Trellis {
    /// Settles the stretch that holds the piece at `index`, and returns where it ends.
    fn settle_round(&mut self, paradigms: &mut Paradigms, pieces: &mut [Piece], index: usize) -> usize {
        let Paradigms { costs, categories, .. } = paradigms;
        let is_fixed = |piece: &Piece| piece.paradigm.count == 1;
        let (sides, edge) = (|piece: &Piece| costs[piece.reading as usize].0, categories.sides(EDGE));
        let bound = pieces[..index].iter().rposition(|piece| piece.ends_sentence || is_fixed(piece));
        let before = bound.map(|at| &pieces[at]).filter(|piece| !piece.ends_sentence).map_or(edge, sides);
        self.cells.clear();
        self.cells.push(Cell { cost: 0.0, previous: 0, as_left: before.as_left, reading: 0 });

        let start = bound.map_or(0, |at| at + 1);
        let (mut end, mut column) = (start, 0);
        let after = loop {
            let piece = &pieces[end];
            let next_column = self.cells.len();
            for reading in piece.paradigm.readings() {
                let (own, weight) = costs[reading as usize];
                let (cost, previous) = best(categories, &self.cells[column..next_column], own);
                let previous = column as u32 + previous;
                self.cells.push(Cell { cost: cost + weight, previous, as_left: own.as_left, reading });
            }
            (end, column) = (end + 1, next_column);
            match pieces.get(end).filter(|_| !piece.ends_sentence) {
                None => break edge,
                Some(next) if is_fixed(next) => break sides(next),
                Some(_) => {}
            }
        };
        let mut cell = column + best(categories, &self.cells[column..], after).1 as usize;
        for piece in pieces[start..end].iter_mut().rev() {
            (piece.reading, cell) = (self.cells[cell].reading, self.cells[cell].previous as usize);
        }
        end
    }
}

/// The least cost of going on to `next`, and the first cell of `column` that gives it.
#[inline]
fn best(categories: &mut Categories, column: &[Cell], next: Sides) -> (f32, u32) {
    let costs = categories.costs_before(next.as_right);
    let (mut least, mut first) = (f32::INFINITY, 0);
    for (cell, index) in column.iter().zip(0..) {
        let cost = cell.cost + costs[cell.as_left as usize];
        first = std::hint::select_unpredictable(cost < least, index, first);
        least = if cost < least { cost } else { least };
    }
    (least, first)
}
