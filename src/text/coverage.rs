//! Counts the words of a corpus that a model knows. Numbers and punctuation are left out.

use std::sync::{Mutex, PoisonError};

use hashbrown::{HashMap, HashSet};

use super::TextProcessor;
use super::spelling::Status;

/// For each word, its occurrences and its analyses.
#[derive(Default)]
pub struct Coverage(Mutex<HashMap<String, (usize, usize)>>);

impl Coverage {
    pub fn add(&self, processor: &TextProcessor) {
        let (vocabulary, mut words) = (&processor.vocabulary, self.0.lock().unwrap_or_else(PoisonError::into_inner));
        for piece in &processor.pieces {
            let form = vocabulary.form(piece.word);
            let analyses = || {
                let all = piece.readings().map(|reading| vocabulary.paradigms.analysis(reading, form));
                if piece.paradigm.status == Status::Known { all.collect::<HashSet<_>>().len() } else { 0 }
            };
            if form.contains(char::is_alphabetic) {
                words.entry_ref(form).or_insert_with(|| (0, analyses())).0 += 1;
            }
        }
    }

    pub fn report(&self, listed: usize) -> String {
        let words = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let sum = |part: fn(usize, usize) -> usize| {
            words.values().map(|&(count, analyses)| part(count, analyses)).sum::<usize>()
        };
        let share = |known: usize, all: usize| {
            format!("{known} of {all} known ({:.1}%)", 100.0 * known as f64 / all.max(1) as f64)
        };
        let known_tokens = sum(|count, analyses| count * analyses.min(1));
        let ambiguity = sum(|count, analyses| count * analyses) as f64 / known_tokens.max(1) as f64;
        let (tokens, types) =
            (share(known_tokens, sum(|count, _| count)), share(sum(|_, analyses| analyses.min(1)), words.len()));
        let mut unknown: Vec<_> = words
            .iter()
            .filter(|(_, counts)| counts.1 == 0)
            .map(|(word, counts)| (std::cmp::Reverse(counts.0), word))
            .collect();
        unknown.sort_unstable();
        let list: String = unknown.iter().take(listed).map(|(count, word)| format!("{}\t{word}\n", count.0)).collect();
        format!(
            "tokens     {tokens}\ntypes      {types}\nambiguity  {ambiguity:.2} analyses to a known token\ncommonest unknown words:\n{list}"
        )
    }
}
