//! Lists the pairs of a transducer.

use std::fmt;

use hashbrown::HashSet;

use super::lemma::analyses_of;
use crate::automaton::{Algebra, FlagMode, Path, Side};
use crate::support::spelling_tags::GUESS;
use crate::transducer::Transducer;
use crate::{Error, Model};

/// How many paths are tried for each pair, as some fail a flag or repeat a pair.
const TRIES: usize = 200;

/// An analysis with one of its surface forms. [`Words`] has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The upper side. `?` stands for any symbol that the model does not name.
    pub analysis: String,
    /// The lower side.
    pub form: String,
    /// Lower is better.
    pub weight: f32,
}

/// The pairs of a model, of which there may be infinitely many.
///
/// ```
/// let words = lemmaton::Model::load("en")?.words()?.of_lemma("mouse")?;
/// assert!(words.shortest(20)?.iter().any(|pair| pair.form == "mice"));
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct Words {
    transducer: Transducer,
}

impl Model {
    /// Its pairs of analysis and form. [`Words`] has an example.
    pub fn words(&self) -> Result<Words, Error> {
        Ok(Words::new(self.transducer()?))
    }
}

impl Words {
    pub(crate) fn new(transducer: Transducer) -> Words {
        Words { transducer }
    }

    /// Those whose analysis is `lemma` with tags, and with no other member of a compound. A guess is none of them.
    pub fn of_lemma(&self, lemma: &str) -> Result<Words, Error> {
        let analyses = analyses_of(lemma, &self.transducer)?;
        let fst = Algebra::default().compose(&analyses, &self.transducer.fst, FlagMode::Skipped)?;
        Ok(Words::new(Transducer::new(fst, self.transducer.symbols.clone(), self.transducer.dialect)))
    }

    /// Up to `limit` pairs, shortest first.
    pub fn shortest(&self, limit: usize) -> Result<Vec<Pair>, Error> {
        Ok(self.distinct(self.transducer.fst.shortest_paths(), limit))
    }

    /// Up to `limit` pairs at random. The same seed gives the same pairs.
    pub fn random(&self, limit: usize, seed: u64) -> Result<Vec<Pair>, Error> {
        Ok(self.distinct(self.transducer.fst.random_paths(seed), limit))
    }

    /// The number of paths that no flag stops; `None` if there is no end to them.
    pub fn count(&self) -> Result<Option<u128>, Error> {
        Ok(self.transducer.obeying_flags()?.path_count())
    }

    pub(crate) fn is_weighted(&self) -> bool {
        self.transducer.fst.is_weighted()
    }

    fn distinct(&self, paths: impl Iterator<Item = Path>, limit: usize) -> Vec<Pair> {
        let mut seen = HashSet::new();
        let mut pairs = Vec::new();
        for path in paths.take(limit.saturating_mul(TRIES)) {
            if !self.transducer.flags_allow(&path.arcs) {
                continue;
            }
            let analysis = self.transducer.spell(&path.arcs, Side::Upper);
            let form = self.transducer.spell(&path.arcs, Side::Lower);
            if !form.starts_with(GUESS) && seen.insert((analysis.clone(), form.clone(), path.weight.to_bits())) {
                pairs.push(Pair { analysis, form, weight: path.weight });
            }
            if pairs.len() == limit {
                break;
            }
        }
        pairs
    }
}

impl fmt::Debug for Words {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Words").finish_non_exhaustive()
    }
}
