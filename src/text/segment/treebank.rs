//! Joins and splits tokens as a trained model has learnt to.

use super::entries::ModelEntries;
use super::treebank_ends::mark_learnt_ends;
use crate::Error;
use crate::model::learned::cutting::{Cutting, Look, Window};
use crate::model::learned::splitting::Split;
use crate::model::learned::syllables::Gap;
use crate::model::learned::weights::Hashed;
use crate::support::selection::Selection;
use crate::text::cohort::{Cohort, Cohorts};
use crate::text::words::{Reader, Traits, WordId};

const RECENT_LOOKS: usize = 1 << 12;
const RECENT_SPLITS: usize = 1 << 10;

/// What was worked out for some recent words, each in the slot that its id gives.
struct Recent<T>(Vec<Option<(WordId, T)>>);

impl<T> Recent<T> {
    fn new(slots: usize) -> Self {
        Recent(std::iter::repeat_with(|| None).take(slots).collect())
    }

    #[inline]
    fn get(&mut self, word: WordId, work_out: impl FnOnce() -> T) -> &T {
        let count = self.0.len();
        let slot = &mut self.0[word.0 as usize & (count - 1)];
        slot.take_if(|(known, _)| *known != word || word == WordId::NONE);
        &slot.get_or_insert_with(|| (word, work_out())).1
    }
}

/// What the decisions see of the tokens.
pub struct Looks<'m> {
    pub cutting: Cutting<'m>,
    recent: Recent<Look>,
}

impl<'m> Looks<'m> {
    pub fn new(cutting: Cutting<'m>) -> Self {
        Looks { cutting, recent: Recent::new(RECENT_LOOKS) }
    }

    #[inline]
    fn of(&mut self, text: &str, cohort: &Cohort) -> Look {
        *self.recent.get(cohort.word, || self.cutting.look_of(&text[cohort.range()]))
    }

    /// With the token at `index` second. It sees nothing beyond a line end that ends a sentence.
    pub fn window(&mut self, text: &str, cohorts: &[Cohort], index: usize) -> Window {
        let follows = |index: usize| index > 0 && index < cohorts.len() && !cohorts[index - 1].ends_sentence();
        let are_there = [follows(index), true, follows(index + 1), follows(index + 1) && follows(index + 2)];
        let mut window = Window { looks: [Look::default(); 4], are_spaced: [true; 3] };
        for place in (0..4).filter(|&place| are_there[place]) {
            let cohort = &cohorts[index + place - 1];
            window.looks[place] = self.of(text, cohort);
            if place < 3 && are_there[place + 1] {
                window.are_spaced[place] = cohort.end < cohorts[index + place].start;
            }
        }
        window
    }
}

pub struct Recutter<'m> {
    looks: Looks<'m>,
    weights: Hashed<'m>,
    splits: Recent<Vec<Split>>,
    /// After each token of the current text, if the treebank joins syllables.
    gaps: Vec<Gap>,
    /// The tokens of the current text once they are joined.
    joined: Vec<Cohort>,
    selection: Selection,
}

impl<'m> Recutter<'m> {
    pub fn new(cutting: Cutting<'m>, weights: Hashed<'m>) -> Self {
        let (gaps, joined, selection) = Default::default();
        Recutter { looks: Looks::new(cutting), weights, splits: Recent::new(RECENT_SPLITS), gaps, joined, selection }
    }

    pub fn recut(
        &mut self,
        entries: &mut ModelEntries,
        reader: &mut Reader,
        text: &str,
        cohorts: &mut Cohorts,
    ) -> Result<(), Error> {
        self.join(entries, reader, text, &cohorts.list)?;
        cohorts.list.clear();
        let mut copied = 0;
        for index in self.selection.of(&self.joined, |cohort| cohort.is(Traits::MAY_SPLIT)) {
            let token = self.joined[index];
            let cutting = self.looks.cutting;
            let splits = self.splits.get(token.word, || cutting.splits_of(&text[token.range()]));
            let window = self.looks.window(text, &self.joined, index);
            let scored = splits.iter().map(|split| {
                let mut score = 0;
                window.split_features(split, |feature| score += self.weights.get(feature));
                (score, split)
            });
            if let Some((1.., split)) = scored.max_by_key(|&(score, _)| score) {
                cohorts.list.extend_from_slice(&self.joined[copied..index]);
                add_words(entries, reader, token, split, cohorts)?;
                copied = index + 1;
            }
        }
        cohorts.list.extend_from_slice(&self.joined[copied..]);
        Ok(())
    }

    pub fn mark_sentence_ends(&mut self, text: &str, cohorts: &mut [Cohort]) {
        mark_learnt_ends(&self.looks.cutting, self.weights, &mut self.selection, text, cohorts);
    }

    fn join(
        &mut self,
        entries: &mut ModelEntries,
        reader: &mut Reader,
        text: &str,
        cohorts: &[Cohort],
    ) -> Result<(), Error> {
        self.joined.clear();
        self.find_gaps(text, cohorts);
        let mut first = 0;
        for (index, &last) in cohorts.iter().enumerate() {
            if self.joins_next(text, cohorts, index, index - first) {
                continue;
            }
            let mut whole = last;
            if first < index {
                let range = cohorts[first].start as usize..last.end as usize;
                whole = entries.cohort(reader, range.clone(), &text[range])?;
                whole.traits.set(Traits::ENDS_SENTENCE, last.ends_sentence());
            }
            self.joined.push(whole);
            first = index + 1;
        }
        Ok(())
    }

    fn find_gaps(&mut self, text: &str, cohorts: &[Cohort]) {
        self.gaps.clear();
        if self.looks.cutting.habits.joins_syllables {
            for line in cohorts.split_inclusive(Cohort::ends_sentence) {
                let syllables: Vec<_> = line.iter().map(|cohort| self.looks.of(text, cohort).form).collect();
                self.looks.cutting.add_gaps(&syllables, &mut self.gaps);
            }
        }
    }

    /// So many `earlier` tokens have been joined to the one at `index`.
    #[inline]
    fn joins_next(&mut self, text: &str, cohorts: &[Cohort], index: usize, earlier: usize) -> bool {
        let [token, next, ..] = &cohorts[index..] else { return false };
        let cutting = &self.looks.cutting;
        let is_near = token.end == next.start
            || ((cutting.habits.joins_over_spaces || text.as_bytes()[next.start as usize].is_ascii_digit())
                && matches!(&text[token.end as usize..next.start as usize], " " | "\u{A0}" | "\u{202F}"));
        if !is_near || token.ends_sentence() || cutting.never_joins(&text[token.range()], &text[next.range()]) {
            return false;
        }
        let Cutting { version, habits, .. } = *cutting;
        let window = self.looks.window(text, cohorts, index);
        let mut score = 0;
        window.join_features(version, |feature| score += self.weights.get(feature));
        if let Some(&gap) = self.gaps.get(index) {
            window.syllable_features(gap, earlier, |feature| score += self.weights.get(feature));
        }
        window.may_join(habits) && score > 0
    }
}

/// Adds a token as the words of a split.
fn add_words(
    entries: &mut ModelEntries,
    reader: &mut Reader,
    token: Cohort,
    split: &Split,
    cohorts: &mut Cohorts,
) -> Result<(), Error> {
    let mut start = token.start as usize;
    for (number, word) in split.words.iter().enumerate() {
        let range = if split.is_multiword { token.range() } else { start..start + word.len() };
        start = range.end;
        let mut cohort = entries.cohort(reader, range, word)?;
        if split.is_multiword {
            cohort.part = cohorts.add_part(word);
        }
        cohort.traits.set(Traits::CLITIC, number > 0 && (split.is_multiword || cohort.is(Traits::WORD)));
        cohort.traits.set(Traits::ENDS_SENTENCE, token.ends_sentence() && number + 1 == split.words.len());
        cohorts.list.push(cohort);
    }
    Ok(())
}
