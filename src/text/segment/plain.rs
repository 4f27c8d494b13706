//! Shows the trainer a treebank's text as the trained model will see it before it joins and splits tokens.

use std::ops::Range;
use std::sync::Arc;

use super::entries::ModelEntries;
use super::lines::LineEnds;
use super::sentences::mark_stops;
use super::treebank::Looks;
use super::unicode::UnicodeCutter;
use crate::model::learned::cutting::{Cutting, Window};
use crate::support::selection::Selection;
use crate::text::cohort::Cohort;
use crate::text::words::{Cases, Reader, RowId, Traits, WordId, WordTable};
use crate::{Error, Model};

pub struct PlainCutter<'m> {
    reader: Reader<'m>,
    cutter: UnicodeCutter<'m>,
    looks: Looks<'m>,
    /// Those of the last text.
    cohorts: Vec<Cohort>,
}

impl<'m> PlainCutter<'m> {
    /// `lexicon` has the treebank's words.
    pub fn new(lexicon: &'m Model, cutting: Cutting<'m>) -> Result<Self, Error> {
        let table = Arc::new(WordTable::new(Arc::default()).successor());
        Ok(PlainCutter {
            reader: Reader::new(lexicon, table, Cases::AsNeeded)?,
            cutter: UnicodeCutter::new(ModelEntries::new(lexicon, Some(cutting))?),
            looks: Looks::new(cutting),
            cohorts: Vec::new(),
        })
    }

    /// The tokens of `text`.
    pub fn cut(&mut self, text: &str) -> Result<Vec<Range<usize>>, Error> {
        self.cohorts.clear();
        self.cutter.cut(&mut self.reader, text, LineEnds::All, &mut self.cohorts)?;
        Ok(self.cohorts.iter().map(Cohort::range).collect())
    }

    /// In the place of `cut`, for a text whose tokens are known.
    pub fn take(&mut self, text: &str, tokens: impl Iterator<Item = Range<usize>>) {
        self.cohorts.clear();
        for range in tokens {
            let word = self.reader.word(&text[range.clone()]);
            self.cohorts.push(Cohort::new(range, word, RowId::NONE, Traits::empty()));
        }
    }

    /// For each of `tokens`, whether a sentence ends with it by the general rule.
    pub fn usual_sentence_ends(&mut self, text: &str, tokens: &[Range<usize>]) -> Vec<bool> {
        let traits_of = |range: &Range<usize>| Traits::of(&text[range.clone()], self.cutter.entries.rules);
        let cohort_of = |range: &Range<usize>| Cohort::new(range.clone(), WordId::NONE, RowId::NONE, traits_of(range));
        let mut cohorts: Vec<Cohort> = tokens.iter().map(cohort_of).collect();
        mark_stops(&mut Selection::default(), text, &mut cohorts);
        cohorts.iter().map(Cohort::ends_sentence).collect()
    }

    /// Round the token of the last text that has this index.
    pub fn window(&mut self, text: &str, index: usize) -> Window {
        self.looks.window(text, &self.cohorts, index)
    }
}
