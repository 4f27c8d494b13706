//! Lists the pairs of a transducer.

use std::fmt;

use hashbrown::HashSet;

use crate::automaton::{Algebra, FlagMode, Fst, Path, Side, Symbol};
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

    /// Those whose analysis is `lemma` with tags, and with no other member of a compound. A guesser's pairs count only
    /// for a lemma that the model does not know.
    pub fn of_lemma(&self, lemma: &str) -> Result<Words, Error> {
        let mut symbols = self.transducer.symbols.clone();
        let letters = Fst::string(&symbols.letters(lemma));
        let is_tag = |symbol: &Symbol| {
            let name = symbols.name(*symbol);
            !symbol.is_flag()
                && name.starts_with(|first: char| !first.is_alphanumeric())
                && (name.chars().count() > 1 || "<[".contains(name))
        };
        let tags: Vec<Symbol> = self.transducer.fst.alphabet().symbols().iter().copied().filter(is_tag).collect();
        let any_tags = Fst::any_sequence_of(&tags);
        let algebra = Algebra::default();
        let analyses = algebra.concat(&[&any_tags, &letters, &any_tags])?;
        let mut fst = algebra.compose(&analyses, &self.transducer.fst, FlagMode::Skipped)?;
        if let Some(guess) = symbols.find(GUESS) {
            let unguessed = algebra.complement(&algebra.contains(&Fst::string(&[guess]))?)?;
            let known = algebra.compose(&fst, &unguessed, FlagMode::Skipped)?;
            if !known.is_empty() {
                fst = known;
            }
        }
        Ok(Words::new(Transducer::new(fst, symbols, self.transducer.dialect)))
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
            if seen.insert((analysis.clone(), form.clone(), path.weight.to_bits())) {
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
