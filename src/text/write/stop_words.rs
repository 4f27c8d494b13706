//! A text without its stop words.

use crate::text::cohort::Passage;

/// Each of the passage's `stop_phrases` gives way to the replacement, or else goes with one space.
pub fn write_without_stop_phrases(passage: Passage, replacement: Option<&str>, output: &mut Vec<u8>) {
    let text = passage.text;
    let cohorts = &passage.cohorts.list;
    let first_own = output.len();
    let mut copied = 0;
    for phrase in &passage.cohorts.stop_phrases {
        let start = (cohorts[phrase.start].start as usize).max(copied);
        output.extend_from_slice(&text.as_bytes()[copied..start]);
        copied = cohorts[phrase.end - 1].end as usize;
        // A deleted word takes the space before it along, or else the one after it.
        let mut takes_next_space = false;
        match replacement {
            Some(replacement) => output.extend_from_slice(replacement.as_bytes()),
            None if leans_on_next(&text[copied..]) => {}
            None if output[first_own..].ends_with(b" ") => _ = output.pop(),
            None => takes_next_space = leads_to_next(&output[first_own..]),
        }
        // The lines of the text stay as they are.
        if phrase.len() > 1 && text[start..copied].contains('\n') {
            output.extend(text[start..copied].bytes().filter(|byte| matches!(byte, b'\r' | b'\n')));
            takes_next_space = true;
        }
        if takes_next_space && text[copied..].starts_with(' ') {
            copied += 1;
        }
    }
    output.extend_from_slice(&text.as_bytes()[copied..]);
}

/// Whether a word before `rest` is written together with another, as `l'` is. The space before it then parts that one.
pub fn leans_on_next(rest: &str) -> bool {
    let after_marks = rest.trim_start_matches(|mark: char| !mark.is_whitespace() && !mark.is_alphanumeric());
    after_marks.starts_with(char::is_alphanumeric)
}

/// Whether `kept` ends in a blank or an opening mark. After anything else, such as `n'` or `%`, a space must stay.
pub fn leads_to_next(kept: &[u8]) -> bool {
    const LOOKED_AT: usize = 16;
    let last = kept[kept.len().saturating_sub(LOOKED_AT)..].utf8_chunks().last().map_or("", |chunk| chunk.valid());
    let before_marks = last.trim_end_matches(|mark| "\"'“‘„«‹*_".contains(mark));
    before_marks.chars().next_back().is_none_or(|before| before.is_whitespace() || "([{¿¡\0\u{FEFF}".contains(before))
}
