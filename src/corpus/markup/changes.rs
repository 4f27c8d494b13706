//! What each task that edits would change in a text.

use std::ops::Range;

use super::edits::Edit;
use super::extract::Extract;
use crate::text::write::StemWriter;
use crate::{Detail, Error, StopList, TextProcessor};

pub fn stems(processor: &mut TextProcessor, text: &str) -> Result<Vec<Edit>, Error> {
    let mut edits: Vec<Edit> = Vec::new();
    let note = |range: Range<usize>, written: &[u8]| {
        let written = String::from_utf8_lossy(written);
        match edits.last_mut() {
            // The words of a multiword token share its place.
            Some(last) if last.range == range => last.replacement.push_str(&written),
            _ => edits.push(Edit { range, replacement: written.into_owned() }),
        }
    };
    StemWriter::default().write_stems_noting(processor.scratch.run(text, Detail::Lemmas)?, &mut Vec::new(), note);
    Ok(edits)
}

pub fn stop_phrases(
    processor: &mut TextProcessor,
    text: &str,
    list: &StopList,
    replacement: Option<&str>,
) -> Result<Vec<Edit>, Error> {
    let cohorts = processor.scratch.run_for_stop_phrases(text, list)?.cohorts;
    let edit = |phrase: &Range<usize>| Edit {
        range: cohorts.list[phrase.start].range().start..cohorts.list[phrase.end - 1].range().end,
        replacement: replacement.unwrap_or_default().to_owned(),
    };
    Ok(cohorts.stop_phrases.iter().map(edit).collect())
}

/// Each stretch between two marks is rewritten by itself, so that none moves over a mark.
pub fn rewritings(processor: &mut TextProcessor, extract: &Extract) -> Result<Vec<Edit>, Error> {
    let mut edits = Vec::new();
    for range in extract.literals() {
        let rewritten = processor.rewrite(&extract.text[range.clone()])?;
        edits.extend(rewritten.map(|rewritten| Edit { range, replacement: rewritten.to_owned() }));
    }
    Ok(edits)
}
