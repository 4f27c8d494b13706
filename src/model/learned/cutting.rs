//! Where a treebank's tokens differ from Unicode's words: what the decisions see of a token, and whether two neighbours
//! are a single token, as the parts of `well-known` may be. `splitting` and `sentence_ends` have the other decisions.
//! Each is made by the sum of some weights.

use std::borrow::Cow;

use super::hash::Hash;
use super::inventory::Version;
use super::map::{Filter, Key, Map};
use super::spelling::{Casing, Shape, hash_of_letters};

/// What the weights of these decisions have for the trainer's margin.
pub const UNIT: i32 = 1000;

/// What the decisions see of a token. The default is for none.
#[derive(Clone, Copy, Default)]
pub struct Look {
    pub form: Hash,
    pub shape: Hash,
    pub ending: Hash,
    pub is_mark: bool,
    pub is_number: bool,
}

/// A token with what is near it. Each of `are_spaced` is for the gap after a token.
pub struct Window {
    pub looks: [Look; 4],
    pub are_spaced: [bool; 3],
}

/// How a treebank cuts its text, as far as that decides which questions are worth asking.
#[derive(Clone, Copy, Default)]
pub struct Habits {
    /// Many words are several of Unicode's, as in Chinese. Then the weights decide on each, and no entry is taken whole.
    pub joins_syllables: bool,
    /// Many words have a space in them, as in Vietnamese.
    pub joins_over_spaces: bool,
    /// Many sentences end without a mark.
    pub ends_after_words: bool,
}

impl Habits {
    pub const KEY: Hash = Hash::of_kind(Key::Habits as u8);

    pub fn read(rules: Map) -> Habits {
        let bytes = rules.get(Habits::KEY).and_then(|mut value| value.array()).unwrap_or_default();
        let [joins_syllables, joins_over_spaces, ends_after_words] = bytes.map(|byte: u8| byte == 1);
        Habits { joins_syllables, joins_over_spaces, ends_after_words }
    }

    pub fn bytes(self) -> [u8; 3] {
        [self.joins_syllables, self.joins_over_spaces, self.ends_after_words].map(u8::from)
    }
}

#[derive(Clone, Copy)]
pub struct Cutting<'a> {
    pub version: Version,
    pub habits: Habits,
    pub casing: Casing,
    pub counts: Map<'a>,
    /// For the forms of `counts` in lower case.
    pub filter: Filter<'a>,
    pub rules: Map<'a>,
    /// A form counts as known from this count on. The trainer must discount the occurrence that it is looking at.
    pub least_count: u32,
}

impl Cutting<'_> {
    pub fn count_of(&self, form: &str) -> u32 {
        self.counts.count(Key::Form.of(Hash::of_text(form)))
    }

    #[inline]
    pub fn lower<'t>(&self, form: &'t str) -> Cow<'t, str> {
        let is_small =
            |letter: char| if letter.is_ascii() { !letter.is_ascii_uppercase() } else { letter.is_lowercase() };
        if form.chars().all(is_small) { form.into() } else { self.casing.lower(form).into() }
    }

    pub fn is_known(&self, lower: &str) -> bool {
        if self.version >= Version::Three && !self.filter.may_have(Key::Form.of(Hash::of_text(lower))) {
            return false;
        }
        let mut capitalised = String::new();
        self.casing.push_capitalised(lower, &mut capitalised);
        self.count_of(lower).saturating_add(self.count_of(&capitalised)) >= self.least_count
    }

    /// Whether an entry is taken for one token although it spans word boundaries. The rarest are left to the weights,
    /// which learn from them what to do with new ones.
    pub fn may_join(&self, form: &str) -> bool {
        !self.habits.joins_syllables && self.count_of(form).max(self.count_of(&self.lower(form))) > 1
    }

    /// Whether the treebank has often had such characters meet between tokens, and has never joined those.
    #[inline]
    pub fn never_joins(&self, left: &str, right: &str) -> bool {
        self.rules.get(meeting_key(left, right)).is_some()
    }

    pub fn look_of(&self, form: &str) -> Look {
        let lower = self.lower(form);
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
            is_mark: shape == Shape::Marks,
            is_number: shape == Shape::Number,
        }
    }
}

/// The key of the kinds of character with which one token ends and the next begins.
#[inline]
pub fn meeting_key(left: &str, right: &str) -> Hash {
    let kind = |letter: Option<char>| match letter.unwrap_or_default() {
        letter if letter.is_ascii_digit() => '0',
        letter if letter.is_lowercase() || letter.is_alphabetic() => 'a',
        mark => mark,
    };
    Key::NeverJoined.of(hash_of_letters([kind(left.chars().next_back()), kind(right.chars().next())].into_iter()))
}

impl Window {
    /// Whether the second and the third token could be one.
    pub fn may_join(&self, habits: Habits) -> bool {
        let [_, left, right, _] = self.looks;
        !self.are_spaced[1]
            || (left.is_number && right.is_number)
            || (habits.joins_over_spaces && !left.is_mark && !right.is_mark)
    }

    /// Of the decision to join the second and the third token.
    pub fn join_features(&self, version: Version, mut add: impl FnMut(Hash)) {
        let [before, left, right, after] = self.looks;
        let [spaced_before, is_spaced, spaced_after] = self.are_spaced;
        let kind = |number: u8| Hash::of_kind(number).with(is_spaced);
        let shapes = kind(80).with(left.shape).with(right.shape);
        let forms = kind(81).with(left.form).with(right.form);
        let left_form = kind(82).with(left.form).with(right.shape);
        let right_form = kind(83).with(left.shape).with(right.form);
        add(kind(84));
        if version >= Version::Three {
            add(kind(88).with(left.is_mark).with(right.is_mark).with(spaced_after));
        }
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
}
