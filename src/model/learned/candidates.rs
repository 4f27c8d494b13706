//! Proposes the readings that a word may have, and notes how strongly each source speaks for each.

use super::backoff::{Backoff, ending_key};
use super::edit::{Case, Edit, Front};
use super::hash::Hash;
use super::inventory::{Inventory, Version, front_class};
use super::map::{Key, Map, Value};
use super::precedence;
pub use super::proposal::OutsideReading;
use super::proposal::{Candidate, NO_EDIT, Proposal, Source};
use super::spelling::{LONGEST_ENDING, Shape, Spelling};

/// A word that the treebank has more often has shown all its readings, and gets no guesses.
const MOST_FOR_GUESSES: u32 = 8;
/// Likewise for the rules of outside lexicons.
const MOST_FOR_OUTSIDE: u32 = 25;
/// So many of the likeliest rules are tried, and of those, so many are taken whatever their lemma.
pub const TRIED_RULES: usize = 40;
pub const GUESSES: usize = 14;
pub const PLAIN_GUESSES: usize = 7;
const GUESSES_BESIDE_LEXICONS: usize = 6;
/// For a lemma that does not come from a rule.
const TAGS_OF_LEMMA: usize = 6;
const LIKELY_ENDINGS: usize = 7;
const SHORTEST_STEM: usize = 3;
/// In letters. A shorter word at the end of another is mostly there by chance.
const SHORTEST_PART: usize = 4;

pub trait Outside {
    fn is_empty(&self) -> bool;

    /// Those of all lexicons.
    fn readings(&mut self, form: &str) -> &[OutsideReading];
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
    backoff: Backoff<'a>,
    edits: Edits<'a>,
}

impl<'a> Proposer<'a> {
    pub fn new(inventory: Inventory<'a>, counts: Map<'a>) -> Self {
        Proposer {
            inventory,
            counts,
            proposal: Proposal { version: inventory.version, ..Proposal::default() },
            fronts: inventory.fronts(),
            backoff: Backoff::new(counts, inventory.rule_count()),
            edits: Edits { places: vec![0; inventory.edit_count()], read: Vec::new(), word: 0 },
        }
    }

    /// Gives `proposal` a word, and no readings yet.
    pub fn begin(&mut self, form: &str) {
        let proposal = &mut self.proposal;
        proposal.spelling.set(form, self.inventory.casing);
        proposal.front_class = front_class(&self.fronts, &proposal.spelling.lower);
        proposal.has_capital = form.starts_with(char::is_uppercase);
        proposal.clear();
    }

    /// Fills `proposal`, once it has a word.
    pub fn add_readings(&mut self, outside: &mut dyn Outside) {
        let proposal = &self.proposal;
        for &ending in proposal.spelling.endings.iter().take(LIKELY_ENDINGS) {
            self.counts.expect(ending_key(proposal.spelling.shape, proposal.front_class, ending));
        }
        self.edits.word += 1;

        self.proposal.count = self.add_seen(Case::AsWritten, Source::Own);
        for case in [Case::Lower, Case::Capitalised] {
            let is_wanted = case == Case::Lower || self.proposal.count + self.proposal.other_count <= MOST_FOR_GUESSES;
            if is_wanted && case.of(&self.proposal.spelling) != self.proposal.spelling.form {
                self.proposal.other_count += self.add_seen(case, Source::OtherCase);
            }
        }
        if !outside.is_empty() {
            self.proposal.outside.extend_from_slice(outside.readings(&self.proposal.spelling.form));
        }
        if self.proposal.count <= MOST_FOR_GUESSES {
            self.add_guesses();
        }
        self.add_outside();
        if self.inventory.version >= Version::Three {
            precedence::drop_overruled(&mut self.proposal, &self.inventory, self.counts);
        }
        if !outside.is_empty() && self.proposal.count <= MOST_FOR_GUESSES {
            self.look_up_lemmas(outside);
        }
        if self.proposal.candidates.is_empty() {
            let lemma = self.lemma_of(&self.proposal.spelling.form.clone());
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
        let longest = self.backoff.guess(&self.proposal.spelling.endings, shape, front_class);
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
            self.backoff.guess(
                &self.proposal.spelling.endings,
                Shape::Lower,
                if shape == Shape::Lower { 0 } else { front_class },
            );
            self.add_guessed(
                if shape == Shape::Lower { Case::AsWritten } else { Case::Lower },
                Source::PlainGuess,
                PLAIN_GUESSES,
            );
        }
    }

    /// Besides the first `count`, it takes those whose lemma is known, and the best of each class.
    fn add_guessed(&mut self, case: Case, source: Source, count: usize) {
        // Each lemma is looked up in the lexicons, which have mostly given the right one already.
        let is_listed = self.inventory.version >= Version::Three && !self.proposal.outside.is_empty();
        let count = if is_listed { count.min(GUESSES_BESIDE_LEXICONS) } else { count };
        let mut rank = 0;
        let mut classes = if is_listed { u64::MAX } else { 0 };
        for index in 0..self.backoff.guesses.len() {
            let (rule, share) = self.backoff.guesses[index];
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
            let stem = is_new.then(|| stem_of(word, self.inventory.version, |key| self.counts.count(key))).flatten();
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
            .backoff
            .guesses
            .iter()
            .take(GUESSES)
            .filter_map(with_tag)
            .filter(|&(tag, _)| has_class(self.inventory.tag(tag).class()));
        for (rank, (tag, share)) in fitting.take(count).enumerate() {
            self.proposal.add(lemma, tag, source, rank, share);
        }
    }

    fn add_outside(&mut self) {
        let readings = std::mem::take(&mut self.proposal.outside);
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
                if let Some(tag) = precedence::trusted_tag(reading, self.counts) {
                    let (inventory, class) = (self.inventory, self.inventory.tag(tag).class());
                    self.add_tags_of_guesses(lemma, Source::OutsideLemma, TAGS_OF_LEMMA, |own| own == class);
                    let has_class = |candidate: &Candidate| inventory.tag(candidate.tag).class() == class;
                    if !self
                        .proposal
                        .candidates
                        .iter()
                        .any(|candidate| candidate.lemma == lemma && has_class(candidate))
                    {
                        self.proposal.add(lemma, tag, Source::OutsideLemma, 0, 1.0);
                    }
                } else {
                    self.add_tags_of_guesses(lemma, Source::OutsideLemma, TAGS_OF_LEMMA, |_| true);
                }
            }
        }
        self.proposal.outside = readings;
    }

    fn look_up_lemmas(&mut self, outside: &mut dyn Outside) {
        for lemma in 0..self.proposal.lemmas.len() {
            if self.proposal.candidates.iter().any(|candidate| candidate.lemma == lemma) {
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
            used.lemma = fits.then(|| counted_lemma(&mut self.proposal, start, edit, self.counts));
        }
        Some((used.lemma?, tag))
    }

    fn lemma_of(&mut self, text: &str) -> usize {
        let start = self.proposal.texts.len();
        self.proposal.texts.push_str(text);
        counted_lemma(&mut self.proposal, start, NO_EDIT, self.counts)
    }
}

/// The longest known lemma that a word begins with, unless another word follows it: a compound is no form of its first part.
#[inline]
pub fn stem_of(word: &str, version: Version, count: impl Fn(Hash) -> u32) -> Option<&str> {
    let is_known = |key: Key, text: &str| count(key.of(Hash::of_text(text))) > 0;
    let ends = word.char_indices().rev().map(|(at, _)| at).take(LONGEST_ENDING);
    let mut cuts = ends.take_while(|&end| end >= SHORTEST_STEM).map(|end| word.split_at(end));
    let (stem, rest) = cuts.find(|&(stem, _)| is_known(Key::Lemma, stem))?;
    let is_compound = version >= Version::Three
        && rest.chars().count() >= SHORTEST_PART
        && [Key::Form, Key::Lemma].into_iter().any(|key| is_known(key, rest));
    (!is_compound).then_some(stem)
}

/// The lemma that has just been added to the proposal's texts from `start` on.
fn counted_lemma(proposal: &mut Proposal, start: usize, edit: u32, counts: Map) -> usize {
    let hash = Hash::of_text(&proposal.texts[start..]);
    proposal.lemma_from(start, hash, edit, counts.count(Key::Lemma.of(hash)))
}

/// The numbers of a node with their shares, as far as it is trusted.
fn listed(node: Option<Value<'_>>) -> impl Iterator<Item = (u32, f32)> {
    let mut node = node.unwrap_or(Value(&[]));
    let trust = node.choice().map_or(0.0, |(_, trust)| trust);
    std::iter::from_fn(move || node.choice().map(|(number, share)| (number, trust * share)))
}
