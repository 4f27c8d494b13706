//! Runs the chosen segmenter, on text in either normal form.

use std::ops::Range;

use super::entries::ModelEntries;
use super::lines::LineEnds;
use super::longest::LongestMatch;
use super::sentences::mark_stops;
use super::treebank::Recutter;
use super::unicode::UnicodeCutter;
use crate::model::learned::cutting::{Cutting, Habits};
use crate::support::selection::Selection;
use crate::text::cohort::{Cohort, Cohorts};
use crate::text::forms::Respelt;
use crate::text::words::{Batch, Reader, Traits};
use crate::{Error, Model};

/// A way to cut text into tokens. [`Pipeline::segmenter`](crate::Pipeline::segmenter) has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Segmenter {
    /// At Unicode's word boundaries, but for addresses, dates, and the entries and clitics of the model.
    Unicode,
    /// As the treebank of a trained model is cut. For any other model, this is the same as `Unicode`.
    Treebank,
    /// At each place the longest entry, in which any capital may be a small letter, as `lt-proc` and `hfst-proc` cut.
    LongestMatch,
}

impl Segmenter {
    /// Each with its name, and what it is.
    pub(crate) const ALL: &[(Segmenter, &str, &str)] = &[
        (Segmenter::Unicode, "unicode", "At Unicode's word boundaries, but for the model's entries and clitics"),
        (Segmenter::Treebank, "treebank", "As the treebank of a trained model is cut"),
        (Segmenter::LongestMatch, "longest", "At each place the longest entry, as lt-proc and hfst-proc cut"),
    ];

    /// The one that `--segmenter` has under this name.
    pub fn named(name: &str) -> Option<Segmenter> {
        Segmenter::ALL.iter().find(|(_, own_name, _)| *own_name == name).map(|&(segmenter, ..)| segmenter)
    }
}

enum Way<'m> {
    Unicode(Box<UnicodeCutter<'m>>, Option<Recutter<'m>>),
    LongestMatch(Box<LongestMatch<'m>>),
}

pub struct Cutter<'m> {
    way: Way<'m>,
    selection: Selection,
    /// Where the tokens of a sentence that is already cut begin and end, and their likely entries.
    starts: Vec<u32>,
    ends: Vec<u32>,
    batch: Batch,
}

impl<'m> Cutter<'m> {
    pub fn new(model: &'m Model, segmenter: Segmenter) -> Result<Self, Error> {
        let tagger = model.tagger()?.map(|(tagger, _)| tagger);
        let way = if segmenter == Segmenter::LongestMatch {
            Way::LongestMatch(Box::new(LongestMatch::new(model)?))
        } else {
            // Without the treebank's cuts, entries must be taken whole even where its habit is to join syllables.
            let habits =
                |cutting: Cutting| if segmenter == Segmenter::Treebank { cutting.habits } else { Habits::default() };
            let cutting = tagger.map(|tagger| Cutting { habits: habits(tagger.cutting), ..tagger.cutting });
            let entries = ModelEntries::new(model, cutting)?;
            let recutting = tagger.filter(|_| segmenter == Segmenter::Treebank);
            let recutter = recutting.map(|tagger| Recutter::new(tagger.cutting, tagger.cutting_weights));
            Way::Unicode(Box::new(UnicodeCutter::new(entries)), recutter)
        };
        let (selection, starts, ends, batch) = Default::default();
        Ok(Cutter { way, selection, starts, ends, batch })
    }

    /// Fills `cohorts`. Decomposed text is cut as it would be if it were composed.
    pub fn cut(
        &mut self,
        reader: &mut Reader,
        text: &str,
        line_ends: LineEnds,
        cohorts: &mut Cohorts,
    ) -> Result<(), Error> {
        let composed = Respelt::composed(text);
        let usual = composed.as_ref().map_or(text, |composed| &composed.text);
        cohorts.clear();
        match &mut self.way {
            Way::LongestMatch(cutter) => cutter.cut(reader, usual, line_ends, &mut cohorts.list)?,
            Way::Unicode(cutter, recutter) => {
                cutter.cut(reader, usual, line_ends, &mut cohorts.list)?;
                if let Some(recutter) = recutter {
                    recutter.recut(&mut cutter.entries, reader, usual, cohorts)?;
                }
            }
        }
        match &mut self.way {
            Way::Unicode(_, Some(recutter)) => recutter.mark_sentence_ends(usual, &mut cohorts.list),
            _ => mark_stops(&mut self.selection, usual, &mut cohorts.list),
        }
        if let Some(composed) = &composed {
            move_to_original(reader, composed, text, &mut cohorts.list);
        }
        Ok(())
    }

    /// Fills `cohorts` with one sentence that is already cut.
    pub fn take_sentence(
        &mut self,
        reader: &mut Reader,
        text: &str,
        ranges: impl IntoIterator<Item = Range<usize>>,
        cohorts: &mut Cohorts,
    ) {
        self.starts.clear();
        self.ends.clear();
        for range in ranges {
            assert!(text.get(range.clone()).is_some(), "a token is no slice of its text");
            self.starts.push(range.start as u32);
            self.ends.push(range.end as u32);
        }
        self.batch.locate(reader.table.map.view(), text.as_bytes(), &self.starts, &self.ends);
        cohorts.clear();
        for (index, (&key, &likely)) in self.batch.keys.iter().zip(&self.batch.entries).enumerate() {
            let range = self.starts[index] as usize..self.ends[index] as usize;
            let word =
                if reader.table.map.view().has_key(likely, key) { likely } else { reader.word(&text[range.clone()]) };
            cohorts.list.push(Cohort::new(range, word, reader.table.row_of(word), Traits::WORD | Traits::UNIT));
        }
        if let Some(last) = cohorts.list.last_mut() {
            last.traits |= Traits::ENDS_SENTENCE;
        }
    }
}

/// Gives the tokens of the composed text their places in `text`, and the words that stand there.
fn move_to_original(reader: &mut Reader, composed: &Respelt, text: &str, cohorts: &mut Vec<Cohort>) {
    let original = |offset: u32| composed.original(offset as usize).unwrap_or_else(|end| end) as u32;
    let mut kept = 0usize;
    for index in 0..cohorts.len() {
        let mut cohort = cohorts[index];
        let form = &composed.text[cohort.range()];
        (cohort.start, cohort.end) = (original(cohort.start), original(cohort.end));
        if cohort.start == cohort.end {
            // It was a further mark on a composed letter, which the token before it now has.
            if let Some(before) = kept.checked_sub(1) {
                cohorts[before].traits |= cohort.traits & Traits::ENDS_SENTENCE;
            }
            continue;
        }
        if cohort.part == 0 && text[cohort.range()] != *form {
            cohort.word = reader.word(&text[cohort.range()]);
            cohort.row = reader.table.row_of(cohort.word);
        }
        cohorts[kept] = cohort;
        kept += 1;
    }
    cohorts.truncate(kept);
}
