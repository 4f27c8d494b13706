//! Joins tokens over spaces and stops: the entries of several words, and abbreviations before numbers.

use super::entries::ModelEntries;
use crate::Error;
use crate::support::selection::Selection;
use crate::text::cohort::Cohort;
use crate::text::forms::folded;
use crate::text::words::{Kind, Reader, Traits};

/// In tokens after the first.
const LONGEST_PHRASE: usize = 12;

/// Merges the tokens of each multiword entry, and closes the gaps in place.
pub fn join_phrases(
    entries: &mut ModelEntries,
    reader: &mut Reader,
    selection: &mut Selection,
    text: &str,
    cohorts: &mut Vec<Cohort>,
) -> Result<(), Error> {
    // The tokens before `read` have been moved to the places before `written`.
    let mut read = 0;
    let mut written = 0;
    let mut ends = Vec::new();
    for first in selection.of(cohorts, |cohort| cohort.is(Traits::OPENS_PHRASE)) {
        if first < read {
            continue;
        }
        let is_near = |two: &&[Cohort]| {
            !two[0].ends_sentence() && matches!(&text[two[0].end as usize..two[1].start as usize], "" | " ")
        };
        let mut pairs = cohorts[first..].windows(2).take(LONGEST_PHRASE).take_while(is_near).peekable();
        let start = cohorts[first].start as usize;
        match pairs.peek() {
            Some(two) if may_begin_entry(entries, reader, &text[start..two[1].end as usize])? => {}
            _ => continue,
        }
        ends.clear();
        ends.push(cohorts[first].end as usize);
        ends.extend(pairs.map(|two| two[1].end as usize));
        let last = first + entries.longest(reader, text, start, &ends)?;
        if last > first {
            let range = start..cohorts[last].end as usize;
            let joined = entries.cohort(reader, range.clone(), &text[range])?;
            let of_first = cohorts[first].traits - Traits::MAY_SPLIT;
            let traits =
                of_first | (joined.traits & Traits::MAY_SPLIT) | (cohorts[last].traits & Traits::ENDS_SENTENCE);
            cohorts[first] = Cohort { traits, ..joined };
            if written < read {
                cohorts.copy_within(read..=first, written);
            }
            written += first + 1 - read;
            read = last + 1;
        }
    }
    cohorts.drain(written..read);
    Ok(())
}

/// Common words open phrases, but few pairs of words do.
fn may_begin_entry(entries: &mut ModelEntries, reader: &mut Reader, two_tokens: &str) -> Result<bool, Error> {
    let (entry, known) = reader.table.recall(Kind::Start, two_tokens.as_bytes(), &mut reader.lease);
    if let Some(known) = known {
        return Ok(known == 1);
    }
    let may_begin = entries.may_begin_with(two_tokens)?;
    reader.table.remember(entry, may_begin.into());
    Ok(may_begin)
}

/// Gives `Fig` its stop in `Fig. 2`.
pub fn join_numbered_abbreviations(
    entries: &mut ModelEntries,
    reader: &mut Reader,
    selection: &mut Selection,
    text: &str,
    cohorts: &mut Vec<Cohort>,
) -> Result<(), Error> {
    let mut has_joined = false;
    for index in selection.of(cohorts, |cohort| cohort.is(Traits::STOP)) {
        let Some([word, stop, number]) = index.checked_sub(1).and_then(|first| cohorts[first..].first_chunk()) else {
            continue;
        };
        if text.as_bytes()[number.start as usize].is_ascii_digit()
            && (word.end, &text[stop.range()], stop.ends_sentence()) == (stop.start, ".", false)
            && entries.rules.before_numbers.contains(&*folded(&text[word.range()], entries.casing))
        {
            let range = word.start as usize..stop.end as usize;
            let traits = word.traits;
            cohorts[index - 1] = Cohort { traits, ..entries.cohort(reader, range.clone(), &text[range])? };
            cohorts[index].start = cohorts[index].end;
            has_joined = true;
        }
    }
    if has_joined {
        cohorts.retain(|cohort| cohort.start < cohort.end);
    }
    Ok(())
}
