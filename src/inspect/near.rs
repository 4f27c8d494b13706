//! The surface forms nearest to a word: a walk of the transducer with a row of edit distances (Oflazer 1996).

use hashbrown::HashSet;

use super::visible_name;
use crate::automaton::{Fst, SymbolTable};
use crate::{Error, Model};

const MAX_STEPS: usize = 2_000_000;

pub struct Neighbour {
    pub form: String,
    pub distance: usize,
    pub weight: f32,
}

/// The distances to each prefix of the word from what has been spelt, and from that without its last letter.
#[derive(Clone)]
struct Rows {
    last: Vec<usize>,
    before: Vec<usize>,
}

impl Rows {
    /// Swapping two neighbours counts as one edit.
    fn after(&self, word: &[char], previous: Option<char>, letter: char) -> Rows {
        let mut row = vec![self.last[0] + 1];
        for (at, &wanted) in word.iter().enumerate() {
            let plain = (self.last[at] + usize::from(wanted != letter)).min(self.last[at + 1] + 1).min(row[at] + 1);
            let is_swap = at > 0 && word[at - 1] == letter && previous == Some(wanted);
            row.push(if is_swap { plain.min(self.before[at - 1] + 1) } else { plain });
        }
        Rows { before: self.last.clone(), last: row }
    }
}

/// The forms at exactly `distance`, whatever their flags.
fn forms_at(fst: &Fst, symbols: &SymbolTable, word: &[char], distance: usize) -> HashSet<String> {
    let start = Rows { last: (0..=word.len()).collect(), before: Vec::new() };
    let (mut pending, mut seen, mut found) = (vec![(0, String::new(), start)], HashSet::new(), HashSet::new());
    while let Some((state, form, rows)) = pending.pop().filter(|_| seen.len() < MAX_STEPS) {
        found.extend((fst.is_final(state) && rows.last[word.len()] == distance).then(|| form.clone()));
        for arc in fst.arcs(state).iter().filter(|arc| !arc.lower.is_wildcard()) {
            let (mut form, mut rows) = (form.clone(), rows.clone());
            for letter in visible_name(arc.lower, symbols).chars() {
                rows = rows.after(word, form.chars().next_back(), letter);
                form.push(letter);
            }
            if rows.last.iter().any(|&so_far| so_far <= distance) && seen.insert((arc.target, form.clone())) {
                pending.push((arc.target, form, rows));
            }
        }
    }
    found
}

/// Up to `count` known words, nearest first and then lightest first.
pub fn nearest(
    fst: &Fst,
    symbols: &SymbolTable,
    model: &Model,
    word: &str,
    max_distance: usize,
    count: usize,
) -> Result<Vec<Neighbour>, Error> {
    let (letters, mut lookup, mut found) = (word.chars().collect::<Vec<_>>(), model.analyzer(), Vec::new());
    lookup.lookup(word)?;
    for distance in 0..=max_distance {
        if found.len() >= count {
            break;
        }
        for form in forms_at(fst, symbols, &letters, distance) {
            let weight = lookup.lookup(&form)?.best().map(|answer| answer.weight);
            found.extend(weight.map(|weight| Neighbour { form, distance, weight }));
        }
    }
    found.sort_by(|a, b| a.distance.cmp(&b.distance).then(a.weight.total_cmp(&b.weight)).then(a.form.cmp(&b.form)));
    found.truncate(count);
    Ok(found)
}
