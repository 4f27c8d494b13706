//! Proposes the readings that a word may have, and notes how strongly each source speaks for each.

use std::ops::Range;

use super::edit::{Case, Edit, Front};
use super::hash::Hash;
use super::inventory::{Inventory, front_class};
use super::map::{Key, Map, Value};
use super::spelling::{Shape, Spelling};

/// A word that the treebank has more often has shown all its readings, and gets no guesses.
const MOST_FOR_GUESSES: u32 = 8;
/// Likewise for the rules of outside lexicons.
const MOST_FOR_OUTSIDE: u32 = 25;
/// So many of the likeliest rules are tried, and of those, so many are taken whatever their lemma.
const TRIED_RULES: usize = 40;
const GUESSES: usize = 14;
const PLAIN_GUESSES: usize = 7;
/// For a lemma that does not come from a rule.
const TAGS_OF_LEMMA: usize = 6;
/// Of the share of the best guess.
const LEAST_GUESS: f32 = 0.001;
/// Shorter endings are not asked once so little is left for them.
const NEGLIGIBLE_SHARE: f32 = 0.002;
const LIKELY_ENDINGS: usize = 7;
const SHORTEST_STEM: usize = 3;
pub const NO_EDIT: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    /// The treebank has the word.
    Own,
    OtherCase,
    /// By its ending, among words of its shape and front.
    Guess,
    /// Among plain words in lower case.
    PlainGuess,
    /// It begins with a known lemma.
    Stem,
    /// By what an outside lexicon's analysis meant in the treebank.
    OutsideRule,
    OutsideLemma,
}

pub const SOURCES: usize = 7;

/// An analysis by an outside lexicon.
#[derive(Clone)]
pub struct OutsideReading {
    pub lexicon: u8,
    pub lemma: String,
    /// Its word class first.
    pub tags: Vec<Hash>,
    pub all_tags: Hash,
    /// Of its tags, and of how the word's end becomes that of the lemma.
    pub signature: Hash,
}

pub trait Outside {
    fn is_empty(&self) -> bool;

    /// Those of all lexicons.
    fn readings(&mut self, form: &str) -> &[OutsideReading];
}

pub struct Lemma {
    text: Range<usize>,
    pub hash: Hash,
    pub edit: u32,
    pub has_capital: bool,
    /// How often the treebank has it.
    pub count: u32,
    /// If the outside lexicons have it as a lemma, the word classes that they give it.
    pub outside_classes: Hash,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub lemma: usize,
    pub tag: u32,
    /// A bit for each that has it.
    pub sources: u8,
    /// By source: 0 if that does not have it, and else from 1 for the best.
    pub ranks: [u8; SOURCES],
    pub shares: [u8; SOURCES],
}

#[derive(Default)]
pub struct Proposal {
    pub spelling: Spelling,
    pub front_class: u32,
    pub has_capital: bool,
    /// How often the treebank has the word, as it is written and in another case.
    pub count: u32,
    pub other_count: u32,
    /// The likeliest is first. There is at least one.
    pub candidates: Vec<Candidate>,
    pub lemmas: Vec<Lemma>,
    pub outside: Vec<OutsideReading>,
    texts: String,
}

impl Proposal {
    #[inline]
    pub fn text_of(&self, lemma: usize) -> &str {
        &self.texts[self.lemmas[lemma].text.clone()]
    }

    pub fn is_known(&self) -> bool {
        self.count + self.other_count > 0 || !self.outside.is_empty()
    }

    fn add(&mut self, lemma: usize, tag: u32, source: Source, rank: usize, share: f32) {
        let known = self.candidates.iter().position(|candidate| (candidate.lemma, candidate.tag) == (lemma, tag));
        let index = known.unwrap_or_else(|| {
            self.candidates.push(Candidate { lemma, tag, sources: 0, ranks: [0; SOURCES], shares: [0; SOURCES] });
            self.candidates.len() - 1
        });
        let Candidate { sources, ranks, shares, .. } = &mut self.candidates[index];
        *sources |= 1 << source as u8;
        if ranks[source as usize] == 0 {
            ranks[source as usize] = 1 + [0, 1, 2, 3, 3, 4, 4, 4].get(rank).unwrap_or(&5);
            // The upper bits of a float are its logarithm, here in steps of half a doubling.
            shares[source as usize] =
                1 + (1f32.to_bits().saturating_sub(share.to_bits()).div_ceil(1 << 22)).min(20) as u8;
        }
    }

    /// The lemma that has just been added to `texts` from `start` on.
    fn lemma_from(&mut self, start: usize, edit: u32, counts: Map) -> usize {
        let hash = Hash::of_text(&self.texts[start..]);
        if let Some(known) = self.lemmas.iter().position(|lemma| lemma.hash == hash) {
            self.texts.truncate(start);
            return known;
        }
        let count = counts.get(Key::Lemma.of(hash)).and_then(|mut value| value.number()).unwrap_or(0);
        self.lemmas.push(Lemma {
            text: start..self.texts.len(),
            hash,
            edit,
            has_capital: self.texts[start..].starts_with(char::is_uppercase),
            count,
            outside_classes: Hash::default(),
        });
        self.lemmas.len() - 1
    }
}

/// The key of a guesser's node.
pub fn ending_key(shape: Shape, front_class: u32, ending: Hash) -> Hash {
    Key::Ending.of(ending.with(shape as u8).with(front_class))
}

/// The edits that have been read from the file.
struct Edits<'a> {
    /// For each, 0 or one more than its place in `read`.
    places: Vec<u32>,
    read: Vec<UsedEdit<'a>>,
    /// Counts the words.
    word: u64,
}

struct UsedEdit<'a> {
    edit: Edit<'a>,
    /// The word and its case when it was last applied, and the lemma that came of that.
    applied_to: (u64, Case),
    lemma: Option<usize>,
}

impl<'a> Edits<'a> {
    #[inline]
    fn get(&mut self, number: u32, inventory: &Inventory<'a>) -> Option<&mut UsedEdit<'a>> {
        let place = self.places.get_mut(number as usize)?;
        if *place == 0 {
            self.read.push(UsedEdit { edit: inventory.edit(number)?, applied_to: (0, Case::AsWritten), lemma: None });
            *place = self.read.len() as u32;
        }
        self.read.get_mut(*place as usize - 1)
    }
}

pub struct Proposer<'a> {
    pub inventory: Inventory<'a>,
    pub counts: Map<'a>,
    pub proposal: Proposal,
    fronts: Vec<Front<'a>>,
    /// By rule. All are 0 between words.
    shares: Vec<f32>,
    guesses: Vec<(u32, f32)>,
    /// A buffer.
    nodes: Vec<Value<'a>>,
    edits: Edits<'a>,
}

impl<'a> Proposer<'a> {
    pub fn new(inventory: Inventory<'a>, counts: Map<'a>) -> Self {
        Proposer {
            inventory,
            counts,
            proposal: Proposal::default(),
            fronts: inventory.fronts(),
            shares: vec![0.0; inventory.rule_count()],
            guesses: Vec::new(),
            nodes: Vec::new(),
            edits: Edits { places: vec![0; inventory.edit_count()], read: Vec::new(), word: 0 },
        }
    }

    /// Fills `proposal`.
    pub fn propose(&mut self, form: &str, outside: &mut dyn Outside) {
        let proposal = &mut self.proposal;
        proposal.spelling.set(form, self.inventory.casing);
        proposal.front_class = front_class(&self.fronts, &proposal.spelling.lower);
        proposal.has_capital = form.starts_with(char::is_uppercase);
        for &ending in proposal.spelling.endings.iter().take(LIKELY_ENDINGS) {
            self.counts.expect(ending_key(proposal.spelling.shape, proposal.front_class, ending));
        }
        proposal.candidates.clear();
        proposal.lemmas.clear();
        proposal.texts.clear();
        proposal.outside.clear();
        self.edits.word += 1;

        self.proposal.count = self.add_seen(Case::AsWritten, Source::Own);
        self.proposal.other_count = 0;
        for case in [Case::Lower, Case::Capitalised] {
            let is_wanted = case == Case::Lower || self.proposal.count + self.proposal.other_count <= MOST_FOR_GUESSES;
            if is_wanted && case.of(&self.proposal.spelling) != form {
                self.proposal.other_count += self.add_seen(case, Source::OtherCase);
            }
        }
        if self.proposal.count <= MOST_FOR_GUESSES {
            self.add_guesses();
        }
        if !outside.is_empty() {
            self.add_outside(outside);
        }
        if self.proposal.candidates.is_empty() {
            let lemma = self.lemma_of(form);
            self.proposal.add(lemma, 1, Source::Guess, 0, 1.0);
        }
    }

    /// Adds the readings that the treebank has for the word in this case, and returns how often it has it.
    fn add_seen(&mut self, case: Case, source: Source) -> u32 {
        let key = Key::Form.of(Hash::of_text(case.of(&self.proposal.spelling)));
        let Some(mut value) = self.counts.get(key) else { return 0 };
        let total = value.number().unwrap_or(0).min(u32::MAX / 4);
        for rank in 0..TRIED_RULES {
            let Some((rule, count)) = value.number().zip(value.number()) else { break };
            if let Some((lemma, tag)) = self.reading(rule, case, source) {
                self.proposal.add(lemma, tag, source, rank, count as f32 / total as f32);
            }
        }
        total
    }

    fn add_guesses(&mut self) {
        let Proposal { front_class, spelling: Spelling { shape, .. }, .. } = self.proposal;
        let longest = self.guess(shape, front_class);
        // Nothing is known of such letters, or the text is no word of the language.
        if longest == 0 || shape == Shape::Address {
            let lemma = self.lemma_of(&self.proposal.spelling.form.clone());
            return self.add_tags_of_guesses(lemma, Source::Guess, GUESSES, |_| true);
        }
        self.add_guessed(Case::AsWritten, Source::Guess, GUESSES);
        let has_known_lemma = self.proposal.lemmas.iter().any(|lemma| lemma.count > 0);
        if matches!(shape, Shape::Lower | Shape::Capitalised) && !has_known_lemma {
            self.add_stems();
        }
        if matches!(shape, Shape::Capitalised | Shape::Upper) || (shape == Shape::Lower && front_class != 0) {
            self.guess(Shape::Lower, if shape == Shape::Lower { 0 } else { front_class });
            self.add_guessed(
                if shape == Shape::Lower { Case::AsWritten } else { Case::Lower },
                Source::PlainGuess,
                PLAIN_GUESSES,
            );
        }
    }

    /// Fills `guesses`, likeliest first, by Witten-Bell back-off. Returns the length of the longest ending that is known.
    fn guess(&mut self, shape: Shape, front_class: u32) -> usize {
        let endings = self.proposal.spelling.endings.iter();
        let nodes = &mut self.nodes;
        nodes.clear();
        nodes.extend(endings.map_while(|&ending| self.counts.get(ending_key(shape, front_class, ending))));
        let longest = nodes.len().saturating_sub(1);
        if nodes.is_empty() {
            nodes.extend(self.counts.get(ending_key(Shape::Lower, 0, self.proposal.spelling.ending(0))));
        }
        self.guesses.clear();
        let mut left = 1.0;
        while let Some(mut node) = nodes.pop().filter(|_| left > NEGLIGIBLE_SHARE || self.guesses.len() < GUESSES) {
            let trust = node.choice().map_or(0.0, |(_, trust)| trust);
            while let Some((rule, share)) = node.choice() {
                let Some(total) = self.shares.get_mut(rule as usize) else { break };
                if *total == 0.0 {
                    self.guesses.push((rule, 0.0));
                }
                *total += (left * trust * share).max(f32::MIN_POSITIVE);
            }
            left *= 1.0 - trust;
        }
        for (rule, share) in &mut self.guesses {
            *share = std::mem::take(&mut self.shares[*rule as usize]);
        }
        let least = self.guesses.iter().map(|&(_, share)| share).fold(0.0, f32::max) * LEAST_GUESS;
        self.guesses.retain(|&(_, share)| share >= least);
        self.guesses.sort_unstable_by_key(|&(rule, share)| u64::from(!share.to_bits()) << 32 | u64::from(rule));
        longest
    }

    /// Besides the first `count`, it takes those whose lemma is known, and the best of each class.
    fn add_guessed(&mut self, case: Case, source: Source, count: usize) {
        let mut rank = 0;
        let mut classes = 0u64;
        for index in 0..self.guesses.len() {
            let (rule, share) = self.guesses[index];
            let class = self.inventory.rule(rule).map_or(0, |(_, tag)| 1 << (self.inventory.tag(tag).class() % 64));
            let is_new_class = classes & class == 0;
            if index >= TRIED_RULES && !is_new_class {
                continue;
            }
            let Some((lemma, tag)) = self.reading(rule, case, source) else { continue };
            if rank < count || is_new_class || self.proposal.lemmas[lemma].count > 0 {
                self.proposal.add(lemma, tag, source, rank, share);
                classes |= class;
            }
            rank += 1;
        }
    }

    /// For the endings that the treebank is too small to have shown.
    fn add_stems(&mut self) {
        for case in [Case::AsWritten, Case::Lower] {
            let word = case.of(&self.proposal.spelling);
            let is_new = case == Case::AsWritten || self.proposal.spelling.shape != Shape::Lower;
            let is_lemma = |stem: &&str| self.counts.get(Key::Lemma.of(Hash::of_text(stem))).is_some();
            let ends = word.char_indices().rev().map(|(at, _)| at).take(super::spelling::LONGEST_ENDING);
            let stem = ends.filter(|&end| is_new && end >= SHORTEST_STEM).map(|end| &word[..end]).find(is_lemma);
            if let Some(stem) = stem.map(str::to_owned) {
                let lemma = self.lemma_of(&stem);
                let (hash, counts) = (self.proposal.lemmas[lemma].hash, self.counts);
                self.add_tags_of_guesses(lemma, Source::Stem, TAGS_OF_LEMMA, |class| {
                    counts.get(Key::LemmaInClass.of(hash.with(class))).is_some()
                });
            }
        }
    }

    /// Gives a lemma the tags of the best guesses.
    fn add_tags_of_guesses(&mut self, lemma: usize, source: Source, count: usize, has_class: impl Fn(u8) -> bool) {
        let with_tag = |&(rule, share): &(u32, f32)| Some((self.inventory.rule(rule)?.1, share));
        let fitting = self
            .guesses
            .iter()
            .take(GUESSES)
            .filter_map(with_tag)
            .filter(|&(tag, _)| has_class(self.inventory.tag(tag).class()));
        for (rank, (tag, share)) in fitting.take(count).enumerate() {
            self.proposal.add(lemma, tag, source, rank, share);
        }
    }

    fn add_outside(&mut self, outside: &mut dyn Outside) {
        let readings = outside.readings(&self.proposal.spelling.form).to_vec();
        let is_rare = self.proposal.count <= MOST_FOR_GUESSES;
        for reading in if self.proposal.count <= MOST_FOR_OUTSIDE { &readings[..] } else { &[] } {
            let by_analysis =
                self.counts.get(Key::OutsideAnalysis.of(reading.signature.with(self.proposal.spelling.shape as u8)));
            for (rank, (rule, share)) in listed(by_analysis).take(if is_rare { 8 } else { 3 }).enumerate() {
                if let Some((lemma, tag)) = self.reading(rule, Case::AsWritten, Source::OutsideRule) {
                    self.proposal.add(lemma, tag, Source::OutsideRule, rank, share);
                }
            }
            if is_rare {
                let lemma = self.lemma_of(&reading.lemma);
                for (rank, (tag, share)) in
                    listed(self.counts.get(Key::OutsideTags.of(reading.all_tags))).take(3).enumerate()
                {
                    self.proposal.add(lemma, tag, Source::OutsideLemma, rank, share);
                }
                self.add_tags_of_guesses(lemma, Source::OutsideLemma, TAGS_OF_LEMMA, |_| true);
            }
        }
        self.proposal.outside = readings;
        for lemma in 0..self.proposal.lemmas.len() {
            if is_rare && self.proposal.candidates.iter().any(|candidate| candidate.lemma == lemma) {
                let text = self.proposal.text_of(lemma);
                let own = outside.readings(text).iter().filter(|reading| reading.lemma == text);
                // A sum does not depend on the order, and each class counts once.
                let mut classes: Vec<u64> = own.map(|reading| reading.tags[0].0).collect();
                classes.sort_unstable();
                classes.dedup();
                self.proposal.lemmas[lemma].outside_classes = Hash(classes.into_iter().fold(0, u64::wrapping_add));
            }
        }
    }

    /// The lemma and the tag that a rule gives the word in some case.
    #[inline]
    fn reading(&mut self, rule: u32, case: Case, source: Source) -> Option<(usize, u32)> {
        let (edit, tag) = self.inventory.rule(rule)?;
        let now = (self.edits.word, case);
        let used = self.edits.get(edit, &self.inventory)?;
        if used.applied_to != now {
            used.applied_to = now;
            let Proposal { spelling, texts, .. } = &mut self.proposal;
            let start = texts.len();
            let word = if used.edit.case == Case::AsWritten { case } else { used.edit.case }.of(spelling);
            // Only the treebank may give a word a lemma that has nothing of it.
            let fits = used
                .edit
                .apply(word, texts)
                .is_some_and(|keeps_some| keeps_some || matches!(source, Source::Own | Source::OtherCase));
            texts.truncate(if fits { texts.len() } else { start });
            used.lemma = fits.then(|| self.proposal.lemma_from(start, edit, self.counts));
        }
        Some((used.lemma?, tag))
    }

    fn lemma_of(&mut self, text: &str) -> usize {
        let start = self.proposal.texts.len();
        self.proposal.texts.push_str(text);
        self.proposal.lemma_from(start, NO_EDIT, self.counts)
    }
}

/// The numbers of a node with their shares, as far as it is trusted.
fn listed(node: Option<Value<'_>>) -> impl Iterator<Item = (u32, f32)> {
    let mut node = node.unwrap_or(Value(&[]));
    let trust = node.choice().map_or(0.0, |(_, trust)| trust);
    std::iter::from_fn(move || node.choice().map(|(number, share)| (number, trust * share)))
}
