//! How a word becomes its lemma: a change of letter case, of its front, and of its end.

use super::spelling::Spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    AsWritten,
    Lower,
    Capitalised,
}

impl Case {
    pub const ALL: [Case; 3] = [Case::AsWritten, Case::Lower, Case::Capitalised];

    pub fn of(self, spelling: &Spelling) -> &str {
        match self {
            Case::AsWritten => &spelling.form,
            Case::Lower => &spelling.lower,
            Case::Capitalised => &spelling.capitalised,
        }
    }
}

/// A change after the first `kept` letters, so that `bhean` to `bean` and `chat` to `cat` are one and the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Front<'a> {
    pub kept: u32,
    pub strip: &'a str,
    pub add: &'a str,
}

impl Front<'_> {
    /// What stands before the change, and what after it.
    #[inline]
    pub fn parts_of<'w>(&self, word: &'w str) -> Option<(&'w str, &'w str)> {
        let at = if self.kept == 0 { 0 } else { word.char_indices().nth(self.kept as usize)?.0 };
        Some((&word[..at], word[at..].strip_prefix(self.strip)?))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edit<'a> {
    pub case: Case,
    pub front: Front<'a>,
    pub strip: &'a str,
    pub add: &'a str,
}

impl<'a> Edit<'a> {
    /// The one that keeps the longest stretch of the word.
    pub fn between(spelling: &'a Spelling, lemma: &'a str) -> Edit<'a> {
        let shared_in = |case: Case| (case, longest_shared(case.of(spelling), lemma));
        let mut all = Case::ALL.map(shared_in);
        all.sort_by_key(|(case, shared)| {
            // `Ist` is `sein` as `ist` is, although the letter with the case goes.
            let has_its_case =
                case.of(spelling).starts_with(char::is_uppercase) == lemma.starts_with(char::is_uppercase);
            (std::cmp::Reverse(shared.length), !has_its_case)
        });
        let (case, shared) = all[0];
        let (before, rest) = case.of(spelling).split_at(shared.in_word);
        let (lemma_before, lemma_rest) = lemma.split_at(shared.in_lemma);
        let kept = shared_start(before, lemma_before);
        let front =
            Front { kept: before[..kept].chars().count() as u32, strip: &before[kept..], add: &lemma_before[kept..] };
        Edit { case, front, strip: &rest[shared.length..], add: &lemma_rest[shared.length..] }
    }

    /// Adds the lemma to `output`, if the edit fits. Returns whether anything of the word is in it.
    #[inline]
    pub fn apply(&self, word: &str, output: &mut String) -> Option<bool> {
        let keeps_front = self.front.kept == 0 && self.front.strip.is_empty() && self.front.add.is_empty();
        let (before, rest) = if keeps_front { ("", word) } else { self.front.parts_of(word)? };
        let (kept, end) = rest.split_at_checked(rest.len().checked_sub(self.strip.len())?)?;
        // These are a few bytes, for which a call to compare memory costs more than it saves.
        if end.bytes().zip(self.strip.bytes()).any(|(own, wanted)| own != wanted) {
            return None;
        }
        if !keeps_front {
            output.extend([before, self.front.add]);
        }
        output.push_str(kept);
        output.push_str(self.add);
        Some(!kept.is_empty())
    }
}

/// In bytes.
#[derive(Clone, Copy, Default)]
struct Shared {
    in_word: usize,
    in_lemma: usize,
    length: usize,
}

fn shared_start(a: &str, b: &str) -> usize {
    a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
}

/// A stretch that does not begin both must be longer by two letters, or chance would make odd edits.
fn longest_shared(word: &str, lemma: &str) -> Shared {
    const FURTHEST_START: usize = 12;
    let mut best = Shared { length: shared_start(word, lemma), ..Shared::default() };
    let mut to_beat = word[..best.length].chars().count() + 1;
    for (in_word, _) in word.char_indices().take(FURTHEST_START) {
        for (in_lemma, _) in lemma.char_indices().take(FURTHEST_START) {
            let length = shared_start(&word[in_word..], &lemma[in_lemma..]);
            let letters = word[in_word..in_word + length].chars().count();
            if letters > to_beat {
                best = Shared { in_word, in_lemma, length };
                to_beat = letters;
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::learned::spelling::Casing;

    fn spelt(word: &str) -> Spelling {
        let mut spelling = Spelling::default();
        spelling.set(word, Casing::Usual);
        spelling
    }

    #[test]
    fn an_edit_gives_the_lemma_back() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut text =
            || -> String { (0..random.usize(1..8)).map(|_| ['a', 'A', 'b', 'é', 'É'][random.usize(..5)]).collect() };
        for _ in 0..20_000 {
            let (spelling, lemma) = (spelt(&text()), text());
            let edit = Edit::between(&spelling, &lemma);
            let mut output = String::new();
            edit.apply(edit.case.of(&spelling), &mut output);
            assert_eq!(output, lemma, "from {}", spelling.form);
        }
    }

    #[test]
    fn words_that_change_alike_share_an_edit() {
        for (a, b) in
            [(("bhfocail", "focail"), ("bhfuinneog", "fuinneog")), (("Gemacht", "machen"), ("Gesagt", "sagen"))]
        {
            assert_eq!(Edit::between(&spelt(a.0), a.1), Edit::between(&spelt(b.0), b.1));
        }
    }
}
