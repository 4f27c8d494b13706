//! Learns where the treebank's tokens differ from those that its text is cut into at first.

use std::ops::Range;

use super::export::small_integers;
use super::learner::Learner;
use super::splits::{self, Example};
use super::treebank::Sentence;
use crate::model::learned::cutting::Cutting;
use crate::model::learned::map::Map;
use crate::model::learned::spelling::Casing;
use crate::model::learned::weights::place_of;
use crate::text::PlainCutter;
use crate::{Error, Model};

const WEIGHTS: usize = 1 << 17;
const PASSES: usize = 8;
const RATE: f32 = 0.2;
const UNIT: f32 = 1000.0;

/// The shortest stretch that both ways of cutting begin and end at.
struct Cluster<'a> {
    range: Range<usize>,
    words: Vec<&'a str>,
    is_multiword: bool,
}

/// A decision with its features and its right answer.
type Decision = (Vec<u32>, bool);

/// The rules for splits, and the weights. `lexicon` has the treebank's words, and `counts` their tables.
pub fn learn(treebank: &[Sentence], lexicon: &Model, counts: Map, casing: Casing) -> Result<(Vec<u8>, Vec<u8>), Error> {
    let mut cutting = Cutting { casing, counts, rules: Map(&[]), least_count: 2 };
    let mut cutter = PlainCutter::new(lexicon, cutting)?;
    let mut decisions: Vec<Decision> = Vec::new();
    let mut all_clusters = Vec::new();
    for sentence in treebank {
        let text = &sentence.text;
        let ends = cutter.cut(text)?;
        let clusters = clusters(sentence, &ends);
        for index in 1..ends.len() {
            let window = cutter.window(text, index - 1);
            if window.may_join() {
                let mut places = Vec::new();
                window.join_features(|feature| places.push(place_of(feature, WEIGHTS) as u32));
                let is_joined = clusters.binary_search_by_key(&ends[index - 1], |cluster| cluster.range.end).is_err();
                decisions.push((places, is_joined));
            }
        }
        all_clusters.push(clusters);
    }

    let example_of = |text: &str, cluster: &Cluster| Example {
        form: casing.lower(&text[cluster.range.clone()]),
        words: cluster.words.iter().map(|word| casing.lower(word)).collect(),
        is_multiword: cluster.is_multiword,
    };
    let mut examples = Vec::new();
    for (sentence, clusters) in treebank.iter().zip(&all_clusters) {
        examples.extend(
            clusters
                .iter()
                .filter(|cluster| cluster.words.len() > 1)
                .map(|cluster| example_of(&sentence.text, cluster)),
        );
    }
    let rules = splits::rules(&examples);
    cutting.rules = Map(&rules);
    for (Sentence { text, .. }, clusters) in treebank.iter().zip(&all_clusters) {
        cutter.take(text, clusters.iter().map(|cluster| cluster.range.clone()));
        for (index, cluster) in clusters.iter().enumerate() {
            let Some(split) = cutting.split_of(&text[cluster.range.clone()]) else { continue };
            let mut places = Vec::new();
            cutter.window(text, index).split_features(&split, |feature| places.push(place_of(feature, WEIGHTS) as u32));
            decisions.push((places, split.words.len() == cluster.words.len()));
        }
    }
    let weights = weights_for(decisions);
    Ok((rules, weights))
}

/// `ends` are those of the tokens as they are cut at first.
fn clusters<'a>(sentence: &'a Sentence, ends: &[usize]) -> Vec<Cluster<'a>> {
    let mut clusters = Vec::new();
    for tokens in sentence.tokens.split_inclusive(|token| ends.binary_search(&token.range.end).is_ok()) {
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

/// A support vector machine.
fn weights_for(mut decisions: Vec<Decision>) -> Vec<u8> {
    let mut learner = Learner::new(WEIGHTS, RATE);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..PASSES {
        random.shuffle(&mut decisions);
        for (places, is_yes) in &decisions {
            let direction = if *is_yes { 1 } else { -1 };
            let score: f32 = places.iter().map(|&place| learner.weights[place as usize]).sum();
            if score * f32::from(direction) < 1.0 {
                places.iter().for_each(|&place| learner.push(place as usize, direction));
            }
            learner.end_step();
        }
    }
    small_integers(learner.averaged().into_iter().map(|weight| weight * UNIT))
}
