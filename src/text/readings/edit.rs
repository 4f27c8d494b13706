//! A string as a change to a word, so that `Cats` → `cat` and `Dogs` → `dog` are one and the same.

use std::borrow::Cow;

use crate::support::text_interner::TextInterner;

/// Of the ASCII letters that are kept.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Case {
    #[default]
    AsWritten,
    Small,
    Capitalised,
}

/// For one word, two edits are equal just when their results are. The default changes nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Edit {
    case: Case,
    /// So many bytes go from the word's end, and the ending takes their place.
    cut: u32,
    ending: u32,
}

pub struct Edits {
    /// The empty one is first.
    endings: TextInterner,
}

impl Case {
    fn of(self, at: usize, byte: u8) -> u8 {
        match self {
            Case::AsWritten => byte,
            Case::Capitalised if at == 0 => byte.to_ascii_uppercase(),
            _ => byte.to_ascii_lowercase(),
        }
    }

    /// How many bytes of `text` the word gives in this case.
    fn shared(self, word: &str, text: &str) -> usize {
        let pairs = word.bytes().zip(text.bytes()).enumerate();
        pairs.take_while(|&(at, (own, wanted))| self.of(at, own) == wanted).count()
    }
}

impl Default for Edits {
    fn default() -> Self {
        let mut endings = TextInterner::default();
        endings.intern("");
        Edits { endings }
    }
}

impl Edits {
    pub fn bytes(&self) -> usize {
        self.endings.bytes()
    }

    pub fn between(&mut self, word: &str, text: &str) -> Edit {
        if word == text {
            return Edit::default();
        }
        let mut case = Case::AsWritten;
        let mut kept = Case::AsWritten.shared(word, text);
        let differing = word.as_bytes().get(kept).zip(text.as_bytes().get(kept));
        if differing.is_some_and(|(own, wanted)| own.eq_ignore_ascii_case(wanted)) {
            let other = if text.as_bytes()[0].is_ascii_uppercase() { Case::Capitalised } else { Case::Small };
            (case, kept) = std::cmp::max_by_key((other, other.shared(word, text)), (case, kept), |&(_, kept)| kept);
        }
        while !word.is_char_boundary(kept) {
            kept -= 1;
        }
        let ending = if kept == text.len() { 0 } else { self.endings.intern(&text[kept..]) };
        Edit { case, cut: (word.len() - kept) as u32, ending }
    }

    /// `word` must be the one that the edit was made for, or one with the same edit.
    #[inline]
    pub fn push(&self, edit: Edit, word: &str, output: &mut String) {
        let start = output.len();
        output.push_str(&word[..word.len() - edit.cut as usize]);
        if edit.case != Case::AsWritten {
            output[start..].make_ascii_lowercase();
        }
        if let (Case::Capitalised, Some(first)) = (edit.case, output.get_mut(start..=start)) {
            first.make_ascii_uppercase();
        }
        if edit.ending != 0 {
            output.push_str(self.endings.get(edit.ending));
        }
    }

    pub fn apply<'w>(&self, edit: Edit, word: &'w str) -> Cow<'w, str> {
        if let Edit { case: Case::AsWritten, cut, ending: 0 } = edit {
            return Cow::Borrowed(&word[..word.len() - cut as usize]);
        }
        let mut result = String::with_capacity(word.len() + 4);
        self.push(edit, word, &mut result);
        Cow::Owned(result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_gives_the_text_back() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut edits = Edits::default();
        let mut string = || -> String {
            (0..random.usize(..5)).map(|_| ['a', 'A', 'b', 'B', 'é', 'è', 'É'][random.usize(..7)]).collect()
        };
        for _ in 0..50_000 {
            let (word, text) = (string(), string());
            let edit = edits.between(&word, &text);
            assert_eq!(edits.apply(edit, &word), text, "from {word}");
        }
    }

    #[test]
    fn words_that_change_alike_share_an_edit() {
        let mut edits = Edits::default();
        assert!(edits.between("Cities", "city") == edits.between("BERRIES", "berry"));
    }
}
