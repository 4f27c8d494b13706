//! A text with each word replaced by its lemma.

use std::ops::Range;

use super::blocks::push_start;
use crate::support::selection::Selection;
use crate::text::cohort::{Cohort, Passage};
use crate::text::forms::is_word_letter;
use crate::text::words::{Traits, is_word_byte};

#[derive(Default)]
pub struct StemWriter {
    changing: Selection,
}

impl StemWriter {
    pub fn write_stems(&mut self, passage: Passage, output: &mut Vec<u8>) {
        self.write_stems_noting(passage, output, |_, _| {});
    }

    /// `note` is told of each word that may have changed: where it is in the text, and what was written for it.
    #[inline]
    pub fn write_stems_noting(
        &mut self,
        passage: Passage,
        output: &mut Vec<u8>,
        mut note: impl FnMut(Range<usize>, &[u8]),
    ) {
        let text = passage.text.as_bytes();
        let cohorts = &passage.cohorts.list[..];
        let may_change =
            |cohort: &Cohort| (cohort.is(Traits::WORD) & cohort.row.has_other_lemma()) | (cohort.part != 0);
        let is_word_byte_at = |at: usize| text.get(at).is_some_and(|&byte| is_word_byte(byte));
        let mut copied = 0;
        let changing = self.changing.list(cohorts, may_change);
        passage.expect_rows(changing.iter().map(|&index| &cohorts[index as usize]));
        for &index in changing {
            let cohort = &cohorts[index as usize];
            let (start, end) = (cohort.start as usize, cohort.end as usize);
            push_start::<64>(&text[copied..], start.saturating_sub(copied), output);
            copied = end;
            let written = output.len();
            if is_word_byte_at(start.wrapping_sub(1)) | is_word_byte_at(end) | (cohort.part != 0) {
                write_kept_apart(passage, cohort, output);
            } else {
                let row = passage.row(cohort);
                passage.write_lemma(cohort, row, &row.readings[usize::from(cohort.choice)], output);
            }
            note(start..end, output.get(written..).unwrap_or_default());
        }
        output.extend_from_slice(&text[copied..]);
    }
}

/// For a token that may touch another word. A space keeps `do` and `not` apart, and `le` and `école`. Words that the text
/// itself runs together, as in Japanese, stay so.
#[inline(never)]
fn write_kept_apart(passage: Passage, cohort: &Cohort, output: &mut Vec<u8>) {
    let (before, written, after) =
        (&passage.text[..cohort.start as usize], &passage.text[cohort.range()], &passage.text[cohort.end as usize..]);
    let lemma = passage.lemma(cohort);
    let is_changed = cohort.part != 0 || lemma != written;
    let was_run_together = before.ends_with(is_word_letter) && written.starts_with(is_word_letter);
    let last_bytes = &output[output.len().saturating_sub(4)..];
    let follows_letter = last_bytes.utf8_chunks().last().is_some_and(|chunk| chunk.valid().ends_with(is_word_letter));
    let joins_before =
        follows_letter && lemma.starts_with(char::is_alphanumeric) && (!was_run_together || cohort.is(Traits::CLITIC));
    if cohort.is_later_part() || (is_changed && joins_before) {
        output.push(b' ');
    }
    output.extend_from_slice(lemma.as_bytes());
    let is_last_part = cohort.part == 0 || cohort.is_later_part();
    if is_last_part
        && lemma.ends_with(is_word_letter)
        && after.starts_with(char::is_alphanumeric)
        && !written.ends_with(is_word_letter)
    {
        output.push(b' ');
    }
}
