//! Where sentences end within a line: after a stop, and after an abbreviation that a new sentence plainly follows.

use crate::support::selection::Selection;
use crate::text::cohort::Cohort;
use crate::text::words::Traits;

/// Ends a sentence at the last token, and at each stop, with its closing marks, that a new sentence follows.
pub fn mark_stops(selection: &mut Selection, text: &str, cohorts: &mut [Cohort]) {
    let may_end = |cohort: &Cohort| cohort.is(Traits::STOP | Traits::ABBREVIATION) & !cohort.ends_sentence();
    for stop in selection.of(cohorts, may_end) {
        let is_stop = cohorts[stop].is(Traits::STOP);
        let mut last = stop;
        while !cohorts[last].ends_sentence() && closes(cohorts, last + 1) {
            last += 1;
        }
        let Some(next) = cohorts.get(last + 1) else { break };
        let goes_on = next.is(Traits::CONTINUING | Traits::STOP)
            || (next.is(Traits::ABBREVIATION) && text[next.range()].starts_with(char::is_lowercase));
        if next.is(Traits::OPENER) | (is_stop & !goes_on) {
            cohorts[last].traits |= Traits::ENDS_SENTENCE;
        }
    }
    if let Some(last) = cohorts.last_mut() {
        last.traits |= Traits::ENDS_SENTENCE;
    }
}

/// Whether the token at `index` belongs with the stop before it. French puts a space before `»`; in German, `»` opens.
#[inline]
fn closes(cohorts: &[Cohort], index: usize) -> bool {
    let Some(mark) = cohorts.get(index).filter(|mark| mark.is(Traits::CLOSING | Traits::QUOTE)) else { return false };
    let is_attached = mark.start == cohorts[index - 1].end;
    let opens_word = cohorts.get(index + 1).is_some_and(|next| next.start == mark.end && next.is(Traits::WORD));
    is_attached || (mark.is(Traits::CLOSING) && !opens_word)
}
