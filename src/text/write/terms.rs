//! The terms of a text: the lemmas of the words that matter, in lower case and composed.

use unicode_normalization::char::is_combining_mark;

use super::blocks::lower_plain_end;
use crate::support::casing::Casing;
use crate::support::selection::Selection;
use crate::text::cohort::{Cohort, Passage};
use crate::text::forms::composed;
use crate::text::stages::Detail;
use crate::text::words::Traits;

pub struct TermFilter {
    /// The parts of speech to keep; all if it is empty.
    classes: Vec<String>,
    casing: Casing,
    words: Selection,
}

impl TermFilter {
    pub fn new<'a>(classes: impl Iterator<Item = &'a str>, casing: Casing) -> TermFilter {
        TermFilter { classes: classes.map(str::to_owned).collect(), casing, words: Selection::default() }
    }

    /// What it needs of a passage.
    pub fn detail(&self) -> Detail {
        if self.classes.is_empty() { Detail::Lemmas } else { Detail::Tags }
    }

    /// The cohorts that give a term, and what writes it.
    #[inline]
    pub fn terms<'a>(&'a mut self, passage: Passage<'a>) -> (impl Iterator<Item = &'a Cohort>, TermSpeller<'a>) {
        let cohorts = &passage.cohorts.list[..];
        let classes = &self.classes[..];
        let has_class = move |cohort: &&Cohort| {
            let is_named = |class: &String| {
                let tags = passage.tags(cohort);
                tags.pos.eq_ignore_ascii_case(class) || tags.universal_pos.eq_ignore_ascii_case(class)
            };
            classes.is_empty() || classes.iter().any(is_named)
        };
        let words = self.words.list(cohorts, |cohort| cohort.traits & (Traits::WORD | Traits::STOPPED) == Traits::WORD);
        let words = words.iter().map(move |&index| &cohorts[index as usize]);
        passage.expect_rows(words.clone());
        (words.filter(has_class), TermSpeller { passage, casing: self.casing })
    }

    pub fn collect(&mut self, passage: Passage, terms: &mut Vec<String>) {
        let (cohorts, speller) = self.terms(passage);
        terms.extend(cohorts.map(|cohort| speller.term(cohort)));
    }
}

#[derive(Clone, Copy)]
pub struct TermSpeller<'a> {
    passage: Passage<'a>,
    casing: Casing,
}

impl TermSpeller<'_> {
    pub fn term(self, cohort: &Cohort) -> String {
        self.casing.lower_as_written(&composed(&self.passage.lemma(cohort)))
    }

    /// With `_` for a space, since that parts two terms.
    #[inline(always)]
    pub fn write(self, cohort: &Cohort, output: &mut Vec<u8>) {
        let start = output.len();
        let row = self.passage.row(cohort);
        self.passage.write_lemma(cohort, row, &row.readings[usize::from(cohort.choice)], output);
        if self.casing == Casing::Usual && lower_plain_end(output, start) {
            return;
        }
        let is_final = |letter: char| letter.is_lowercase() && !is_combining_mark(letter);
        if !str::from_utf8(&output[start..]).is_ok_and(|lemma| lemma.chars().all(is_final)) {
            output.truncate(start);
            output.extend_from_slice(self.term(cohort).replace(char::is_whitespace, "_").as_bytes());
        }
    }
}
