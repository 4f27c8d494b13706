//! The public face of lookup.

use super::input::Input;
use super::matcher::Ending;
use super::search::Search;
use super::{Answers, lattice};
use crate::Error;
use crate::model::binary::{END, Table};
use crate::support::conversions::Conversions;

/// Looks words up in one direction, and keeps its buffers, so that a word needs no allocation. Use one to a thread.
///
/// ```
/// let model = lemmaton::Model::load("en")?;
/// let mut analyzer = model.analyzer();
/// for word in ["mice", "geese"] {
///     assert!(analyzer.lookup(word)?.iter().any(|answer| answer.output.ends_with("+Number=Plur")));
/// }
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct Lookup<'m> {
    table: Table<'m>,
    /// What the model wants done to a word first.
    conversions: Option<&'m Conversions>,
    max_answers: usize,
    max_word_bytes: usize,
    input: Input,
    search: Search,
    answers: Answers,
}

impl<'m> Lookup<'m> {
    pub(crate) const MAX_ANSWERS: usize = lattice::USUAL_LIMIT;
    pub(crate) const MAX_WORD_BYTES: usize = 100_000;

    pub(crate) fn new(table: Table<'m>, conversions: Option<&'m Conversions>) -> Self {
        Lookup {
            table,
            conversions,
            max_answers: Self::MAX_ANSWERS,
            max_word_bytes: Self::MAX_WORD_BYTES,
            input: Input::default(),
            search: Search::new(&table),
            answers: Answers::default(),
        }
    }

    /// Keeps the lightest `count` answers to a word, instead of 10,000.
    ///
    /// ```
    /// let model = lemmaton::Model::load("en")?;
    /// assert_eq!(model.analyzer().max_answers(1).lookup("left")?.len(), 1);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    #[must_use]
    pub fn max_answers(self, count: usize) -> Self {
        Lookup { max_answers: count.max(1), ..self }
    }

    /// Refuses words longer than this, instead of 100,000 bytes.
    ///
    /// ```
    /// let model = lemmaton::Model::load("en")?;
    /// assert!(model.analyzer().max_word_bytes(3).lookup("mice").is_err());
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    #[must_use]
    pub fn max_word_bytes(self, bytes: usize) -> Self {
        Lookup { max_word_bytes: bytes.min(u32::MAX as usize / 8), ..self }
    }

    /// The answers to exactly this word, lightest first. It fails if the word is too long or the model is damaged.
    pub fn lookup(&mut self, word: &str) -> Result<&Answers, Error> {
        if word.len() > self.max_word_bytes {
            return Err(Error::WordTooLong { bytes: word.len(), limit: self.max_word_bytes });
        }
        match self.conversions {
            Some(conversions) => self.search_for(&conversions.apply(word)),
            None => self.search_for(word),
        }
    }

    fn search_for(&mut self, word: &str) -> Result<&Answers, Error> {
        self.table.letters.split(word, &mut self.input.symbols);
        self.input.symbols.extend([(END, word.len() as u32); 3]);
        self.answers.clear();
        match self.search.run(&self.table, word, &self.input, &mut self.answers) {
            Some(Ending::Complete) => {}
            Some(Ending::GaveUp) => {
                self.answers.clear();
                lattice::run(&self.table, word, &self.input, self.max_answers, &mut self.answers)
                    .ok_or(Error::Damaged)?;
            }
            None => return Err(Error::Damaged),
        }
        self.answers.settle(self.max_answers);
        Ok(&self.answers)
    }

    /// Hands the last answers over without copying them.
    pub(super) fn swap_answers(&mut self, buffer: &mut Answers) {
        std::mem::swap(&mut self.answers, buffer);
    }

    pub(crate) fn into_answers(mut self, word: &str) -> Result<Answers, Error> {
        self.lookup(word)?;
        Ok(self.answers)
    }
}
