//! Drops the readings that no context would choose.

use super::inventory::{Inventory, Version};
use super::proposal::{Proposal, Scored};

/// Beyond so many readings, only the best of each class is kept.
const MOST_READINGS: usize = 10;

/// How far a reading may be behind others. Neighbours say most about a word's class, less about its features, and
/// nothing about its lemma.
#[derive(Clone, Copy)]
pub struct Reach {
    /// For one that the treebank has for the word. Context has learnt much about each of those.
    if_attested: i32,
    /// For any other, behind the best of all.
    overall: i32,
    /// Behind the best of its class.
    in_class: i32,
    /// Behind the best with its tag, whose lemma has the same letter case.
    in_tag: i32,
}

impl Reach {
    /// `unit` is that of the weights.
    pub fn of(version: Version, unit: i32) -> Reach {
        let wide = (4 * unit).min(u16::MAX.into());
        match version {
            Version::Two => Reach { if_attested: wide, overall: wide, in_class: wide, in_tag: wide },
            Version::Three => Reach { if_attested: wide, overall: unit * 24 / 10, in_class: unit * 17 / 10, in_tag: 0 },
        }
    }

    /// For scores that may yet change by about so much.
    pub fn widened(self, slack: i32) -> Reach {
        Reach { overall: self.overall + slack, in_class: self.in_class + slack, in_tag: self.in_tag + slack, ..self }
    }

    /// Whether `reading` is out of reach of `rival`.
    #[inline]
    pub fn is_hopeless(self, reading: Scored, rival: Scored, word: &Proposal, inventory: &Inventory) -> bool {
        let has_capital = |reading: Scored| word.lemmas[reading.lemma].has_capital;
        let reach = if reading.is_attested {
            self.if_attested
        } else if inventory.tag(reading.tag).class() != inventory.tag(rival.tag).class() {
            self.overall
        } else if reading.tag != rival.tag || has_capital(reading) != has_capital(rival) {
            self.in_class
        } else {
            self.in_tag
        };
        rival.score - reading.score > reach
    }

    /// Leaves those that may still win, best first.
    #[inline]
    pub fn prune(self, readings: &mut Vec<Scored>, word: &Proposal, inventory: &Inventory) {
        let best = readings.iter().map(|reading| reading.score).max().unwrap_or(0);
        readings.retain(|reading| {
            best - reading.score <= if reading.is_attested { self.if_attested } else { self.overall }
        });
        readings.sort_by_key(|reading| -reading.score);
        let mut classes = 0u64;
        let mut kept = 0;
        for rank in 0..readings.len() {
            let reading = readings[rank];
            let class = 1 << (inventory.tag(reading.tag).class() % 64);
            let is_beaten_by = |&better: &Scored| {
                (better.lemma, better.tag) == (reading.lemma, reading.tag)
                    || self.is_hopeless(reading, better, word, inventory)
            };
            if classes & class == 0 || (rank < MOST_READINGS && !readings[..kept].iter().any(is_beaten_by)) {
                readings[kept] = reading;
                kept += 1;
            }
            classes |= class;
        }
        readings.truncate(kept);
    }
}
