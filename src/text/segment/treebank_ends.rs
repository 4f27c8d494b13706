//! Ends sentences as a trained model has learnt to.

use super::sentences::mark_stops;
use crate::model::learned::cutting::Cutting;
use crate::model::learned::sentence_ends::{Juncture, LEAST_FOR_END};
use crate::model::learned::weights::Hashed;
use crate::support::selection::Selection;
use crate::text::cohort::Cohort;
use crate::text::words::Traits;

/// In the place of `mark_stops`, which it corrects. Only line ends have ended sentences so far.
pub fn mark_learnt_ends(
    cutting: &Cutting,
    weights: Hashed,
    selection: &mut Selection,
    text: &str,
    cohorts: &mut [Cohort],
) {
    let may_end = |cohort: &Cohort| {
        cutting.habits.ends_after_words | !cohort.is(Traits::WORD) | (text.as_bytes()[cohort.end as usize - 1] == b'.')
    };
    for line in cohorts.split_inclusive_mut(Cohort::ends_sentence) {
        mark_stops(selection, text, line);
        let (start, end) = (line[0].start as usize, line[line.len() - 1].end as usize);
        for index in selection.of(&line[..line.len() - 1], may_end) {
            let (token, next) = (line[index], line[index + 1]);
            let juncture = Juncture {
                before: &text[start..token.end as usize],
                after: &text[next.start as usize..end],
                is_spaced: token.end < next.start,
                is_usual_end: token.ends_sentence(),
            };
            if cutting.rules.get(juncture.key()).is_some() && !next.is(Traits::CLITIC) {
                let mut score = juncture.prior();
                juncture.features(cutting, |feature| score += weights.get(feature));
                line[index].traits.set(Traits::ENDS_SENTENCE, score > LEAST_FOR_END);
            }
        }
    }
}
