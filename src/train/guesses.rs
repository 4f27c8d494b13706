//! Proposes, scores and prunes the guesses for each ending, so that the `Guesser` finds them ready.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use super::corpus::Corpus;
use crate::model::learned::backoff::{Backoff, ending_key};
use crate::model::learned::candidates::{GUESSES, PLAIN_GUESSES, TRIED_RULES};
use crate::model::learned::edit::{Case, Edit, Front};
use crate::model::learned::features;
use crate::model::learned::guesser::{Group, Guess, Making, guesses_key};
use crate::model::learned::hash::Hash;
use crate::model::learned::inventory::COMPONENTS;
use crate::model::learned::map::{MapWriter, Writer};
use crate::model::learned::proposal::{NO_EDIT, Proposal, Scored, Source};
use crate::model::learned::pruning::Reach;
use crate::model::learned::ranking::write_context;
use crate::model::learned::spelling::{Shape, Spelling};
use crate::model::learned::tagger::Tagger;

/// Words with rarer endings go the long way, which keeps the file small.
const MOST_ENDINGS: usize = 24_000;
/// The other shapes that a word in lower case stands for, whether they have a capital, and how often they are met beside it.
const RESHAPED: [(Shape, bool, f32); 4] = [
    (Shape::Capitalised, true, 0.5),
    (Shape::Upper, true, 0.05),
    (Shape::LettersAndDigits, false, 0.03),
    (Shape::LettersAndDigits, true, 0.01),
];
/// An ending is kept ready only if it stands for so many words.
const LEAST_WORDS: f32 = 0.5;

/// In units, about the most that a guess gains from the start of the word, and from a lemma that the treebank has.
const SLACK_IF_UNKNOWN: f32 = 0.3;
const SLACK_IF_KNOWN: f32 = 2.5;
/// No feature has learnt anything of these.
const UNKNOWN_LETTERS: &str = "\0\0\0\0\0\0\0\0";

/// An ending of the words of some shape.
struct Ending<'a> {
    /// A word that has it, of any shape.
    sample: &'a Spelling,
    /// In letters.
    length: usize,
    shape: Shape,
    has_capital: bool,
    /// How many words of the treebank it stands for.
    words: f32,
}

impl Ending<'_> {
    fn key(&self, length: usize) -> Hash {
        guesses_key(self.shape, self.has_capital, self.sample.ending(length))
    }
}

/// The bytes of a `Map`.
pub fn table(tagger: &Tagger, corpus: &Corpus) -> Vec<u8> {
    let mut map = MapWriter::default();
    if tagger.inventory.tag_count() > usize::from(u16::MAX) {
        return map.finish();
    }
    let endings = endings_of(tagger, corpus);
    let kept = endings.values().take(MOST_ENDINGS).take_while(|ending| ending.words >= LEAST_WORDS).count();
    let mut backoff = Backoff::new(tagger.counts, tagger.inventory.rule_count());
    for (index, (&key, ending)) in endings.iter().enumerate() {
        if index < kept {
            map.insert(key, |value| Guesses::of(ending, tagger, &mut backoff).write(value));
        } else if endings
            .get_index_of(&ending.key(ending.length.saturating_sub(1)))
            .is_some_and(|shorter| shorter < kept)
        {
            map.insert(key, |_| {});
        }
    }
    map.finish()
}

/// All that the counts know, commonest first. An ending comes before those that lengthen it.
fn endings_of<'a>(tagger: &Tagger, corpus: &'a Corpus) -> IndexMap<Hash, Ending<'a>, DefaultHashBuilder> {
    let mut endings = IndexMap::<Hash, Ending, _>::default();
    for sample in corpus.forms.iter().filter(|form| !matches!(form.shape, Shape::Mixed | Shape::Address)) {
        let known_as = |shape: Shape| {
            sample
                .endings
                .iter()
                .take_while(|&&ending| tagger.counts.get(ending_key(shape, 0, ending)).is_some())
                .count()
        };
        let mut add = |shape, has_capital, words, count| {
            for length in 0..count {
                let ending = Ending { sample, length, shape, has_capital, words: 0.0 };
                endings.entry(ending.key(length)).or_insert(ending).words += words;
            }
        };
        add(sample.shape, sample.form.starts_with(char::is_uppercase), 1.0, known_as(sample.shape));
        if matches!(sample.shape, Shape::Lower | Shape::Capitalised | Shape::Upper) {
            let count = known_as(Shape::Lower);
            add(Shape::Lower, false, if sample.shape == Shape::Lower { 0.0 } else { 0.5 }, count);
            RESHAPED.into_iter().for_each(|(shape, has_capital, words)| add(shape, has_capital, words, count));
        }
    }
    endings.sort_by(|_, a, _, b| b.words.total_cmp(&a.words).then(a.length.cmp(&b.length)));
    endings
}

/// How a lemma of `Guesses::word` is made.
struct Recipe {
    case: Case,
    making: Making,
    /// Whether it fits every word with the ending.
    is_sure: bool,
}

/// Stands for the hash of a lemma: it is the same for the edits that give the same one.
fn identity_of(case: Case, front: Front, strip: &str, add: &str) -> Hash {
    let texts = [front.strip, front.add, strip, add].map(Hash::of_text);
    texts.into_iter().fold(Hash::of_kind(case as u8).with(front.kept), Hash::with)
}

/// What `Proposer` would give a new word of which only the ending is known.
struct Guesses<'a> {
    tagger: &'a Tagger<'a>,
    /// In lower case.
    ending: &'a str,
    /// Its lemmas have `UNKNOWN_LETTERS` before what the ending shows of them.
    word: Proposal,
    /// By lemma.
    recipes: Vec<Recipe>,
    /// The lemmas and tags that are proposed even if the treebank lacks the lemma.
    unconditional: Vec<(usize, u32)>,
}

impl<'a> Guesses<'a> {
    fn of(ending: &Ending<'a>, tagger: &'a Tagger<'a>, backoff: &mut Backoff) -> Guesses<'a> {
        let &Ending { sample, length, shape, has_capital, .. } = ending;
        let known = &sample.endings[..=length];
        let mut word = Proposal { has_capital, ..Proposal::default() };
        word.spelling.shape = shape;
        word.spelling.hash = identity_of(Case::AsWritten, Front::default(), "", "");
        word.spelling.lower_hash = identity_of(Case::Lower, Front::default(), "", "");
        // No feature has learnt anything of a longer ending.
        word.spelling.endings = [known, &[Hash::default()]].concat();
        let start = sample.lower.char_indices().rev().take(length).last().map_or(sample.lower.len(), |(at, _)| at);
        let mut guesses =
            Guesses { tagger, ending: &sample.lower[start..], word, recipes: Vec::new(), unconditional: Vec::new() };

        if backoff.guess(known, shape, 0) == 0 {
            guesses.add_tags(&backoff.guesses, Case::AsWritten, Making::Whole, Source::Guess);
            return guesses;
        }
        guesses.add_rules(&backoff.guesses, Case::AsWritten, Source::Guess, GUESSES);
        if matches!(shape, Shape::Lower | Shape::Capitalised) {
            guesses.add_tags(&backoff.guesses, Case::AsWritten, Making::Stem, Source::Stem);
        }
        if shape == Shape::Capitalised {
            guesses.add_tags(&backoff.guesses, Case::Lower, Making::Stem, Source::Stem);
        }
        if matches!(shape, Shape::Capitalised | Shape::Upper) {
            backoff.guess(known, Shape::Lower, 0);
            guesses.add_rules(&backoff.guesses, Case::Lower, Source::PlainGuess, PLAIN_GUESSES);
        }
        guesses
    }

    fn lemma(&mut self, recipe: Recipe, identity: Hash, has_capital: bool, end: &str) -> usize {
        let start = self.word.texts.len();
        self.word.texts.extend([if has_capital { "A" } else { "a" }, UNKNOWN_LETTERS, end]);
        let edit = if let Making::Edit(number) = recipe.making { number } else { NO_EDIT };
        let lemma = self.word.lemma_from(start, identity, edit, 0);
        if lemma == self.recipes.len() {
            self.recipes.push(recipe);
        }
        lemma
    }

    /// `None` if the edit fits no word with the ending.
    fn lemma_by_edit(&mut self, number: u32, case: Case) -> Option<usize> {
        let Edit { case: own_case, front, strip, add } = self.tagger.inventory.edit(number)?;
        let case = match (if own_case == Case::AsWritten { case } else { own_case }, self.word.spelling.shape) {
            (Case::Lower, Shape::Lower) | (Case::Capitalised, Shape::Capitalised) => Case::AsWritten,
            (_, Shape::Number | Shape::Marks) => Case::AsWritten,
            (case, _) => case,
        };
        let alike = |text: &str| self.tagger.inventory.casing.lower(text).replace(|c: char| c.is_ascii_digit(), "0");
        let (ending, lower_strip) = (alike(self.ending), alike(strip));
        if !ending.ends_with(&lower_strip) && !lower_strip.ends_with(&ending) {
            return None;
        }
        let is_in_capitals = self.word.spelling.shape == Shape::Upper && case == Case::AsWritten;
        let has_its_case = !strip.contains(if is_in_capitals { char::is_lowercase } else { char::is_uppercase });
        let is_sure = ending.ends_with(&lower_strip)
            && has_its_case
            && front.strip.is_empty()
            && !strip.contains(|c: char| c.is_ascii_digit());
        let has_capital = match front {
            Front { kept: 0, add, .. } if !add.is_empty() => add.starts_with(char::is_uppercase),
            Front { kept: 0, strip, .. } if !strip.is_empty() => is_in_capitals,
            _ => case == Case::Capitalised || (case == Case::AsWritten && self.word.has_capital),
        };
        let kept = self.ending.strip_suffix(&lower_strip).unwrap_or_default();
        let end = if is_in_capitals { kept.to_uppercase() } else { kept.to_owned() } + add;
        let recipe = Recipe { case, making: Making::Edit(number), is_sure };
        Some(self.lemma(recipe, identity_of(case, front, strip, add), has_capital, &end))
    }

    /// The first `count` need no known lemma, nor does the best of each class.
    fn add_rules(&mut self, rules: &[(u32, f32)], case: Case, source: Source, count: usize) {
        let inventory = self.tagger.inventory;
        let mut rank = 0;
        let mut classes = 0u64;
        for (index, &(rule, share)) in rules.iter().enumerate() {
            let Some((edit, tag)) = inventory.rule(rule) else { continue };
            let class = 1 << (inventory.tag(tag).class() % 64);
            let is_new_class = classes & class == 0;
            if index >= TRIED_RULES && !is_new_class {
                continue;
            }
            let Some(lemma) = self.lemma_by_edit(edit, case) else { continue };
            self.word.add(lemma, tag, source, rank, share);
            if rank < count || is_new_class {
                self.unconditional.push((lemma, tag));
            }
            if self.recipes[lemma].is_sure {
                classes |= class;
                rank += 1;
            }
        }
    }

    /// Gives a lemma that comes from no rule the tags of the best ones.
    fn add_tags(&mut self, rules: &[(u32, f32)], case: Case, making: Making, source: Source) {
        let has_capital = self.word.has_capital && case == Case::AsWritten;
        let recipe = Recipe { case, making, is_sure: making == Making::Whole };
        let identity = if making == Making::Whole { self.word.spelling.hash } else { Hash::of_kind(case as u8) };
        let lemma = self.lemma(recipe, identity, has_capital, "");
        let mut counts_by_class = [0; COMPONENTS];
        for (index, &(rule, share)) in rules.iter().take(GUESSES).enumerate() {
            let Some((_, tag)) = self.tagger.inventory.rule(rule) else { continue };
            // A stem takes only the tags of its own classes, and mostly has one.
            let in_class = &mut counts_by_class[usize::from(self.tagger.inventory.tag(tag).class())];
            self.word.add(lemma, tag, source, if making == Making::Stem { *in_class } else { index }, share);
            *in_class += 1;
            if making == Making::Whole {
                self.unconditional.push((lemma, tag));
            }
        }
    }

    /// Without what they owe to their lemmas.
    fn scored(&self) -> Vec<Scored> {
        let (word, Tagger { inventory, weights, .. }) = (&self.word, self.tagger);
        let mut own = [0; COMPONENTS];
        features::own_rows_of_ending(word, |feature| weights.own.add_feature(&mut own, feature));
        let shared = features::TagFeatures::of(word);
        let scores = word.candidates.iter().map(|candidate| {
            let tag = inventory.tag(candidate.tag);
            let case = features::case_component(word, candidate.lemma);
            let mut score = tag.weigh(&own) + i32::from(own[usize::from(case)]);
            let mut add = |feature| score += weights.hashed.get(feature);
            features::of_edit(word, candidate.lemma, tag.class(), &mut add);
            features::of_reading(word, &shared, candidate, add);
            Scored { score, lemma: candidate.lemma, tag: candidate.tag, is_attested: false }
        });
        scores.collect()
    }

    /// With what it owes to a lemma that the treebank lacks.
    fn with_unknown_lemma(&self, mut reading: Scored) -> Scored {
        let Tagger { inventory, weights, counts, .. } = self.tagger;
        let add = |feature| reading.score += weights.hashed.get(feature);
        features::of_lemma(&self.word, reading.lemma, inventory.tag(reading.tag).class(), *counts, add);
        reading
    }

    /// Writes nothing if no guess is sure to fit.
    fn write(mut self, value: &mut Writer) {
        let Tagger { inventory, weights, .. } = self.tagger;
        let is_sure = |lemma: usize| self.recipes[lemma].is_sure;
        let is_unconditional = |reading: &Scored| self.unconditional.contains(&(reading.lemma, reading.tag));
        let bare = self.scored();
        let whole: Vec<Scored> = bare.iter().map(|&reading| self.with_unknown_lemma(reading)).collect();
        let rivals: Vec<Scored> =
            whole.iter().copied().filter(|reading| is_sure(reading.lemma) && is_unconditional(reading)).collect();
        if rivals.is_empty() {
            return;
        }
        self.word.candidates.retain(|candidate| is_sure(candidate.lemma));
        let mut context = Writer::default();
        write_context(&self.word, inventory, weights, &mut context);
        value.bytes(&context.0);

        let reach = Reach::of(inventory.version, weights.unit);
        let widened = |slack: f32| reach.widened((slack * weights.unit as f32) as i32);
        let (if_unknown_reach, if_known_reach) = (widened(SLACK_IF_UNKNOWN), widened(SLACK_IF_KNOWN));
        let may_win = |reading: Scored, reach: Reach| {
            !rivals.iter().any(|&rival| reach.is_hopeless(reading, rival, &self.word, inventory))
        };
        let mut order: Vec<usize> = (0..self.recipes.len()).collect();
        order.sort_by_key(|&lemma| self.recipes[lemma].making == Making::Stem);
        for lemma in order {
            let by_length = weights.hashed.get(features::of_length(&self.word, lemma));
            let guess = |tag: u32, score: i32| Guess { tag: tag as u16, score: score as i16 };
            let (mut if_unknown, mut if_known) = (Vec::new(), Vec::new());
            for (bare, &whole) in bare.iter().zip(&whole).filter(|(reading, _)| reading.lemma == lemma) {
                if is_unconditional(&whole) && may_win(whole, if_unknown_reach) {
                    if_unknown.push(guess(whole.tag, whole.score - by_length));
                }
                if may_win(whole, if_known_reach) {
                    if_known.push(guess(bare.tag, bare.score));
                }
            }
            if_known.sort_by_key(|guess| inventory.tag(guess.tag.into()).class());
            if !if_known.is_empty() {
                Group::write(self.recipes[lemma].case, self.recipes[lemma].making, &if_unknown, &if_known, value);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Trainer;
    use crate::model::learned::candidates::Proposer;
    use crate::model::learned::guesser::Guesser;
    use crate::model::learned::map::{Filter, Map};
    use crate::model::learned::ranking::Ranker;
    use crate::text::OutsideLexicons;

    #[test]
    fn the_best_ready_guess_is_about_the_best_of_the_long_way() {
        let model = Trainer::new().train([concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/treebank")]).unwrap();
        let (tagger, _) = model.tagger().unwrap().unwrap();
        let (inventory, counts, weights) = (tagger.inventory, tagger.counts, tagger.weights);
        let no_guesser = Guesser::new(inventory, counts, Filter(&[]), Map(&[]), weights);
        let mut long_way = Ranker::new(Proposer::new(inventory, counts), no_guesser, Map(&[]), weights);
        let mut short_way = tagger.ranker();
        let mut outside = OutsideLexicons::new(&[]);
        let mut random = fastrand::Rng::with_seed(1);
        let (mut near, mut identical) = (0, 0);
        for _ in 0..1000 {
            let start = ["", "X", "zu", "Dé", "3"][random.usize(..5)];
            let stem = ["chat", "port", "ferm", "jardin", "blom", "kiv"][random.usize(..6)];
            let word = [start, stem, ["", "s", "e", "es", "ent", "aient", "ait", "in"][random.usize(..8)]].concat();
            let best = short_way.rank(&word, &mut outside).unwrap().next().unwrap();
            let mut all = long_way.rank(&word, &mut outside).unwrap();
            let same = all.find(|reading| (reading.lemma, reading.tag) == (best.lemma, best.tag));
            near += usize::from(same.is_some_and(|reading| i32::from(reading.cost) < weights.unit / 2));
            identical += usize::from(short_way.work_out(&word, &mut outside) == long_way.work_out(&word, &mut outside));
        }
        assert!(near > 950, "{near}");
        assert!(identical < 900, "the guesser was hardly used");
    }
}
