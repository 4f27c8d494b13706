//! What one thread needs to take a text through the stages, and the order in which they run.

use std::ops::Range;
use std::sync::Arc;

use super::choose::{Chooser, Goal, choosers_of};
use super::cohort::{Cohort, Cohorts, Passage};
use super::segment::{Cutter, LineEnds, Segmenter};
use super::stop::{StopFinder, StopList};
use super::words::{Cases, Reader, RowId, Traits, WordTable};
use crate::support::selection::Selection;
use crate::syntax::context::Capitals;
use crate::{Error, Model};

/// How much [`TextProcessor::scan`](crate::TextProcessor::scan) works out. Each takes longer than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// The tokens and sentences. No word is looked up, so none is known or has readings.
    Tokens,
    /// Their readings too. The first has the lemma that suits the context, but perhaps not the tags.
    Lemmas,
    /// The first reading suits the context in every way.
    Tags,
}

pub struct Stages<'m> {
    /// Those of the last text.
    pub cohorts: Cohorts,
    cutter: Cutter<'m>,
    reader: Reader<'m>,
    choosers: Vec<Box<dyn Chooser + 'm>>,
    stop_finder: StopFinder,
    selection: Selection,
}

impl<'m> Stages<'m> {
    pub fn new(model: &'m Model, table: Arc<WordTable>, segmenter: Segmenter, cases: Cases) -> Result<Self, Error> {
        Ok(Stages {
            cohorts: Cohorts::default(),
            cutter: Cutter::new(model, segmenter)?,
            choosers: choosers_of(model, &table)?,
            reader: Reader::new(model, table, cases)?,
            stop_finder: StopFinder::new(model.conventions()?.casing),
            selection: Selection::default(),
        })
    }

    #[inline]
    pub fn table(&self) -> &Arc<WordTable> {
        &self.reader.table
    }

    /// `text` is the last one.
    #[inline]
    pub fn passage<'a>(&'a self, text: &'a str) -> Passage<'a> {
        Passage { text, cohorts: &self.cohorts, table: &self.reader.table }
    }

    pub fn run(&mut self, text: &str, line_ends: LineEnds, detail: Detail) -> Result<(), Error> {
        self.reader.wants_readings = detail != Detail::Tokens;
        self.cutter.cut(&mut self.reader, text, line_ends, &mut self.cohorts)?;
        self.finish(text, detail)
    }

    /// As `run`, for one sentence whose tokens are known; or, if `are_alone`, for words that have no context.
    pub fn run_on_tokens(
        &mut self,
        text: &str,
        tokens: impl IntoIterator<Item = Range<usize>>,
        are_alone: bool,
        detail: Detail,
    ) -> Result<(), Error> {
        self.cutter.take_sentence(&mut self.reader, text, tokens, &mut self.cohorts);
        if are_alone {
            self.cohorts.list.iter_mut().for_each(|cohort| cohort.traits |= Traits::ENDS_SENTENCE);
        }
        self.finish(text, detail)
    }

    fn finish(&mut self, text: &str, detail: Detail) -> Result<(), Error> {
        let goal = match detail {
            Detail::Tokens => return Ok(()),
            Detail::Lemmas => Goal::Lemmas,
            Detail::Tags => Goal::Tags,
        };
        for index in self.selection.of(&self.cohorts.list, |cohort| cohort.row == RowId::NONE) {
            let cohort = &self.cohorts.list[index];
            self.cohorts.list[index].row = self.reader.row_of(cohort.word, self.cohorts.form(cohort, text))?;
        }
        for chooser in &mut self.choosers {
            chooser.choose(&self.reader.table, &mut self.cohorts.list, goal);
        }
        Ok(())
    }

    /// Fills `stop_phrases`, after `run`.
    pub fn find_stop_phrases(&mut self, text: &str, list: &StopList) -> Result<(), Error> {
        let mut phrases = std::mem::take(&mut self.cohorts.stop_phrases);
        let passage = Passage { text, cohorts: &self.cohorts, table: &self.reader.table };
        self.stop_finder.find(list, passage, &mut phrases);
        if list.spares_names {
            let mut kept = 0;
            for index in 0..phrases.len() {
                let first = phrases[index].start;
                let has_capital = text[self.cohorts.list[first].start as usize..].starts_with(char::is_uppercase);
                if !(has_capital && self.is_name(text, first)?) {
                    phrases.swap(kept, index);
                    kept += 1;
                }
            }
            phrases.truncate(kept);
        }
        self.cohorts.stop_phrases = phrases;
        Ok(())
    }

    /// Marks each stop word as `STOPPED`, after `run`. No text is kept round them, so a word and its clitic may part.
    pub fn mark_stop_words(&mut self, text: &str, list: &StopList) -> Result<(), Error> {
        self.find_stop_phrases(text, list)?;
        for phrase in &self.cohorts.stop_phrases {
            self.cohorts.list[phrase.clone()].iter_mut().for_each(|cohort| cohort.traits |= Traits::STOPPED);
        }
        for clitic in self.selection.of(&self.cohorts.list, |cohort| cohort.is(Traits::CLITIC)) {
            for index in [clitic.saturating_sub(1), clitic] {
                let passage = Passage { text, cohorts: &self.cohorts, table: &self.reader.table };
                if self.stop_finder.is_listed(list, passage, &self.cohorts.list[index]) {
                    self.cohorts.list[index].traits |= Traits::STOPPED;
                }
            }
        }
        Ok(())
    }

    /// Whether the token at `index`, which has a capital, is a name by its nearest neighbours.
    fn is_name(&mut self, text: &str, index: usize) -> Result<bool, Error> {
        const NEIGHBOURS: usize = 2;
        let all = &self.cohorts.list;
        let form = &text[all[index].range()];
        let is_acronym = Capitals::of(form) == Capitals::Upper;
        let begins_sentence = index == 0 || all[index - 1].ends_sentence() || !all[index - 1].is(Traits::WORD);
        if form.len() == 1 || (begins_sentence && !is_acronym) {
            return Ok(false);
        }
        let before = all[..index].iter().rev().take(NEIGHBOURS).take_while(|cohort| !cohort.ends_sentence()).count();
        let after = all[index..].iter().take(NEIGHBOURS).take_while(|cohort| !cohort.ends_sentence()).count();
        let near = &all[index - before..=index + after];
        // In a title, or where all is in capitals, a capital says nothing.
        if !near.iter().any(|cohort| text[cohort.range()].starts_with(char::is_lowercase)) {
            return Ok(false);
        }
        let mut near: Vec<Cohort> = near.to_vec();
        for cohort in &mut near {
            cohort.row = self.reader.row_of(cohort.word, self.cohorts.form(cohort, text))?;
        }
        for chooser in &mut self.choosers {
            chooser.choose(&self.reader.table, &mut near, Goal::Tags);
        }
        Ok(self.passage(text).tags(&near[before]).universal_pos == "PROPN")
    }
}
