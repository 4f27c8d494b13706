//! Learns where the treebank's sentences end otherwise than the general rule says.

use std::collections::BTreeMap;
use std::ops::Range;

use super::decisions::{Decision, places_of};
use super::treebank::Sentence;
use crate::model::learned::cutting::Cutting;
use crate::model::learned::hash::Hash;
use crate::model::learned::map::MapWriter;
use crate::model::learned::sentence_ends::Juncture;
use crate::text::PlainCutter;

/// The weights are asked at a kind of gap if the rule has been wrong there so often, and once in so many times.
const FEWEST_ERRORS: usize = 2;
const RAREST_AFTER_MARKS: usize = 100;
const RAREST_AFTER_WORDS: usize = 25;

/// The treebank as one text.
struct Running {
    text: String,
    tokens: Vec<Range<usize>>,
    /// By token. `None` for the last word of a title, whose end a blank line shows.
    are_ends: Vec<Option<bool>>,
}

impl Running {
    fn of(treebank: &[&Sentence]) -> Running {
        let mut running = Running { text: String::new(), tokens: Vec::new(), are_ends: Vec::new() };
        for (index, sentence) in treebank.iter().enumerate() {
            let start = running.text.len();
            running.text.extend([&*sentence.text, if sentence.is_spaced { " " } else { "" }]);
            running
                .tokens
                .extend(sentence.tokens.iter().map(|token| start + token.range.start..start + token.range.end));
            running.are_ends.resize(running.tokens.len() - 1, Some(false));
            let is_title = sentence.text.ends_with(char::is_alphanumeric)
                && treebank.get(index + 1).is_some_and(|next| next.begins_paragraph);
            running.are_ends.push((!is_title).then_some(true));
        }
        running
    }
}

/// Adds the doubtful kinds of gap to `rules`, and the gaps of those kinds to `decisions`. Returns whether any kind comes
/// after a word.
pub fn learn(
    treebank: &[&Sentence],
    cutter: &mut PlainCutter,
    cutting: &Cutting,
    rules: &mut MapWriter,
    decisions: &mut Vec<Decision>,
) -> bool {
    let Running { text, tokens, are_ends } = Running::of(treebank);
    let usual_ends = cutter.usual_sentence_ends(&text, &tokens);
    let junctures = || {
        tokens.windows(2).zip(&usual_ends).zip(&are_ends).filter_map(|((two, &is_usual_end), &is_end)| {
            let (end, start) = (two[0].end, two[1].start);
            Some((
                Juncture { before: &text[..end], after: &text[start..], is_spaced: end < start, is_usual_end },
                is_end?,
            ))
        })
    };
    // For each kind, its gaps and the rule's errors.
    let mut tallies: BTreeMap<(Hash, bool), (usize, usize)> = BTreeMap::new();
    let kind_of = |juncture: &Juncture| (juncture.key(), juncture.before.ends_with(char::is_alphanumeric));
    for (juncture, is_end) in junctures() {
        let (count, errors) = tallies.entry(kind_of(&juncture)).or_default();
        *count += 1;
        *errors += usize::from(is_end != juncture.is_usual_end);
    }
    tallies.retain(|&(_, is_after_word), &mut (count, errors)| {
        errors >= FEWEST_ERRORS && errors * if is_after_word { RAREST_AFTER_WORDS } else { RAREST_AFTER_MARKS } >= count
    });
    tallies.keys().for_each(|&(key, _)| rules.insert(key, |_| {}));
    for (juncture, is_end) in junctures().filter(|(juncture, _)| tallies.contains_key(&kind_of(juncture))) {
        let places = places_of(|add| juncture.features(cutting, add));
        decisions.push(Decision { prior: juncture.prior(), ..Decision::yes_or_no(places, is_end) });
    }
    tallies.keys().any(|&(_, is_after_word)| is_after_word)
}
