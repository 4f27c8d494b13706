//! Where the entries of a dictionary may end within a word. `docs/format.md` shows the lines of this attachment.

use hashbrown::HashMap;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// What an entry asks of the text round it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spacing {
    /// Nothing is added.
    AsWritten,
    /// A space is put after it, as after `l'`.
    After,
    /// A space is put before it.
    Before,
}

/// The surface forms of the entries that may end within a word.
struct Section {
    spacing: Spacing,
    arcs: HashMap<(u32, char), u32>,
    finals: Vec<u32>,
}

pub struct Sections {
    /// The characters that count as letters, besides Unicode's letters and digits.
    alphabet: Vec<char>,
    sections: Vec<Section>,
}

impl Sections {
    /// `None` if it is damaged.
    pub fn parse(text: &str) -> Option<Sections> {
        let mut alphabet = Vec::new();
        let mut sections: Vec<Section> = Vec::new();
        for line in text.lines() {
            let mut words = line.split(' ');
            let keyword = words.next()?;
            let numbers = words.map(|word| word.parse().ok()).collect::<Option<Vec<u32>>>()?;
            let mut begin = |spacing| sections.push(Section { spacing, arcs: HashMap::new(), finals: numbers.clone() });
            match (keyword, &numbers[..]) {
                ("alphabet", letters) => alphabet.extend(letters.iter().copied().filter_map(char::from_u32)),
                ("inconditional", _) => begin(Spacing::AsWritten),
                ("postblank", _) => begin(Spacing::After),
                ("preblank", _) => begin(Spacing::Before),
                ("arcs", &[source, target, ref letters @ ..]) => {
                    for &letter in letters {
                        sections.last_mut()?.arcs.insert((source, char::from_u32(letter)?), target);
                    }
                }
                _ => return None,
            }
        }
        alphabet.retain(|&letter| !is_letter_or_digit(letter));
        Some(Sections { alphabet, sections })
    }

    #[inline]
    pub fn is_letter(&self, letter: char) -> bool {
        is_letter_or_digit(letter) || self.alphabet.contains(&letter)
    }

    /// `None` for an entry that must end where a word does.
    pub fn spacing_of<I: Iterator<Item = char>>(&self, spelling: impl Fn() -> I) -> Option<Spacing> {
        let has_entry = |section: &&Section| {
            let last = spelling().try_fold(0, |state, letter| section.arcs.get(&(state, letter)).copied());
            last.is_some_and(|state| section.finals.contains(&state))
        };
        self.sections.iter().find(has_entry).map(|section| section.spacing)
    }
}

/// Unlike `char::is_alphanumeric`, not `²` or a vowel sign.
#[inline]
fn is_letter_or_digit(letter: char) -> bool {
    if letter.is_ascii() {
        return letter.is_ascii_alphanumeric();
    }
    letter.general_category_group() == GeneralCategoryGroup::Letter
        || letter.general_category() == GeneralCategory::DecimalNumber
}
