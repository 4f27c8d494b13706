//! What one thread needs to take a text through the stages, and the order in which they run.

use std::ops::Range;
use std::sync::Arc;

use super::choose::{Chooser, Goal, choosers_of};
use super::cohort::{Cohort, Cohorts, Passage};
use super::search::SearchCutter;
use super::segment::{Cutter, LineEnds, OwnJoiner, Segmenter};
use super::stop::{IsNoun, NounRows, StopFinder, StopList};
use super::words::{Cases, OwnRows, OwnWords, Reader, RowId, Status, Traits, WordTable};
use crate::support::casing::Casing;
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
    own_joiner: Option<OwnJoiner<'m>>,
    search_cutter: SearchCutter<'m>,
    reader: Reader<'m>,
    choosers: Vec<Box<dyn Chooser + 'm>>,
    stop_finder: StopFinder,
    noun_rows: NounRows,
    selection: Selection,
}

impl<'m> Stages<'m> {
    pub fn new(model: &'m Model, table: Arc<WordTable>, segmenter: Segmenter, cases: Cases) -> Result<Self, Error> {
        Ok(Stages {
            cohorts: Cohorts::default(),
            cutter: Cutter::new(model, segmenter)?,
            search_cutter: SearchCutter::new(model)?,
            choosers: choosers_of(model, &table)?,
            reader: Reader::new(model, table, cases)?,
            stop_finder: StopFinder::new(model.conventions()?.casing),
            own_joiner: None,
            noun_rows: NounRows::default(),
            selection: Selection::default(),
        })
    }

    /// All stages that share the table must have the same words.
    pub fn set_own_words(&mut self, words: &'m OwnWords, casing: Casing) -> Result<(), Error> {
        self.own_joiner = Some(OwnJoiner::new(words, casing)?);
        self.reader.own_rows = Some(OwnRows::new(words, casing)?);
        Ok(())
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
        if let Some(joiner) = &mut self.own_joiner {
            joiner.join(&mut self.reader, text, &mut self.cohorts.list)?;
        }
        self.finish(text, detail)
    }

    /// As `run`, but each cohort is a search key.
    pub fn run_for_keys(&mut self, text: &str, list: Option<&StopList>) -> Result<(), Error> {
        self.cohorts.clear();
        self.search_cutter.cut(&mut self.reader, text, list, &mut self.cohorts.list)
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

    /// Gives an unknown word in lower case the readings that it has with a capital, after `run`. A term has no capitals, so
    /// German `frauen` must give that of `Frauen`.
    pub fn restore_capitals(&mut self, text: &str, casing: Casing) -> Result<(), Error> {
        let mut capitalised = String::new();
        for index in self
            .selection
            .of(&self.cohorts.list, |cohort| cohort.is(Traits::CONTINUING) & !cohort.row.has_other_lemma())
        {
            let cohort = &self.cohorts.list[index];
            if self.reader.table.row(cohort.row).status != Status::Unknown {
                continue;
            }
            let form = self.cohorts.form(cohort, text);
            capitalised.clear();
            casing.push_capitalised(form, &mut capitalised);
            let word = self.reader.word(&capitalised);
            let row = self.reader.row_of(word, &capitalised)?;
            // A row's edits count bytes from the end of its word.
            if capitalised.len() == form.len() && self.reader.table.row(row).status == Status::Known {
                self.cohorts.list[index].row = row;
            }
        }
        Ok(())
    }

    /// Fills `stop_phrases`, after `run`.
    pub fn find_stop_phrases(&mut self, text: &str, list: &StopList) -> Result<(), Error> {
        let mut phrases = std::mem::take(&mut self.cohorts.stop_phrases);
        let passage = Passage { text, cohorts: &self.cohorts, table: &self.reader.table };
        self.stop_finder.find(list, passage, &mut phrases);
        if list.is_of_model {
            let mut kept = 0;
            for index in 0..phrases.len() {
                let first = phrases[index].start;
                let has_capital = text[self.cohorts.list[first].start as usize..].starts_with(char::is_uppercase);
                if !(has_capital && self.is_name(text, first)?) || self.is_added(text, list, phrases[index].clone()) {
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
        let mut tagged = 0;
        for number in 0..self.cohorts.stop_phrases.len() {
            let phrase = self.cohorts.stop_phrases[number].clone();
            let is_spared = list.is_of_model
                && phrase.len() == 1
                && (self.is_noun(text, phrase.start, &mut tagged)
                    || self.may_be_untagged_noun(text, list, phrase.start))
                && !self.is_added(text, list, phrase.clone());
            if !is_spared {
                self.cohorts.list[phrase].iter_mut().for_each(|cohort| cohort.traits |= Traits::STOPPED);
            }
        }
        let clitics: Vec<usize> = self.selection.of(&self.cohorts.list, |cohort| cohort.is(Traits::CLITIC)).collect();
        tagged = 0;
        for clitic in clitics {
            for index in [clitic.saturating_sub(1), clitic] {
                let passage = Passage { text, cohorts: &self.cohorts, table: &self.reader.table };
                let is_listed = self.stop_finder.is_listed(list, passage, &self.cohorts.list[index]);
                let is_spared =
                    is_listed && index < clitic && list.is_of_model && self.is_noun(text, index, &mut tagged);
                if is_listed && (!is_spared || self.is_added(text, list, index..index + 1)) {
                    self.cohorts.list[index].traits |= Traits::STOPPED;
                }
            }
        }
        Ok(())
    }

    fn is_added(&self, text: &str, list: &StopList, phrase: Range<usize>) -> bool {
        self.stop_finder.is_added(list, self.passage(text), &self.cohorts.list[phrase])
    }

    /// Whether the token at `index` is a noun in its sentence. The cohorts before `tagged` have their tags chosen.
    #[inline]
    fn is_noun(&mut self, text: &str, index: usize, tagged: &mut usize) -> bool {
        match self.noun_rows.is_noun(&self.reader.table, self.cohorts.list[index].row) {
            IsNoun::InSomeContexts if !self.choosers.is_empty() => {
                if index >= *tagged {
                    *tagged = self.choose_tags_round(index);
                }
                self.passage(text).tags(&self.cohorts.list[index]).universal_pos == "NOUN"
            }
            is_noun => is_noun == IsNoun::Always,
        }
    }

    /// Whether a word without tags has a capital, and is a stop word only by its lemma, as German `Wege` is.
    fn may_be_untagged_noun(&self, text: &str, list: &StopList, index: usize) -> bool {
        let passage = self.passage(text);
        let cohort = &self.cohorts.list[index];
        passage.form(cohort).starts_with(char::is_uppercase)
            && passage.tags(cohort).pos.is_empty()
            && !self.stop_finder.has_as_written(list, passage.form(cohort))
    }

    /// Chooses all tags in the sentence of the token at `index`, and returns where that ends.
    fn choose_tags_round(&mut self, index: usize) -> usize {
        let all = &mut self.cohorts.list;
        let start = all[..index].iter().rposition(Cohort::ends_sentence).map_or(0, |last| last + 1);
        let end = all[index..].iter().position(Cohort::ends_sentence).map_or(all.len(), |last| index + last + 1);
        for chooser in &mut self.choosers {
            chooser.choose(&self.reader.table, &mut all[start..end], Goal::Tags);
        }
        end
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
