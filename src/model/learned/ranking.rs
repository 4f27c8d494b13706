//! Scores the readings of a word by all that does not depend on its neighbours, and keeps those that may still win.

use super::candidates::{Outside, Proposer};
use super::compounds::Compounds;
use super::features;
use super::guesser::Guesser;
use super::hash::Hash;
use super::inventory::{COMPONENTS, Inventory, Version};
use super::map::{Map, Value, Writer};
use super::precedence;
use super::proposal::{Proposal, Scored};
use super::pruning::Reach;
use super::weights::Weights;

/// A word as the file has those of the treebank: whether it is known, its context rows, and its readings, best first.
pub struct Ranked<'a> {
    pub is_known: bool,
    /// The two numbers of its `Outline`, and then those of its context rows.
    pub context: &'a [[u8; 4]],
    readings: Value<'a>,
}

pub struct RankedReading<'a> {
    /// `None` for the word itself.
    pub lemma: Option<&'a str>,
    pub tag: u32,
    pub case_component: u8,
    /// How much less it scores than the best.
    pub cost: u16,
}

impl<'a> Ranked<'a> {
    fn read(mut value: Value<'a>) -> Option<Ranked<'a>> {
        let [is_known] = value.array()?;
        Some(Ranked { is_known: is_known == 1, context: value.bytes()?.as_chunks().0, readings: value })
    }

    /// All that comes before the readings.
    #[inline]
    pub fn write_head(is_known: bool, context: &[u8], value: &mut Writer) {
        value.0.push(is_known.into());
        value.bytes(context);
    }
}

impl RankedReading<'_> {
    #[inline]
    pub fn write(&self, value: &mut Writer) {
        let [low, high] = self.cost.to_le_bytes();
        value.number(self.tag).0.extend_from_slice(&[self.case_component, low, high]);
        value.bytes(self.lemma.unwrap_or_default().as_bytes());
    }
}

impl<'a> Iterator for Ranked<'a> {
    type Item = RankedReading<'a>;

    #[inline]
    fn next(&mut self) -> Option<RankedReading<'a>> {
        let tag = self.readings.number()?;
        let [case_component, low, high] = self.readings.array()?;
        let lemma = Some(self.readings.text()?).filter(|lemma| !lemma.is_empty());
        Some(RankedReading { lemma, tag, case_component, cost: u16::from_le_bytes([low, high]) })
    }
}

pub struct Ranker<'a> {
    proposer: Proposer<'a>,
    guesser: Guesser<'a>,
    weights: Weights<'a>,
    /// The words that were ranked in training.
    ready: Map<'a>,
    reach: Reach,
    /// The lemmas and classes of the current word, with their scores.
    lemmas: Vec<((usize, u8), i32, features::LemmaInClass)>,
    scored: Vec<Scored>,
    context: Writer,
    written: Writer,
}

/// Writes what the neighbours of a word see of it, as `Ranked` has that.
pub fn write_context(word: &Proposal, inventory: &Inventory, weights: &Weights, context: &mut Writer) {
    let outline = features::Outline::of(word, inventory);
    context.number(outline.word).number(outline.class);
    features::context_rows(word, inventory, |feature| {
        if let Some(number) = weights.context.number_of(feature) {
            context.number(number);
        }
    });
}

impl<'a> Ranker<'a> {
    pub fn new(proposer: Proposer<'a>, guesser: Guesser<'a>, ready: Map<'a>, weights: Weights<'a>) -> Self {
        Ranker {
            reach: Reach::of(proposer.inventory.version, weights.unit),
            proposer,
            guesser,
            weights,
            ready,
            lemmas: Vec::new(),
            scored: Vec::new(),
            context: Writer::default(),
            written: Writer::default(),
        }
    }

    /// `None` if the file is damaged.
    pub fn rank(&mut self, form: &str, outside: &mut dyn Outside) -> Option<Ranked<'_>> {
        let ready = self.ready.get(Hash::of_text(form));
        Ranked::read(ready.unwrap_or_else(|| Value(self.work_out(form, outside))))
    }

    /// The bytes of a `Ranked`.
    pub fn work_out(&mut self, form: &str, outside: &mut dyn Outside) -> &[u8] {
        self.scored.clear();
        self.context.0.clear();
        self.proposer.begin(form);
        let is_guessed =
            outside.is_empty() && self.guesser.guess(&mut self.proposer.proposal, &mut self.scored, &mut self.context);
        if !is_guessed {
            self.proposer.add_readings(outside);
            self.score();
            write_context(&self.proposer.proposal, &self.proposer.inventory, &self.weights, &mut self.context);
        }
        self.write();
        &self.written.0
    }

    fn score(&mut self) {
        let Proposer { proposal: word, inventory, counts, .. } = &self.proposer;
        let Weights { own: own_rows, hashed, .. } = self.weights;
        let mut own = [0; COMPONENTS];
        features::own_rows(word, |feature| own_rows.add_feature(&mut own, feature));
        self.lemmas.clear();
        let shared = features::TagFeatures::of(word);
        for candidate in &word.candidates {
            let tag = inventory.tag(candidate.tag);
            let key = (candidate.lemma, tag.class());
            let (_, mut score, lemma) =
                self.lemmas.iter().copied().find(|&(known, ..)| known == key).unwrap_or_else(|| {
                    let mut score = i32::from(own[usize::from(features::case_component(word, candidate.lemma))]);
                    let mut add = |feature| score += hashed.get(feature);
                    features::of_edit(word, candidate.lemma, tag.class(), &mut add);
                    let lemma = features::of_lemma(word, candidate.lemma, tag.class(), *counts, add);
                    self.lemmas.push((key, score, lemma));
                    (key, score, lemma)
                });
            score += tag.weigh(&own);
            features::of_agreement(tag, lemma, |feature| score += hashed.get(feature));
            features::of_reading(word, &shared, candidate, |feature| score += hashed.get(feature));
            self.scored.push(Scored {
                score,
                lemma: candidate.lemma,
                tag: candidate.tag,
                is_attested: candidate.is_attested(),
            });
        }
        if word.version >= Version::Three {
            precedence::put_attested_first(word, inventory, &mut self.scored);
        }
    }

    /// Fills `written` with the readings that may still win.
    fn write(&mut self) {
        let Proposer { proposal: word, inventory, counts, .. } = &self.proposer;
        let compounds = inventory.compound_mark.map(|mark| Compounds { mark, counts: *counts });
        self.reach.prune(&mut self.scored, word, inventory);
        self.written.0.clear();
        Ranked::write_head(word.is_known(), &self.context.0, &mut self.written);
        for &Scored { score, lemma, tag, .. } in &self.scored {
            let marked = compounds.and_then(|compounds| compounds.marked(word.text_of(lemma)));
            let is_as_written = word.lemmas[lemma].hash == word.spelling.hash;
            let reading = RankedReading {
                lemma: marked.as_deref().or((!is_as_written).then(|| word.text_of(lemma))),
                tag,
                case_component: features::case_component(word, lemma),
                cost: (self.scored[0].score - score) as u16,
            };
            reading.write(&mut self.written);
        }
    }
}
