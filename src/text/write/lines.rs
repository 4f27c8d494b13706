//! The plainest formats: a token on each line, the terms of each record on a line, and the counts of those.

use std::cmp::Reverse;
use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::HashMap;

use super::blocks::{push_if, push_start, push_word};
use super::terms::TermFilter;
use super::writer::{Label, Origin, Printed, Writer};
use crate::support::lines::{lines, offset_in};
use crate::text::cohort::Passage;

/// An empty line follows each sentence.
pub struct TokenLines;

impl Writer for TokenLines {
    fn write(&mut self, passage: Passage, origin: &Origin, output: &mut Printed) {
        // In a local, the length stays in a register.
        let mut bytes = std::mem::take(&mut output.bytes);
        if let Label::Nothing = origin.label {
            for cohort in &passage.cohorts.list {
                push_word(passage.onward(cohort), &mut bytes);
                push_start::<2>(b"\n\n", 1 + usize::from(cohort.ends_sentence()), &mut bytes);
            }
        } else {
            origin.by_sentence(passage, |sentence, id| {
                let id = id.map_or("", |id| &id.text);
                for cohort in sentence {
                    bytes.extend([id, "\t", passage.form(cohort), "\n"].iter().flat_map(|part| part.bytes()));
                }
                bytes.push(b'\n');
            });
        }
        output.bytes = bytes;
    }
}

/// A line for each record, which in plain text is a line.
pub struct TermLines(pub TermFilter);

impl Writer for TermLines {
    fn write(&mut self, passage: Passage, origin: &Origin, output: &mut Printed) {
        let text = origin.source(passage.text);
        let bytes = &mut output.bytes;
        let (cohorts, speller) = self.0.terms(passage);
        let mut cohorts = cohorts.peekable();
        let mut write_line = |number: usize, end: usize, is_continued: bool| {
            let mut needs_space = is_continued && !matches!(bytes.last(), Some(b'\n' | b'\t'));
            if let Some(id) = origin.id_at(number).filter(|_| !is_continued) {
                bytes.extend(id.text.bytes().chain([b'\t']));
            }
            let end_in_passage = match origin.places {
                Some(places) if end < text.len() => places.text_before(end),
                Some(_) => passage.text.len(),
                None => end,
            };
            while let Some(cohort) = cohorts.next_if(|cohort| (cohort.start as usize) < end_in_passage) {
                push_if(needs_space, b' ', bytes);
                speller.write(cohort, bytes);
                needs_space = true;
            }
            output.ends_within_line = !origin.is_record && end == text.len();
            push_if(!output.ends_within_line, b'\n', bytes);
        };
        if origin.is_record {
            return write_line(origin.line, text.len(), false);
        }
        for (line, number) in lines(text).zip(origin.line..) {
            write_line(number, offset_in(text, line) + line.len(), origin.continues_line && number == origin.line);
        }
    }
}

/// How often each term occurs. The threads add to one of these.
#[derive(Default)]
pub struct TermCounts(Mutex<HashMap<Vec<u8>, usize>>);

impl TermCounts {
    /// A count and a term on each line, the commonest first.
    pub fn report(&self) -> String {
        let counts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut terms: Vec<_> = counts.iter().collect();
        terms.sort_unstable_by_key(|&(term, count)| (Reverse(count), term));
        terms.into_iter().map(|(term, count)| format!("{count}\t{}\n", String::from_utf8_lossy(term))).collect()
    }
}

/// Adds to the counts, and prints nothing.
pub struct TermCounter {
    filter: TermFilter,
    counts: Arc<TermCounts>,
    /// Those of the current passage, each with a space after it, so that the lock is held only to count them.
    terms: Vec<u8>,
}

impl TermCounter {
    pub fn new(filter: TermFilter, counts: Arc<TermCounts>) -> TermCounter {
        TermCounter { filter, counts, terms: Vec::new() }
    }
}

impl Writer for TermCounter {
    fn write(&mut self, passage: Passage, _: &Origin, _: &mut Printed) {
        self.terms.clear();
        let (cohorts, speller) = self.filter.terms(passage);
        for cohort in cohorts {
            speller.write(cohort, &mut self.terms);
            self.terms.push(b' ');
        }
        let mut counts = self.counts.0.lock().unwrap_or_else(PoisonError::into_inner);
        for term in self.terms.split(|&byte| byte == b' ').filter(|term| !term.is_empty()) {
            *counts.entry_ref(term).or_default() += 1;
        }
    }
}
