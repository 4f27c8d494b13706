//! The readings that are proposed for a word, with what speaks for each.

use std::ops::Range;

use super::hash::Hash;
use super::inventory::Version;
use super::spelling::Spelling;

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

pub struct Lemma {
    pub text: Range<usize>,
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

impl Candidate {
    pub fn is_from(&self, source: Source) -> bool {
        self.sources & 1 << source as u8 != 0
    }

    /// Whether the treebank has it for this word, in any letter case.
    pub fn is_attested(&self) -> bool {
        self.is_from(Source::Own) || self.is_from(Source::OtherCase)
    }
}

/// A reading with the sum of all its weights that do not depend on its neighbours.
#[derive(Clone, Copy)]
pub struct Scored {
    pub score: i32,
    pub lemma: usize,
    pub tag: u32,
    pub is_attested: bool,
}

#[derive(Default)]
pub struct Proposal {
    pub version: Version,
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
    /// Those of the lemmas, one after another.
    pub texts: String,
}

impl Proposal {
    #[inline]
    pub fn text_of(&self, lemma: usize) -> &str {
        &self.texts[self.lemmas[lemma].text.clone()]
    }

    /// Whether a lemma is the word, as it is written or in lower case.
    #[inline]
    pub fn is_itself(&self, lemma: usize) -> bool {
        [self.spelling.hash, self.spelling.lower_hash].contains(&self.lemmas[lemma].hash)
    }

    pub fn is_known(&self) -> bool {
        self.count + self.other_count > 0 || !self.outside.is_empty()
    }

    pub fn add(&mut self, lemma: usize, tag: u32, source: Source, rank: usize, share: f32) {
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

    /// Makes a lemma of what has just been added to `texts` from `start` on, unless it is one already.
    #[inline]
    pub fn lemma_from(&mut self, start: usize, hash: Hash, edit: u32, count: u32) -> usize {
        if let Some(known) = self.lemmas.iter().position(|lemma| lemma.hash == hash) {
            self.texts.truncate(start);
            return known;
        }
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

    /// Forgets all but the word.
    pub fn clear(&mut self) {
        self.count = 0;
        self.other_count = 0;
        self.candidates.clear();
        self.lemmas.clear();
        self.texts.clear();
        self.outside.clear();
    }
}
