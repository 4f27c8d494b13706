//! The later stages of a stream take a word's letter case from its lemma.

use crate::support::casing::Casing;

/// `analysis` in capitals if `form` begins and ends with one, and else with a capital first if that has one.
pub fn in_case_of(form: &str, analysis: &str, casing: Casing) -> String {
    let mut letters = form.chars();
    if !letters.next().is_some_and(char::is_uppercase) {
        return analysis.to_owned();
    }
    let is_all_capitals = letters.next_back().is_some_and(char::is_uppercase);
    // Tags keep their case.
    let other_tags = if analysis.contains('<') { None } else { analysis.find(['+', '[']) };
    let (text, tags) = analysis.split_at(other_tags.unwrap_or(analysis.len()));
    in_capitals(text, is_all_capitals, casing) + tags
}

/// With a capital first, or throughout. `<tags>` stay as they are.
pub fn in_capitals(text: &str, is_all_capitals: bool, casing: Casing) -> String {
    // `~` marks a word for the post-generator.
    let first = usize::from(text.starts_with('~'));
    let mut recased = String::with_capacity(text.len());
    let mut is_in_tag = false;
    for (at, letter) in text.char_indices() {
        is_in_tag = letter == '<' || (is_in_tag && letter != '>');
        let is_raised = !is_in_tag && (at == first || is_all_capitals);
        recased.push(if is_raised { casing.capital(letter) } else { letter });
    }
    recased
}
