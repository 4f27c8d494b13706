//! What a treebank's words say of the gaps in a text whose words are several of Unicode's, as in Chinese, Thai and
//! Vietnamese. Each gap is decided alone, with the known words round it for features (Neubig, Nakata and Mori 2011).

use super::cutting::{Cutting, Window};
use super::hash::Hash;
use super::map::Key;

/// In syllables.
pub const LONGEST_WORD: usize = 16;

/// The key of some syllables, from that of all but the last. Its count is 0 if they only begin a word.
#[inline]
pub fn syllables_key(earlier: Option<Hash>, syllable: Hash) -> Hash {
    earlier.unwrap_or(Hash::of_kind(Key::Syllables as u8)).with(syllable)
}

/// The place after a syllable.
#[derive(Clone, Copy, Default)]
pub struct Gap {
    /// The lengths of the longest known words that end here, begin here, and reach across.
    ending: u8,
    beginning: u8,
    across: u8,
    /// Whether it is within a word if the text is cut into the fewest known words and single syllables.
    is_within_fewest: bool,
}

impl Cutting<'_> {
    /// Adds a gap to `gaps` for each of `syllables`, which are the forms of their `Look`s.
    pub fn add_gaps(&self, syllables: &[Hash], gaps: &mut Vec<Gap>) {
        let first = gaps.len();
        gaps.resize(first + syllables.len(), Gap::default());
        let gaps = &mut gaps[first..];
        // For the first so many syllables, the least cost of cutting them, and the length of the last word then.
        let mut cheapest = vec![(u32::MAX, 1); syllables.len() + 1];
        cheapest[0].0 = 0;
        for start in 0..syllables.len() {
            let mut reach = |length: usize, cost: u32| {
                cheapest[start + length] = cheapest[start + length].min((cheapest[start].0 + cost, length));
            };
            reach(1, 3);
            let mut key = None;
            for (&syllable, length) in syllables[start..].iter().zip(1..=LONGEST_WORD) {
                let Some(mut value) = self.rules.get(*key.insert(syllables_key(key, syllable))) else { break };
                if value.number().unwrap_or(0) < self.least_count {
                    continue;
                }
                reach(length, 2);
                let (last, length) = (start + length - 1, length as u8);
                gaps[last].ending = gaps[last].ending.max(length);
                gaps[start..last].iter_mut().for_each(|gap| gap.across = gap.across.max(length));
                if let Some(before) = start.checked_sub(1) {
                    gaps[before].beginning = length;
                }
            }
        }
        let mut end = syllables.len();
        while end > 0 {
            let start = end - cheapest[end].1;
            gaps[start..end - 1].iter_mut().for_each(|gap| gap.is_within_fewest = true);
            end = start;
        }
    }
}

impl Window {
    /// The further features of the decision to join the second and the third token, between which `gap` lies. So many
    /// `earlier` syllables have been joined to the second.
    pub fn syllable_features(&self, gap: Gap, earlier: usize, mut add: impl FnMut(Hash)) {
        let [before, left, right, after] = self.looks;
        let [ending, beginning, across] = [gap.ending, gap.beginning, gap.across].map(|length| length.min(6));
        let outline = Hash::of_kind(110).with(u32::from_le_bytes([
            ending.min(2),
            beginning.min(2),
            across.min(1),
            gap.is_within_fewest.into(),
        ]));
        add(Hash::of_kind(111).with(ending));
        add(Hash::of_kind(112).with(beginning));
        add(Hash::of_kind(113).with(across).with(gap.is_within_fewest));
        add(Hash::of_kind(114).with(ending).with(beginning).with(across));
        add(outline);
        add(outline.with(earlier.min(3) as u8));
        add(Hash::of_kind(118).with(right.form).with(earlier.min(2) as u8));
        add(outline.with(left.shape).with(right.shape));
        add(Hash::of_kind(115).with(left.form).with(ending.min(2)));
        add(Hash::of_kind(116).with(right.form).with(beginning.min(2)));
        for (look, place) in [before, left, right, after].into_iter().zip(0u8..) {
            add(Hash::of_kind(117).with(place).with(look.form));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::model::learned::cutting::Habits;
    use crate::model::learned::inventory::Version;
    use crate::model::learned::map::{Filter, Map, MapWriter};
    use crate::model::learned::spelling::Casing;

    #[test]
    fn a_gap_has_the_longest_words_round_it() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut syllables =
            |most| -> Vec<Hash> { (0..random.usize(1..most)).map(|_| Hash::of_kind(random.u8(..3))).collect() };
        for _ in 0..200 {
            let (words, text): (Vec<_>, _) = ((0..6).map(|_| syllables(5)).collect(), syllables(20));
            let mut counts = BTreeMap::new();
            for word in &words {
                let mut key = None;
                for (index, &syllable) in word.iter().enumerate() {
                    *counts.entry(*key.insert(syllables_key(key, syllable))).or_default() +=
                        u32::from(index + 1 == word.len());
                }
            }
            let mut writer = MapWriter::default();
            counts.into_iter().for_each(|(key, count)| writer.insert(key, |value| _ = value.number(count)));
            let rules = writer.finish();
            let (version, habits, casing) = (Version::Three, Habits::default(), Casing::Usual);
            let cutting = Cutting {
                version,
                habits,
                casing,
                counts: Map(&[]),
                filter: Filter(&[]),
                rules: Map(&rules),
                least_count: 1,
            };
            let mut gaps = Vec::new();
            cutting.add_gaps(&text, &mut gaps);
            let longest = |fits: &dyn Fn(usize, usize) -> bool| {
                let spans = (0..text.len()).flat_map(|start| words.iter().map(move |word| (start, word)));
                let found =
                    spans.filter(|&(start, word)| text[start..].starts_with(word) && fits(start, start + word.len()));
                found.map(|(_, word)| word.len() as u8).max().unwrap_or(0)
            };
            for (gap, at) in gaps.iter().zip(1..) {
                assert_eq!(gap.ending, longest(&|_, end| end == at));
                assert_eq!(gap.beginning, longest(&|start, _| start == at));
                assert_eq!(gap.across, longest(&|start, end| start < at && at < end));
            }
        }
    }
}
