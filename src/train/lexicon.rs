//! The treebank's words as a transducer, and its function words as a stop list.

use std::collections::BTreeMap;

use super::corpus::Corpus;
use crate::Dialect;
use crate::automaton::{Algebra, Continuation, Lexicons, Outcome, SymbolTable};
use crate::transducer::Transducer;

pub const FUNCTION_CLASSES: [&str; 7] = ["ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ"];

/// From `mouse+NOUN+Number=Plur` to `mice`. A weight is the negative logarithm of a reading's share of its form.
pub fn transducer(corpus: &Corpus) -> Outcome<Transducer> {
    let form_counts = corpus.form_counts();
    let mut symbols = SymbolTable::default();
    let mut lexicons = Lexicons::default();
    for entry in &corpus.entries {
        let ((class, features), _) = corpus.tags[entry.tag as usize];
        let lower = symbols.letters(&corpus.form_of(entry).form);
        let mut upper = symbols.letters(entry.marked_lemma);
        let tags = [class].into_iter().chain(features.split('|')).filter(|tag| !tag.is_empty());
        upper.extend(tags.map(|tag| symbols.intern(&format!("+{tag}"))));
        // In steps of a half, so that words share their endings.
        let weight = (2.0 * (form_counts[entry.form as usize] as f32 / entry.count as f32).ln()).round() / 2.0;
        lexicons.add(0, &upper, &lower, weight, Continuation::End);
    }
    let fst = Algebra::default().lexicon(&lexicons, 0, &[])?;
    Ok(Transducer::canonical(&fst, &symbols, Dialect::Hfst))
}

/// The forms that are function words more often than not, and more than once. A word on each line.
pub fn stop_list(corpus: &Corpus) -> String {
    let mut counts: BTreeMap<&str, (u32, u32)> = BTreeMap::new();
    for entry in &corpus.entries {
        let ((class, _), _) = corpus.tags[entry.tag as usize];
        let (as_function, in_all) = counts.entry(&corpus.form_of(entry).lower).or_default();
        *as_function += if FUNCTION_CLASSES.contains(&class) { entry.count } else { 0 };
        *in_all += entry.count;
    }
    let is_plain = |form: &str| form.contains(char::is_alphabetic) && !form.contains([',', '|', '#', ';', ' ']);
    counts.retain(|form, &mut (as_function, in_all)| as_function > 1 && 2 * as_function > in_all && is_plain(form));
    counts.keys().flat_map(|form| [form, "\n"]).collect()
}
