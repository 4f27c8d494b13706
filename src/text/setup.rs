//! What all the threads of a pipeline share: its model, the options that decide a word's readings, and the word table.

use std::sync::{Arc, Mutex, PoisonError};

use super::segment::Segmenter;
use super::stages::Stages;
use super::words::{Cases, OwnWords, TagSymbols, WordTable};
use crate::{Error, Model};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Options {
    /// `None` leaves it to the output format.
    pub segmenter: Option<Segmenter>,
    pub merges_cases: bool,
}

pub struct Setup {
    pub model: Model,
    pub options: Options,
    pub own_words: Option<OwnWords>,
    pub tag_symbols: Arc<TagSymbols>,
    /// The newest. A thread keeps an older one until its next text.
    table: Mutex<Arc<WordTable>>,
}

impl Setup {
    pub fn new(model: Model, options: Options, own_words: Option<OwnWords>) -> Arc<Setup> {
        let tag_symbols = Arc::new(TagSymbols::new(model.symbols()));
        let table = Mutex::new(Arc::new(WordTable::new(tag_symbols.clone())));
        Arc::new(Setup { model, options, own_words, tag_symbols, table })
    }

    pub fn with_options(&self, options: Options) -> Arc<Setup> {
        Setup::new(self.model.clone(), options, self.own_words.clone())
    }

    /// For one thread, with a table that has room for a text of this length.
    pub fn stages(&self, text_length: usize) -> Result<Stages<'_>, Error> {
        let segmenter = self.options.segmenter.unwrap_or(Segmenter::Treebank);
        let cases = match segmenter {
            Segmenter::LongestMatch => Cases::Every,
            _ if self.options.merges_cases => Cases::Merged,
            _ => Cases::AsNeeded,
        };
        let mut stages = Stages::new(&self.model, self.table(text_length), segmenter, cases)?;
        if let Some(words) = &self.own_words {
            stages.set_own_words(words, self.model.conventions()?.casing)?;
        }
        Ok(stages)
    }

    fn table(&self, text_length: usize) -> Arc<WordTable> {
        let mut table = self.table.lock().unwrap_or_else(PoisonError::into_inner);
        if table.is_spent(text_length) {
            *table = Arc::new(table.successor());
        }
        table.clone()
    }
}
