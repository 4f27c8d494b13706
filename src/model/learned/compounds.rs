//! The marks that some treebanks put between the parts of a compound's lemma, as in Finnish `lento#kenttä`.
//!
//! Edits make lemmas without them, since an edit cannot know where the parts of a new word meet. They are put in last.

use super::hash::Hash;
use super::map::{Key, Map};

/// In letters, of a part that the treebank has only as a word.
const SHORTEST_WORD: usize = 4;
const MOST_PARTS: usize = 4;

#[derive(Clone, Copy)]
pub struct Compounds<'a> {
    pub mark: char,
    pub counts: Map<'a>,
}

impl Compounds<'_> {
    /// As the treebank has it, or else with marks between parts that it has.
    pub fn marked(self, lemma: &str) -> Option<String> {
        if self.has(Key::Lemma, lemma) {
            return self.as_listed(lemma);
        }
        let is_last = |part: &str| self.has(Key::LastPart, part) || self.is_word(Key::Lemma, part);
        self.parted(lemma, &is_last, MOST_PARTS)
    }

    fn has(self, key: Key, text: &str) -> bool {
        self.counts.get(key.of(Hash::of_text(text))).is_some()
    }

    fn is_word(self, key: Key, text: &str) -> bool {
        text.chars().count() >= SHORTEST_WORD && self.has(key, text)
    }

    fn is_early(self, part: &str) -> bool {
        self.has(Key::EarlyPart, part) || self.is_word(Key::Lemma, part) || self.is_word(Key::Form, part)
    }

    fn as_listed(self, lemma: &str) -> Option<String> {
        self.counts.get(Key::Compound.of(Hash::of_text(lemma)))?.text().map(str::to_owned)
    }

    /// With the longest last part that leaves known ones before it.
    fn parted(self, text: &str, is_last: &dyn Fn(&str) -> bool, most_parts: usize) -> Option<String> {
        let whole = |part: &str| self.as_listed(part).unwrap_or_else(|| part.to_owned());
        let cuts = text.char_indices().skip(2).map(|(at, _)| text.split_at(at));
        cuts.filter(|&(_, last)| is_last(last)).find_map(|(start, last)| {
            let start = match self.is_early(start) {
                true => whole(start),
                false if most_parts > 2 => self.parted(start, &|part| self.is_early(part), most_parts - 1)?,
                false => return None,
            };
            Some(format!("{start}{}{}", self.mark, whole(last)))
        })
    }
}
