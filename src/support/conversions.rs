//! A table of replacements within a word, as Hunspell's `ICONV` and `OCONV` are.

use std::borrow::Cow;

use hashbrown::HashMap;

struct Conversion {
    from: String,
    to: String,
    only_at_start: bool,
    only_at_end: bool,
}

#[derive(Default)]
pub struct Conversions {
    /// Longest first.
    by_first_letter: HashMap<char, Vec<Conversion>>,
    /// A bit for each first letter, which spares most letters the table.
    first_letters: u128,
}

/// ASCII has half of the bits to itself.
fn bit(letter: char) -> u128 {
    1 << (u32::from(letter) % 64 + if letter.is_ascii() { 0 } else { 64 })
}

impl Conversions {
    /// A `_` at either end of what is replaced stands for that end of the word, and elsewhere for a space.
    pub fn new<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Conversions {
        let mut conversions = Conversions::default();
        for (written, to) in pairs {
            let from = written.trim_matches('_').replace('_', " ");
            let Some(first) = from.chars().next() else { continue };
            let (only_at_start, only_at_end) = (written.starts_with('_'), written.ends_with('_'));
            let alike = conversions.by_first_letter.entry(first).or_default();
            alike.push(Conversion { from, to: to.replace('_', " "), only_at_start, only_at_end });
            alike.sort_by_key(|one| std::cmp::Reverse((one.from.len(), one.only_at_start, one.only_at_end)));
            conversions.first_letters |= bit(first);
        }
        conversions
    }

    pub fn is_empty(&self) -> bool {
        self.by_first_letter.is_empty()
    }

    /// Each text that is replaced.
    pub fn sources(&self) -> impl Iterator<Item = &str> {
        self.by_first_letter.values().flatten().map(|conversion| conversion.from.as_str())
    }

    /// The length and the replacement of the longest match at the byte `at` of `word`, where `letter` stands.
    #[inline]
    pub fn match_at(&self, word: &str, at: usize, letter: char) -> Option<(usize, &str)> {
        if self.first_letters & bit(letter) == 0 {
            return None;
        }
        let rest = &word[at..];
        let fits = |one: &&Conversion| {
            rest.starts_with(&one.from) && (at == 0 || !one.only_at_start) && (rest == one.from || !one.only_at_end)
        };
        self.by_first_letter.get(&letter)?.iter().find(fits).map(|one| (one.from.len(), one.to.as_str()))
    }

    /// Replaces the longest match at each place, from the left.
    pub fn apply<'w>(&self, word: &'w str) -> Cow<'w, str> {
        if self.is_empty() || (self.first_letters as u64 == 0 && word.is_ascii()) {
            return Cow::Borrowed(word);
        }
        let mut converted = String::new();
        let mut copied = 0;
        for (at, letter) in word.char_indices() {
            if let Some((length, replacement)) = self.match_at(word, at, letter).filter(|_| at >= copied) {
                converted.extend([&word[copied..at], replacement]);
                copied = at + length;
            }
        }
        if copied == 0 { Cow::Borrowed(word) } else { Cow::Owned(converted + &word[copied..]) }
    }
}
