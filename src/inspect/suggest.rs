//! The surface forms nearest to a word: a walk of the transducer with a row of edit distances (Oflazer 1996).

use std::fmt;

use hashbrown::HashSet;

use crate::transducer::Transducer;
use crate::{Error, Model};

const MAX_STEPS: usize = 2_000_000;

const MAX_DISTANCE: usize = 5;

/// A known word that is near another. [`Suggester`] has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Suggestion {
    /// The word.
    pub form: String,
    /// How many letters must be inserted, deleted, replaced, or swapped with their neighbour.
    pub distance: usize,
    /// That of its lightest analysis.
    pub weight: f32,
}

/// Finds the surface forms of a model that are near a word. Making one takes a moment, so keep it for many words.
///
/// ```
/// let suggester = lemmaton::Model::load("en")?.suggester()?;
/// assert!(suggester.suggest("recieve", 1, 5)?.iter().any(|near| near.form == "receive"));
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct Suggester {
    pub(super) transducer: Transducer,
    pub(super) model: Model,
}

impl Model {
    /// Finds known words near unknown ones. [`Suggester`] has an example.
    pub fn suggester(&self) -> Result<Suggester, Error> {
        Ok(Suggester::new(self.transducer()?, self.clone()))
    }
}

impl Suggester {
    pub(crate) fn new(transducer: Transducer, model: Model) -> Suggester {
        Suggester { transducer, model }
    }

    /// Up to `limit` known words, nearest first and then lightest first. No more than 5 edits are tried.
    pub fn suggest(&self, word: &str, max_distance: usize, limit: usize) -> Result<Vec<Suggestion>, Error> {
        let mut lookup = self.model.analyzer();
        // This refuses a word that is too long.
        lookup.lookup(word)?;
        let letters: Vec<char> = word.chars().collect();
        let mut found = Vec::new();
        for distance in 0..=max_distance.min(MAX_DISTANCE) {
            if found.len() >= limit {
                break;
            }
            for form in forms_at(&self.transducer, &letters, distance) {
                if let Some(best) = lookup.lookup(&form)?.best() {
                    found.push(Suggestion { form, distance, weight: best.weight });
                }
            }
        }
        found.sort_by(|a, b| a.distance.cmp(&b.distance).then(a.weight.total_cmp(&b.weight)).then(a.form.cmp(&b.form)));
        found.truncate(limit);
        Ok(found)
    }
}

impl fmt::Debug for Suggester {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Suggester").field(&self.model).finish()
    }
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
fn forms_at(transducer: &Transducer, word: &[char], distance: usize) -> HashSet<String> {
    let Transducer { fst, symbols, .. } = transducer;
    let start = Rows { last: (0..=word.len()).collect(), before: Vec::new() };
    let mut pending = vec![(0, String::new(), start)];
    let mut seen = HashSet::new();
    let mut found = HashSet::new();
    while let Some((state, form, rows)) = pending.pop().filter(|_| seen.len() < MAX_STEPS) {
        if fst.is_final(state) && rows.last[word.len()] == distance {
            found.insert(form.clone());
        }
        for arc in fst.arcs(state).iter().filter(|arc| !arc.lower.is_wildcard()) {
            let mut form = form.clone();
            let mut rows = rows.clone();
            for letter in symbols.visible_name(arc.lower).chars() {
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
