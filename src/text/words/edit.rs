//! A string as a change to a word, so that `Cats` → `cat` and `Dogs` → `dog` are one and the same.

use std::borrow::Cow;

use wide::{CmpGt, CmpLt, i8x16};

/// A copy of this fixed size is one instruction, where one of the true size is a call.
const BLOCK: usize = 16;

/// What becomes of the start of the word. Only letters of ASCII change their case.
#[derive(Clone, Copy, Default, PartialEq)]
enum Start {
    #[default]
    AsWritten,
    Small,
    Capitalised,
    /// Nothing of the word is kept.
    Dropped,
}

/// For one word and one `Endings`, two edits are equal only if their results are. The default changes nothing.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Edit {
    start: Start,
    /// So many bytes go from the word's end, and the ending takes their place.
    cut: u16,
    /// Its place in the `Endings`.
    ending_at: u32,
    ending_length: u32,
}

impl Start {
    fn of(self, at: usize, byte: u8) -> u8 {
        match self {
            Start::AsWritten => byte,
            Start::Capitalised if at == 0 => byte.to_ascii_uppercase(),
            _ => byte.to_ascii_lowercase(),
        }
    }

    /// How many bytes of `text` the word gives in this way.
    fn shared(self, word: &str, text: &str) -> usize {
        let pairs = word.bytes().zip(text.bytes()).enumerate();
        pairs.take_while(|&(at, (own, wanted))| self.of(at, own) == wanted).count()
    }
}

/// Makes the edits of one word.
#[derive(Default)]
pub struct Editor {
    endings: String,
    /// The first few that have an ending, which later ones share.
    made: Vec<Edit>,
}

impl Editor {
    pub fn between(&mut self, word: &str, text: &str) -> Edit {
        const MOST_COMPARED: usize = 32;
        if word == text {
            return Edit::default();
        }
        let mut start = Start::AsWritten;
        let mut kept = start.shared(word, text);
        let differing = word.as_bytes().get(kept).zip(text.as_bytes().get(kept));
        if differing.is_some_and(|(own, wanted)| own.eq_ignore_ascii_case(wanted)) {
            let other = if text.as_bytes()[0].is_ascii_uppercase() { Start::Capitalised } else { Start::Small };
            (start, kept) = std::cmp::max_by_key((other, other.shared(word, text)), (start, kept), |&(_, kept)| kept);
        }
        while !word.is_char_boundary(kept) {
            kept -= 1;
        }
        let (start, cut, ending) = match u16::try_from(word.len() - kept) {
            Ok(cut) if !text.is_empty() => (start, cut, &text[kept..]),
            _ => (Start::Dropped, 0, text),
        };
        let mut edit = Edit { start, cut, ending_at: 0, ending_length: ending.len() as u32 };
        if let Some(earlier) = self.made.iter().find(|earlier| earlier.ending(&self.endings) == ending) {
            edit.ending_at = earlier.ending_at;
        } else if !ending.is_empty() {
            edit.ending_at = self.endings.len() as u32;
            self.endings.push_str(ending);
            self.made.extend((self.made.len() < MOST_COMPARED).then_some(edit));
        }
        edit
    }

    /// What the edits so far need. The next edit is of another word.
    pub fn finish(&mut self) -> Endings {
        self.made.clear();
        self.endings.extend(['\0'; BLOCK]);
        let endings = Endings(self.endings.as_str().into());
        self.endings.clear();
        endings
    }
}

impl Edit {
    #[inline]
    fn ending(self, endings: &str) -> &str {
        &endings[self.ending_at as usize..][..self.ending_length as usize]
    }
}

/// The endings of some edits, and a block of zeros.
pub struct Endings(Box<str>);

impl Endings {
    pub fn bytes(&self) -> usize {
        self.0.len()
    }

    /// Bytes that two edits share just if they do the same to every word.
    pub fn describe(&self, edit: Edit) -> Vec<u8> {
        [&[edit.start as u8][..], &edit.cut.to_le_bytes(), edit.ending(&self.0).as_bytes()].concat()
    }

    /// `word` must be the one that the edit was made for, or one with the same edit.
    #[inline]
    pub fn apply<'w>(&self, edit: Edit, word: &'w str) -> Cow<'w, str> {
        let kept = if edit.start == Start::Dropped { "" } else { &word[..word.len() - usize::from(edit.cut)] };
        if edit.start == Start::AsWritten && edit.ending_length == 0 {
            return Cow::Borrowed(kept);
        }
        let mut result = String::with_capacity(kept.len() + edit.ending_length as usize);
        result.push_str(kept);
        if edit.start != Start::AsWritten {
            result.make_ascii_lowercase();
        }
        if let (Start::Capitalised, Some(first)) = (edit.start, result.get_mut(..1)) {
            first.make_ascii_uppercase();
        }
        Cow::Owned(result + edit.ending(&self.0))
    }

    #[inline(always)]
    pub fn expect(&self) {
        prefetch_index::prefetch_index(self.0.as_bytes(), 0);
    }

    /// Writes the result of an edit of the word that has the first `length` bytes of `onward`.
    #[inline(always)]
    pub fn write(&self, edit: Edit, onward: &[u8], length: usize, output: &mut Vec<u8>) {
        let kept = length - usize::from(edit.cut);
        let is_usual = (edit.start as u8 <= Start::Small as u8) & (kept.max(edit.ending_length as usize) <= BLOCK);
        let ending = self.0.as_bytes()[edit.ending_at as usize..].first_chunk::<BLOCK>();
        let (true, Some(word), Some(ending)) = (is_usual, onward.first_chunk::<BLOCK>(), ending) else {
            return self.write_slowly(edit, &onward[..length], output);
        };
        let word: i8x16 = bytemuck::cast(*word);
        let capitals = word.cmp_gt(i8x16::splat(b'A' as i8 - 1)) & word.cmp_lt(i8x16::splat(b'Z' as i8 + 1));
        let case_bit = i8x16::splat(if edit.start == Start::Small { 0x20 } else { 0 });
        let end_of_kept = output.len() + kept;
        output.extend_from_slice(&bytemuck::cast::<_, [u8; BLOCK]>(word | (capitals & case_bit)));
        output.truncate(end_of_kept);
        output.extend_from_slice(ending);
        output.truncate(end_of_kept + edit.ending_length as usize);
    }

    #[inline(never)]
    fn write_slowly(&self, edit: Edit, word: &[u8], output: &mut Vec<u8>) {
        if edit.start != Start::Dropped {
            let kept = word[..word.len() - usize::from(edit.cut)].iter().enumerate();
            output.extend(kept.map(|(at, &byte)| edit.start.of(at, byte)));
        }
        output.extend_from_slice(edit.ending(&self.0).as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_gives_the_text_back() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut editor = Editor::default();
        let mut string = || -> String {
            let letters = (0..random.usize(..5)).map(|_| ["a", "A", "b", "B", "é", "È", "abcdefgh"][random.usize(..7)]);
            letters.collect()
        };
        for _ in 0..20_000 {
            let (word, texts, after) = (string(), [string(), string()], string().repeat(3));
            let edits = texts.each_ref().map(|text| editor.between(&word, text));
            let endings = editor.finish();
            assert_eq!(edits[0] == edits[1], texts[0] == texts[1], "{texts:?} from {word}");
            for (edit, text) in edits.into_iter().zip(texts) {
                let mut written = Vec::new();
                endings.write(edit, format!("{word}{after}").as_bytes(), word.len(), &mut written);
                assert_eq!((&*endings.apply(edit, &word), &*written), (&*text, text.as_bytes()), "from {word}");
            }
        }
    }
}
