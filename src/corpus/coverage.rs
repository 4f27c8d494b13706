//! Counts the words of a corpus that a model knows. Numbers and punctuation are left out.

use std::cmp::Reverse;
use std::sync::{Mutex, PoisonError};

use hashbrown::{HashMap, HashSet};

use crate::TokenRef;

/// The threads add to one of these.
#[derive(Default)]
pub struct Coverage(Mutex<HashMap<String, Counts>>);

struct Counts {
    occurrences: usize,
    /// 0 for a word that the model lacks.
    analyses: usize,
}

impl Coverage {
    pub fn add<'a>(&self, tokens: impl Iterator<Item = TokenRef<'a>>) {
        let mut words = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        for token in tokens.filter(|token| token.word().contains(char::is_alphabetic)) {
            let first = || Counts { occurrences: 0, analyses: distinct_analyses(&token) };
            words.entry_ref(token.word()).or_insert_with(first).occurrences += 1;
        }
    }

    /// With the `listed` commonest unknown words.
    pub fn report(&self, listed: usize) -> String {
        let words = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = || words.values().filter(|counts| counts.analyses > 0);
        let all_tokens: usize = words.values().map(|counts| counts.occurrences).sum();
        let known_tokens: usize = known().map(|counts| counts.occurrences).sum();
        let analyses: usize = known().map(|counts| counts.occurrences * counts.analyses).sum();
        let mut report = format!("tokens     {}\n", share(known_tokens, all_tokens));
        report += &format!("types      {}\n", share(known().count(), words.len()));
        report +=
            &format!("ambiguity  {:.2} analyses to a known token\n", analyses as f64 / known_tokens.max(1) as f64);

        let mut unknown: Vec<_> = words.iter().filter(|(_, counts)| counts.analyses == 0).collect();
        unknown.sort_unstable_by_key(|&(word, counts)| (Reverse(counts.occurrences), word));
        report += "commonest unknown words:\n";
        for (word, counts) in unknown.into_iter().take(listed) {
            report += &format!("{}\t{word}\n", counts.occurrences);
        }
        report
    }
}

fn distinct_analyses(token: &TokenRef) -> usize {
    if token.is_known() { token.readings().map(|reading| reading.analysis()).collect::<HashSet<_>>().len() } else { 0 }
}

fn share(known: usize, all: usize) -> String {
    format!("{known} of {all} known ({:.1}%)", 100.0 * known as f64 / all.max(1) as f64)
}
