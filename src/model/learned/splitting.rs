//! Whether a token is the words that a rule proposes, as French `du` may be `de` and `le`.

use super::cutting::{Cutting, Window};
use super::hash::Hash;
use super::inventory::Version;
use super::map::{Key, Value};
use super::spelling::{Shape, hash_of_letters};

/// In letters, of what a rule takes off a word.
pub const LONGEST_AFFIX: usize = 8;

/// The words that a token may be.
#[derive(Clone)]
pub struct Split {
    pub words: Vec<String>,
    /// If not, each word is a stretch of the token, and a token of its own.
    pub is_multiword: bool,
    rule: Hash,
    /// The bits below.
    known: u8,
    /// Those that look at what is left of the token.
    own_features: Vec<Hash>,
}

/// The treebank has the token as a word, has what is left of it, or has a rule for all of it.
const KNOWN_TOKEN: u8 = 1;
const KNOWN_HOST: u8 = 2;
const KNOWN_WHOLE: u8 = 4;

/// Says that some rule of this kind has these two letters at the edge of a token, or this one alone.
pub fn edge_key(kind: Key, letters: impl Iterator<Item = char>) -> Hash {
    Key::SplitEdge.of(kind.of(hash_of_letters(letters.take(2))))
}

impl Cutting<'_> {
    /// Whether `splits_of` gives any. For most words, this is much cheaper.
    #[inline]
    pub fn may_split(&self, form: &str) -> bool {
        if self.version >= Version::Three {
            let lower = self.lower(form);
            let has = |key| self.rules.get(key).is_some();
            let has_edge = |count| {
                has(edge_key(Key::SplitEnd, lower.chars().rev().take(count)))
                    || has(edge_key(Key::SplitStart, lower.chars().take(count)))
            };
            if !has(Key::SplitWhole.of(Hash::of_text(&lower))) && !has_edge(1) && !has_edge(2) {
                return false;
            }
        }
        !self.splits_of(form).is_empty()
    }

    /// By the rule for the whole token, and by those for its ends, longest first. Version 2 has only the likeliest.
    pub fn splits_of(&self, form: &str) -> Vec<Split> {
        let lower = self.lower(form);
        // Places in the one must be places in the other.
        if lower.chars().count() != form.chars().count() || Shape::of(form) == Shape::Address {
            return Vec::new();
        }
        let places =
            || lower.char_indices().zip(form.char_indices()).skip(1).map(|((at, _), (own_at, _))| (at, own_at));
        let count = lower.chars().count().saturating_sub(1);
        let starts: Vec<_> = places().take(LONGEST_AFFIX).collect();
        let ends = places().skip(count.saturating_sub(LONGEST_AFFIX));
        let by_whole = [(Key::SplitWhole.of(Hash::of_text(&lower)), Host::None)];
        let by_end =
            ends.map(|(at, own_at)| (Key::SplitEnd.of(Hash::of_text(&lower[at..])), Host::First(&form[..own_at])));
        let by_start = starts
            .into_iter()
            .rev()
            .map(|(at, own_at)| (Key::SplitStart.of(Hash::of_text(&lower[..at])), Host::Last(&form[own_at..])));
        let mut splits: Vec<Split> = Vec::new();
        for (key, host) in by_whole.into_iter().chain(by_end).chain(by_start) {
            if let Some(split) = self.rules.get(key).and_then(|rule| self.split_by(rule, key, form, host)) {
                splits.push(self.described(split, host, &lower));
            }
        }
        if self.version == Version::Two {
            splits.sort_by_key(|split| std::cmp::Reverse(split.known));
            splits.truncate(1);
        }
        splits
    }

    /// With `known` and `own_features`. `lower` is the token.
    fn described(&self, mut split: Split, host: Host, lower: &str) -> Split {
        split.known = if self.is_known(lower) { KNOWN_TOKEN } else { 0 };
        let (word, side) = match host {
            Host::None => return Split { known: split.known | KNOWN_WHOLE, ..split },
            Host::First(_) => (&split.words[0], 0u8),
            Host::Last(_) => (&split.words[split.words.len() - 1], 1),
        };
        let word = self.lower(word);
        split.known |= if self.is_known(&word) { KNOWN_HOST } else { 0 };
        if self.version >= Version::Three {
            let is_lemma = self.counts.count(Key::Lemma.of(Hash::of_text(&word))) >= self.least_count;
            let length = word.chars().count().min(7) as u8;
            let mut details =
                vec![Hash::of_kind(length).with(split.known), Hash::of_kind(8).with(split.known).with(is_lemma)];
            for count in 1..=3 {
                details.push(hash_of_letters(word.chars().take(count)).with(length.min(5)));
                details.push(hash_of_letters(word.chars().take(count)).with(8u8));
                details.push(hash_of_letters(word.chars().rev().take(count)).with(9u8));
            }
            let owners = [Hash::of_kind(94).with(split.rule), Hash::of_kind(95).with(side)];
            split.own_features = details.iter().flat_map(|&detail| owners.map(|owner| owner.with(detail))).collect();
            split.own_features.push(owners[0].with(Hash::of_text(&word)));
        }
        split
    }

    /// A rule has whether it makes a multiword token, and the words. Of the host it has only what that gains.
    fn split_by(&self, mut rule: Value, key: Hash, form: &str, host: Host) -> Option<Split> {
        let is_multiword = rule.number()? == 1;
        let mut words: Vec<String> = std::iter::from_fn(|| rule.text().map(str::to_owned)).collect();
        match host {
            Host::First(start) => words.first_mut()?.insert_str(0, start),
            Host::Last(end) => words.last_mut()?.push_str(end),
            Host::None => {}
        }
        if words.len() < 2 || words.iter().any(String::is_empty) {
            return None;
        }
        if self.casing.lower(&words.concat()) == self.casing.lower(form) {
            // The words keep the letters of the text.
            let mut letters = form.chars();
            for word in &mut words {
                *word = letters.by_ref().take(word.chars().count()).collect();
            }
        } else if form.starts_with(char::is_uppercase) {
            let first = std::mem::take(&mut words[0]);
            self.casing.push_capitalised(&first, &mut words[0]);
        }
        let is_whole = words.concat() == form && !words.iter().any(String::is_empty);
        Some(Split { words, is_multiword: is_multiword || !is_whole, rule: key, known: 0, own_features: Vec::new() })
    }
}

/// What is left of a token once a rule has taken its part.
#[derive(Clone, Copy)]
enum Host<'a> {
    None,
    First(&'a str),
    Last(&'a str),
}

impl Window {
    /// Of the decision to split the second token.
    pub fn split_features(&self, split: &Split, mut add: impl FnMut(Hash)) {
        let [before, token, next, after] = self.looks;
        let rule = Hash::of_kind(90).with(split.rule);
        add(Hash::of_kind(91).with(split.known));
        add(Hash::of_kind(92).with(split.known).with(token.shape));
        add(Hash::of_kind(93).with(token.form));
        add(rule);
        split.own_features.iter().copied().for_each(&mut add);
        let details =
            [token.shape, before.form, before.ending, before.shape, next.form, next.ending, next.shape, after.form];
        for (detail, number) in details.into_iter().zip(0u8..) {
            add(rule.with(number).with(detail));
        }
        add(rule.with(8u8).with(split.known));
        add(rule.with(9u8).with(hash_of_letters(split.words[0].chars().rev().take(2))));
    }
}
