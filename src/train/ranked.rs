//! Ranks the readings of the treebank's own words once and for all.

use hashbrown::HashSet;
use indexmap::IndexMap;

use super::corpus::Corpus;
use super::examples::Material;
use super::lexicon::FUNCTION_CLASSES;
use crate::model::learned::hash::Hash;
use crate::model::learned::inventory::NO_COMPONENT;
use crate::model::learned::map::MapWriter;
use crate::model::learned::ranking::{Ranked, RankedReading};
use crate::model::learned::tagger::Tagger;
use crate::text::OutsideLexicons;

/// The rarer forms are ranked when they are met, which keeps the file small.
const MOST_RANKED: usize = 16_000;
/// About so many of a word's occurrences begin a sentence.
const CAPITALISED_SHARE: f32 = 0.1;

/// The bytes of a `Map`.
pub fn table(tagger: &Tagger, material: Material) -> Vec<u8> {
    let corpus = material.corpus;
    let mut ranker = tagger.ranker();
    let mut outside = OutsideLexicons::new(material.lexicons);
    let mut ranked = MapWriter::default();
    for form in likeliest_forms(corpus) {
        ranked.insert(Hash::of_text(form), |value| value.0.extend_from_slice(ranker.work_out(form, &mut outside)));
    }
    for (form, entries) in tokens_that_are_always_split(corpus) {
        let words = || entries.iter().map(|&entry| &corpus.entries[entry as usize]);
        let head = words().find(|entry| !FUNCTION_CLASSES.contains(&corpus.tags[entry.tag as usize].0.0));
        let Some(head) = head.or(words().next()) else { continue };
        let Some(Ranked { context, .. }) = ranker.rank(&corpus.form_of(head).form, &mut outside) else { continue };
        let lemmas = words().map(|entry| entry.marked_lemma).collect::<Vec<_>>().join(" ");
        ranked.insert(Hash::of_text(&form), |value| {
            Ranked::write_head(true, context.as_flattened(), value);
            RankedReading { lemma: Some(&lemmas), tag: head.tag, case_component: NO_COMPONENT, cost: 0 }.write(value);
        });
    }
    ranked.finish()
}

/// The commonest, also with a capital.
fn likeliest_forms<'a>(corpus: &'a Corpus) -> impl Iterator<Item = &'a str> {
    let mut expected: IndexMap<&str, f32> = IndexMap::new();
    for (spelling, count) in corpus.forms.iter().zip(corpus.form_counts()) {
        *expected.entry(&spelling.form).or_default() += count as f32;
        *expected.entry(&spelling.capitalised).or_default() += count as f32 * CAPITALISED_SHARE;
    }
    expected.sort_by(|_, a, _, b| b.total_cmp(a));
    expected.into_keys().take(MOST_RANKED)
}

/// Such as German `im`, which other tokenisers leave whole. Each is there in lower case and with a capital, with the
/// entries that its words most often are.
fn tokens_that_are_always_split<'a>(corpus: &'a Corpus) -> IndexMap<String, &'a [u32]> {
    let mut counts: IndexMap<(String, &[u32]), u32> = IndexMap::new();
    for (sentence, entries) in corpus.treebank.iter().zip(&corpus.sentences) {
        for token in sentence.tokens.iter().filter(|token| token.words.len() > 1) {
            let lower = corpus.casing.lower(&sentence.text[token.range.clone()]);
            *counts.entry((lower, &entries[token.words.clone()])).or_default() += 1;
        }
    }
    let words: HashSet<&str> = corpus.forms.iter().map(|spelling| &*spelling.lower).collect();
    counts.retain(|(lower, _), _| !words.contains(&**lower));
    counts.sort_by(|_, a, _, b| b.cmp(a));
    let mut tokens = IndexMap::new();
    for (lower, entries) in counts.into_keys().take(MOST_RANKED / 2) {
        let mut capitalised = String::new();
        corpus.casing.push_capitalised(&lower, &mut capitalised);
        tokens.entry(lower).or_insert(entries);
        tokens.entry(capitalised).or_insert(entries);
    }
    tokens
}
