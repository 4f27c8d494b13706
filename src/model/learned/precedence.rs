//! Where a guess must give way to what is known, whatever the weights say. They learn that from a treebank only as far
//! as it has such words: it has few nouns in the wrong letter case, and none of a user's own list.

use super::hash::Hash;
use super::inventory::Inventory;
use super::map::{Key, Map};
use super::proposal::{Candidate, OutsideReading, Proposal, Scored};
use super::spelling::Shape;

pub fn lexicon_key(lexicon: u8) -> Hash {
    Key::TrustedLexicon.of(Hash::of_kind(lexicon))
}

/// The commonest tag of the reading's class, if its lexicon is trusted and names classes as the treebank does.
pub fn trusted_tag(reading: &OutsideReading, counts: Map) -> Option<u32> {
    counts.get(Key::TrustedClass.of(reading.tags[0]))?.number()
}

/// A word of a trusted lexicon has no other lemmas than that and the treebank give it. One that the treebank has, in
/// any letter case, gets no invented lemma, though it may be its own, as a name is.
pub fn drop_overruled(word: &mut Proposal, inventory: &Inventory, counts: Map) {
    let mut candidates = std::mem::take(&mut word.candidates);
    let trusted = || word.outside.iter().filter(|reading| counts.get(lexicon_key(reading.lexicon)).is_some());
    let agrees = |candidate: &Candidate, reading: &OutsideReading| {
        let has_its_class = |tag| inventory.tag(tag).class() == inventory.tag(candidate.tag).class();
        reading.lemma == word.text_of(candidate.lemma) && trusted_tag(reading, counts).is_none_or(has_its_class)
    };
    if trusted().next().is_some() {
        candidates.retain(|candidate| candidate.is_attested() || trusted().any(|reading| agrees(candidate, reading)));
    } else if word.count + word.other_count > 0 {
        candidates.retain(|candidate| {
            word.lemmas[candidate.lemma].count > 0
                || word.is_itself(candidate.lemma)
                || word.outside.iter().any(|reading| agrees(candidate, reading))
        });
    }
    word.candidates = candidates;
}

/// Lets only context choose another lemma than the treebank has for the word in another letter case. A capital at the
/// start is left to the weights, which have met it in every sentence. `scored` is by candidate.
pub fn put_attested_first(word: &Proposal, inventory: &Inventory, scored: &mut [Scored]) {
    if word.count > 0 || word.other_count == 0 || word.spelling.shape == Shape::Capitalised {
        return;
    }
    let lower_lemma = |lemma: usize| inventory.casing.lower(word.text_of(lemma));
    let attested = word.candidates.iter().filter(|candidate| candidate.is_attested());
    let lemmas: Vec<String> = attested.map(|candidate| lower_lemma(candidate.lemma)).collect();
    let is_right = |reading: &Scored| lemmas.contains(&lower_lemma(reading.lemma));
    let best_of =
        |wanted| scored.iter().filter(|reading| is_right(reading) == wanted).map(|reading| reading.score).max();
    if let Some((right, other)) = best_of(true).zip(best_of(false)).filter(|(right, other)| other >= right) {
        scored.iter_mut().filter(|reading| !is_right(reading)).for_each(|reading| reading.score -= other - right + 1);
    }
}
