//! Learns where the treebank's tokens differ from those that its text is cut into at first.

use std::collections::BTreeMap;
use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::decisions::{Decision, Manner, places_of, weights_for};
use super::splits::{self, Example};
use super::treebank::Sentence;
use super::{sentences, spacing};
use crate::model::learned::cutting::{Cutting, Habits, meeting_key};
use crate::model::learned::hash::Hash;
use crate::model::learned::inventory::Version;
use crate::model::learned::map::{Filter, Map, MapWriter};
use crate::model::learned::spelling::Casing;
use crate::model::learned::splitting::Split;
use crate::model::learned::syllables::{LONGEST_WORD, syllables_key};
use crate::text::PlainCutter;
use crate::{Error, Model};

/// A treebank has a habit if one of so many tokens shows it.
const RAREST_HABIT: usize = 20;
/// Two kinds of character are never joined if they have met so often, and never been.
const FEWEST_MEETINGS: usize = 30;
/// A word of several syllables counts once in each of so many stretches, since a new one comes again and again in its text.
const STRETCHES: usize = 10;

const OF_JOINS: Manner = Manner { rate: 0.2, kept_features: 0.9 };
/// A rule for a whole token was made from that token, and would be trusted too much.
const OF_SPLITS: Manner = Manner { rate: 0.1, kept_features: 0.35 };
const OF_ENDS: Manner = Manner { rate: 0.3, kept_features: 0.7 };

/// The shortest stretch that both ways of cutting begin and end at.
struct Cluster<'a> {
    range: Range<usize>,
    words: Vec<&'a str>,
    is_multiword: bool,
}

/// The rules and the weights. `lexicon` has the treebank's words, and `counts` and `filter` their tables.
pub fn learn(
    treebank: &[Sentence],
    lexicon: &Model,
    (counts, filter): (Map, Filter),
    casing: Casing,
) -> Result<(Vec<u8>, Vec<u8>), Error> {
    let mut habits = habits_of(treebank);
    let cutting = Cutting { version: Version::Three, habits, casing, counts, filter, rules: Map(&[]), least_count: 2 };
    let mut cutter = PlainCutter::new(lexicon, cutting)?;
    let mut rules = MapWriter::default();
    add_rules(treebank, &mut cutter, &cutting, &mut rules)?;
    let first_rules = rules.finish();
    let cutting = Cutting { rules: Map(&first_rules), ..cutting };

    let respaced = spacing::as_usual(treebank).unwrap_or_default();
    let all: Vec<&Sentence> = treebank.iter().chain(&respaced).collect();
    let (mut joins, mut splits, mut ends) = (Joins::default(), Vec::new(), Vec::new());
    for sentence in &all {
        let pieces = cutter.cut(&sentence.text)?;
        let clusters = clusters(sentence, &pieces);
        joins.add(&sentence.text, &pieces, &clusters, &mut cutter, &cutting);
        add_splits(&sentence.text, &clusters, &mut cutter, &cutting, &mut splits);
    }
    joins.meetings.retain(|_, &mut (count, joined)| count >= FEWEST_MEETINGS && joined == 0);
    joins.meetings.into_keys().for_each(|key| rules.insert(key, |_| {}));
    habits.ends_after_words = sentences::learn(&all, &mut cutter, &cutting, &mut rules, &mut ends);
    rules.insert(Habits::KEY, |value| value.0.extend(habits.bytes()));
    Ok((rules.finish(), weights_for([(joins.decisions, OF_JOINS), (splits, OF_SPLITS), (ends, OF_ENDS)])))
}

#[derive(Default)]
struct Joins {
    decisions: Vec<Decision>,
    /// For each two kinds of character, how often they have met and how often they were joined.
    meetings: BTreeMap<Hash, (usize, usize)>,
}

impl Joins {
    /// `cutter` has just cut `text` into `pieces`.
    fn add(
        &mut self,
        text: &str,
        pieces: &[Range<usize>],
        clusters: &[Cluster],
        cutter: &mut PlainCutter,
        cutting: &Cutting,
    ) {
        let mut gaps = Vec::new();
        if cutting.habits.joins_syllables {
            cutting.add_gaps(&syllables_of(text, pieces, cutting), &mut gaps);
        }
        let mut earlier = 0;
        for (index, two) in pieces.windows(2).enumerate() {
            let is_joined = clusters.binary_search_by_key(&two[0].end, |cluster| cluster.range.end).is_err();
            let window = cutter.window(text, index);
            if window.may_join(cutting.habits) {
                let places = places_of(|add| {
                    window.join_features(cutting.version, &mut *add);
                    gaps.get(index).into_iter().for_each(|&gap| window.syllable_features(gap, earlier, &mut *add));
                });
                self.decisions.push(Decision::yes_or_no(places, is_joined));
                let key = meeting_key(&text[two[0].clone()], &text[two[1].clone()]);
                let (count, joined) = self.meetings.entry(key).or_default();
                *count += 1;
                *joined += usize::from(is_joined);
            }
            earlier = if is_joined { earlier + 1 } else { 0 };
        }
    }
}

fn add_splits(
    text: &str,
    clusters: &[Cluster],
    cutter: &mut PlainCutter,
    cutting: &Cutting,
    decisions: &mut Vec<Decision>,
) {
    cutter.take(text, clusters.iter().map(|cluster| cluster.range.clone()));
    for (index, cluster) in clusters.iter().enumerate() {
        let splits = cutting.splits_of(&text[cluster.range.clone()]);
        if !splits.is_empty() {
            let window = cutter.window(text, index);
            let options = splits.iter().map(|split| places_of(|add| window.split_features(split, add))).collect();
            decisions.push(Decision { options, right: nearest(&splits, cluster, cutting.casing), prior: 0 });
        }
    }
}

fn habits_of(treebank: &[Sentence]) -> Habits {
    let forms =
        || treebank.iter().flat_map(|sentence| sentence.tokens.iter().map(|token| &sentence.text[token.range.clone()]));
    let is_habit =
        |shows: fn(&str) -> bool| forms().filter(|form| shows(form)).count() * RAREST_HABIT >= forms().count();
    Habits {
        joins_syllables: is_habit(|form| {
            let mut pieces = form.split_word_bounds().filter(|piece| *piece != " ");
            pieces.by_ref().take(2).filter(|piece| piece.starts_with(char::is_alphabetic)).count() == 2
        }),
        joins_over_spaces: is_habit(|form| form.contains(' ') && form.starts_with(char::is_alphabetic)),
        ends_after_words: false,
    }
}

fn syllables_of(text: &str, pieces: &[Range<usize>], cutting: &Cutting) -> Vec<Hash> {
    pieces.iter().map(|piece| cutting.look_of(&text[piece.clone()]).form).collect()
}

/// Those for splits, and the syllables of the words if the treebank joins any.
fn add_rules(
    treebank: &[Sentence],
    cutter: &mut PlainCutter,
    cutting: &Cutting,
    rules: &mut MapWriter,
) -> Result<(), Error> {
    let mut examples = Vec::new();
    // A bit for each stretch that has them as a word.
    let mut words: BTreeMap<Hash, u32> = BTreeMap::new();
    for (number, sentence @ Sentence { text, .. }) in treebank.iter().enumerate() {
        let pieces = cutter.cut(text)?;
        let mut rest = &pieces[..];
        for cluster in clusters(sentence, &pieces) {
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|piece| piece.end <= cluster.range.end));
            if cutting.habits.joins_syllables && own.len() <= LONGEST_WORD {
                let mut key = None;
                for syllable in syllables_of(text, own, cutting) {
                    words.entry(*key.insert(syllables_key(key, syllable))).or_default();
                }
                if let Some(stretches) = key.and_then(|key| words.get_mut(&key)) {
                    *stretches |= 1 << (number * STRETCHES / treebank.len());
                }
            }
            if cluster.words.len() > 1 {
                examples.push(Example {
                    form: cutting.casing.lower(&text[cluster.range]),
                    words: cluster.words.iter().map(|word| cutting.casing.lower(word)).collect(),
                    is_multiword: cluster.is_multiword,
                });
            }
        }
    }
    splits::add_rules(&examples, rules);
    words.into_iter().for_each(|(key, stretches)| rules.insert(key, |value| _ = value.number(stretches.count_ones())));
    Ok(())
}

/// `pieces` are the tokens as they are cut at first.
fn clusters<'a>(sentence: &'a Sentence, pieces: &[Range<usize>]) -> Vec<Cluster<'a>> {
    let is_cut_at = |end: usize| pieces.binary_search_by_key(&end, |piece| piece.end).is_ok();
    let mut clusters = Vec::new();
    for tokens in sentence.tokens.split_inclusive(|token| is_cut_at(token.range.end)) {
        let (first, last) = (&tokens[0], &tokens[tokens.len() - 1]);
        let words: Vec<&str> =
            sentence.words[first.words.start..last.words.end].iter().map(|word| &*word.form).collect();
        clusters.push(Cluster {
            range: first.range.start..last.range.end,
            is_multiword: words.len() > tokens.len(),
            words,
        });
    }
    clusters
}

/// The first of the splits that have most right words and fewest wrong ones. `None` if none has a right one.
fn nearest(splits: &[Split], cluster: &Cluster, casing: Casing) -> Option<usize> {
    let right: Vec<String> = cluster.words.iter().map(|word| casing.lower(word)).collect();
    let shared = |split: &Split| split.words.iter().filter(|word| right.contains(&casing.lower(word))).count();
    let useful = splits.iter().enumerate().filter(|(_, split)| right.len() > 1 && shared(split) > 0);
    useful.min_by_key(|(_, split)| (std::cmp::Reverse(shared(split)), split.words.len())).map(|(index, _)| index)
}
