//! The terms of each record, or their counts in the whole corpus.

use std::cmp::Reverse;
use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::HashMap;

use crate::{Error, StopList, TextProcessor};

pub struct TermOptions {
    pub stop_list: Option<StopList>,
    /// The parts of speech to keep; all if it is empty.
    pub classes: Vec<String>,
    /// If there are any, the terms are added to them and not printed.
    pub counts: Option<Arc<TermCounts>>,
}

/// The threads add to one of these.
#[derive(Default)]
pub struct TermCounts(Mutex<HashMap<String, usize>>);

impl TermCounts {
    /// A count and a term on each line, the commonest first.
    pub fn report(&self) -> String {
        let counts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut terms: Vec<_> = counts.iter().collect();
        terms.sort_unstable_by_key(|&(term, count)| (Reverse(count), term));
        terms.into_iter().map(|(term, count)| format!("{count}\t{term}\n")).collect()
    }
}

impl TermOptions {
    pub fn run(
        &self,
        processor: &mut TextProcessor,
        text: &str,
        id: Option<&str>,
        output: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let classes: Vec<&str> = self.classes.iter().map(String::as_str).collect();
        let mut terms = processor.terms(text, self.stop_list.as_ref(), &classes)?;
        // A space parts two terms.
        for term in terms.iter_mut().filter(|term| term.contains(char::is_whitespace)) {
            *term = term.replace(char::is_whitespace, "_");
        }
        if let Some(counts) = &self.counts {
            let mut counts = counts.0.lock().unwrap_or_else(PoisonError::into_inner);
            for term in terms {
                *counts.entry(term).or_default() += 1;
            }
            return Ok(());
        }
        if let Some(id) = id {
            output.extend(id.bytes().chain([b'\t']));
        }
        output.extend(terms.join(" ").bytes().chain([b'\n']));
        Ok(())
    }
}
