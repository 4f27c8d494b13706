//! Where a treebank's tokens differ from Unicode's words: two decisions, each by the sum of some weights.
//!
//! One is whether two neighbours are a single token, as the parts of `well-known` may be. The other is whether a token
//! is the words that a rule proposes, as French `du` may be `de` and `le`.

use super::hash::Hash;
use super::map::{Key, Map, Value};
use super::spelling::{Casing, Shape, hash_of_letters};

/// In letters, of what a rule takes off a word.
pub const LONGEST_AFFIX: usize = 8;

/// What the decisions see of a token. The default is for none.
#[derive(Clone, Copy, Default)]
pub struct Look {
    form: Hash,
    shape: Hash,
    ending: Hash,
    pub is_number: bool,
}

/// A token with what is near it. Each of `are_spaced` is for the gap after a token.
pub struct Window {
    pub looks: [Look; 4],
    pub are_spaced: [bool; 3],
}

/// The words that a token may be.
#[derive(Clone)]
pub struct Split {
    pub words: Vec<String>,
    /// If not, each word is a stretch of the token, and a token of its own.
    pub is_multiword: bool,
    rule: Hash,
    /// Whether the treebank has the longest of the words, and the token as a word.
    known: u8,
}

#[derive(Clone, Copy)]
pub struct Cutting<'a> {
    pub casing: Casing,
    pub counts: Map<'a>,
    pub rules: Map<'a>,
    /// A form counts as known from this count on. The trainer must discount the occurrence that it is looking at.
    pub least_count: u32,
}

impl Cutting<'_> {
    fn count_of(&self, form: &str) -> u32 {
        self.counts.get(Key::Form.of(Hash::of_text(form))).and_then(|mut value| value.number()).unwrap_or(0)
    }

    pub fn is_known(&self, lower: &str) -> bool {
        let mut capitalised = String::new();
        self.casing.push_capitalised(lower, &mut capitalised);
        self.count_of(lower).saturating_add(self.count_of(&capitalised)) >= self.least_count
    }

    /// Whether an entry is taken for one token although it spans word boundaries. The rarest are left to the weights,
    /// which learn from them what to do with new ones.
    pub fn may_join(&self, form: &str) -> bool {
        self.count_of(form).max(self.count_of(&self.casing.lower(form))) > 1
    }

    pub fn look_of(&self, form: &str) -> Look {
        let lower = self.casing.lower(form);
        let shape = Shape::of(form);
        let length = lower.chars().count().min(5) as u8;
        let form = Hash::of_text(&lower);
        let sign = match shape {
            Shape::Marks => form,
            Shape::Number => Hash::of_kind(length),
            _ => Hash::of_kind(length.min(4)).with(self.is_known(&lower)),
        };
        Look {
            form,
            shape: sign.with(shape as u8),
            ending: hash_of_letters(lower.chars().rev().take(2)),
            is_number: shape == Shape::Number,
        }
    }

    /// By a rule for the whole token, or else by the longest for an end that leaves a known word, or else by the longest.
    pub fn split_of(&self, form: &str) -> Option<Split> {
        let lower = self.casing.lower(form);
        // Places in the one must be places in the other.
        if lower.chars().count() != form.chars().count() || Shape::of(form) == Shape::Address {
            return None;
        }
        let is_word = u8::from(self.is_known(&lower));
        let whole = Key::SplitWhole.of(Hash::of_text(&lower));
        if let Some(rule) = self.rules.get(whole) {
            return self.split_by(rule, whole, form, Host::None).map(|split| Split { known: 4 | is_word, ..split });
        }
        let places =
            || lower.char_indices().zip(form.char_indices()).skip(1).map(|((at, _), (own_at, _))| (at, own_at));
        let count = lower.chars().count().saturating_sub(1);
        let mut longest = None;
        let mut starts: Vec<_> = places().take(LONGEST_AFFIX).collect();
        starts.reverse();
        let ends = places().skip(count.saturating_sub(LONGEST_AFFIX));
        let by_end =
            ends.map(|(at, own_at)| (Key::SplitEnd.of(Hash::of_text(&lower[at..])), Host::First(&form[..own_at])));
        let by_start = starts
            .into_iter()
            .map(|(at, own_at)| (Key::SplitStart.of(Hash::of_text(&lower[..at])), Host::Last(&form[own_at..])));
        for (key, host) in by_end.chain(by_start) {
            let Some(split) = self.rules.get(key).and_then(|rule| self.split_by(rule, key, form, host)) else {
                continue;
            };
            let host = if matches!(host, Host::First(_)) { split.words.first() } else { split.words.last() };
            if self.is_known(&self.casing.lower(host?)) {
                return Some(Split { known: 2 | is_word, ..split });
            }
            longest.get_or_insert(Split { known: is_word, ..split });
        }
        longest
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
        Some(Split { words, is_multiword: is_multiword || !is_whole, rule: key, known: 0 })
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
    /// Whether the second and the third token could be one.
    pub fn may_join(&self) -> bool {
        !self.are_spaced[1] || (self.looks[1].is_number && self.looks[2].is_number)
    }

    /// Of the decision to join the second and the third token.
    pub fn join_features(&self, mut add: impl FnMut(Hash)) {
        let [before, left, right, after] = self.looks;
        let [spaced_before, is_spaced, spaced_after] = self.are_spaced;
        let kind = |number: u8| Hash::of_kind(number).with(is_spaced);
        let shapes = kind(80).with(left.shape).with(right.shape);
        let forms = kind(81).with(left.form).with(right.form);
        let left_form = kind(82).with(left.form).with(right.shape);
        let right_form = kind(83).with(left.shape).with(right.form);
        add(kind(84));
        add(kind(85).with(right.shape).with(spaced_after));
        add(kind(86).with(left.shape).with(spaced_before));
        add(kind(87).with(left.ending).with(right.shape));
        add(shapes.with(before.shape).with(after.shape).with(spaced_before).with(spaced_after));
        for both in [shapes, forms, left_form, right_form] {
            add(both);
            add(both.with(1u8).with(before.shape).with(spaced_before));
            add(both.with(2u8).with(after.shape).with(spaced_after));
        }
        add(left_form.with(3u8).with(before.form));
        add(right_form.with(3u8).with(after.form));
    }

    /// Of the decision to split the second token.
    pub fn split_features(&self, split: &Split, mut add: impl FnMut(Hash)) {
        let [before, token, next, after] = self.looks;
        let rule = Hash::of_kind(90).with(split.rule);
        add(Hash::of_kind(91).with(split.known));
        add(Hash::of_kind(92).with(split.known).with(token.shape));
        add(Hash::of_kind(93).with(token.form));
        add(rule);
        let details =
            [token.shape, before.form, before.ending, before.shape, next.form, next.ending, next.shape, after.form];
        for (detail, number) in details.into_iter().zip(0u8..) {
            add(rule.with(number).with(detail));
        }
        add(rule.with(8u8).with(split.known));
        add(rule.with(9u8).with(hash_of_letters(split.words[0].chars().rev().take(2))));
    }
}
