//! Goes through a text a window at a time. Most of its atoms are certain to be tokens, and those go straight through.

use std::ops::Range;
use std::sync::Arc;

use prefetch_index::prefetch_index;

use super::atoms::Atoms;
use super::boundaries::{Boundaries, follower};
use super::entries::{MayJoin, ModelEntries};
use super::lines::{LineEnds, is_break};
use super::occurrence::{Occurrence, SentenceRole, Traits, WordId};
use super::recut::Recutter;
use super::runs::Runs;
use super::segment::LONGEST_NAME;
use super::sentences::mark_stops;
use super::vocabulary::{Vocabulary, Word};
use crate::support::selection::Selection;
use crate::syntax::context::ContextFile;
use crate::text::case::folded;
use crate::{Error, Model};

/// The atoms of about this much text stay in the nearest cache between the passes over them.
const WINDOW_BYTES: usize = 4096;
/// What is known of a word is fetched from memory so long before it is needed.
const ATOMS_AHEAD: usize = 48;
/// In tokens after the first.
const LONGEST_PHRASE: usize = 12;

pub struct Tokenizer<'m, Note> {
    pub line_ends: LineEnds,
    pub vocabulary: Vocabulary<Note>,
    /// Those of the last text.
    pub tokens: Vec<Occurrence<Note>>,
    /// For a trained model.
    pub recutter: Option<Recutter<'m>>,
    rules: Arc<ContextFile>,
    entries: ModelEntries<'m>,
    runs: Runs,
    boundaries: Boundaries,
    /// Those of the current window, and the number of each one's word.
    atoms: Atoms,
    numbers: Vec<u32>,
    selection: Selection,
}

fn next_blank(text: &[u8], from: usize) -> usize {
    from + text[from..].iter().take_while(|&&byte| byte > b' ').count()
}

/// The first place from which an address could begin, since no blank parts it from an `@` or a `/` near it.
fn next_address(text: &[u8], within: Range<usize>) -> usize {
    let Some(found) = memchr::memchr2(b'@', b'/', &text[within.clone()]) else { return usize::MAX };
    let mark = within.start + found;
    mark - text[..mark].iter().rev().take(LONGEST_NAME + 1).take_while(|&&byte| byte > b' ').count()
}

impl<'m, Note: Copy + Default> Tokenizer<'m, Note> {
    pub fn new(model: &'m Model, rules: Arc<ContextFile>, line_ends: LineEnds) -> Self {
        Tokenizer {
            line_ends,
            vocabulary: Vocabulary::default(),
            tokens: Vec::new(),
            entries: ModelEntries::new(model, rules.clone()),
            rules,
            recutter: None,
            runs: Runs::default(),
            boundaries: Boundaries::default(),
            atoms: Atoms::default(),
            numbers: Vec::new(),
            selection: Selection::default(),
        }
    }

    /// What it remembers of earlier texts.
    pub fn bytes(&self) -> usize {
        self.vocabulary.bytes()
            + self.entries.bytes()
            + self.runs.bytes()
            + self.boundaries.bytes()
            + self.recutter.as_ref().map_or(0, Recutter::bytes)
    }

    /// Fills `tokens`.
    pub fn cut(&mut self, text: &str, may_join: &mut MayJoin) -> Result<(), Error> {
        self.cut_plainly(text, may_join)?;
        if let Some(recutter) = &mut self.recutter {
            recutter.recut(text, &mut self.tokens, &mut self.vocabulary, &self.rules);
        }
        mark_stops(text, &mut self.tokens);
        Ok(())
    }

    /// Fills `tokens` as they are before anything learnt is applied. Only line ends end sentences yet.
    pub fn cut_plainly(&mut self, text: &str, may_join: &mut MayJoin) -> Result<(), Error> {
        self.tokens.clear();
        let mut start = 0;
        while start < text.len() {
            let end = next_blank(text.as_bytes(), text.len().min(start + WINDOW_BYTES));
            self.atoms.find(text.as_bytes(), start..end);
            self.vocabulary.number_all(text, &self.atoms, &mut self.numbers);
            self.add_atoms(text, start..end, may_join)?;
            start = end;
        }
        if self.entries.has_phrases {
            self.join_phrases(text, may_join)?;
        }
        if !self.rules.before_numbers.is_empty() {
            self.join_numbered_abbreviations(text);
        }
        Ok(())
    }

    /// Fills `tokens` with one sentence that is already cut.
    pub fn take_sentence(&mut self, text: &str, ranges: impl IntoIterator<Item = Range<usize>>) {
        self.atoms.starts.clear();
        self.atoms.ends.clear();
        for range in ranges {
            self.atoms.starts.push(range.start);
            self.atoms.ends.push(range.end);
        }
        self.vocabulary.number_all(text, &self.atoms, &mut self.numbers);
        let traits = Traits { is_word: true, ..Traits::default() };
        self.tokens.clear();
        for ((&start, &end), &number) in self.atoms.starts.iter().zip(&self.atoms.ends).zip(&self.numbers) {
            self.tokens.push(Occurrence::new(start..end, WordId(number), traits));
        }
        if let Some(last) = self.tokens.last_mut() {
            last.ends_sentence = true;
        }
    }

    fn add_atoms(&mut self, text: &str, window: Range<usize>, may_join: &mut MayJoin) -> Result<(), Error> {
        let mut index = 0;
        let mut address = next_address(text.as_bytes(), window.clone());
        loop {
            index = self.add_certain_atoms(text.as_bytes(), index, address);
            let Some(&number) = self.numbers.get(index) else { return Ok(()) };
            let (start, end) = (self.atoms.starts[index], self.atoms.ends[index]);
            if start < address && self.becomes_certain(WordId(number), &text[start..end], &text[end..])? {
                continue;
            }
            let end = next_blank(text.as_bytes(), end);
            self.add_runs(text, start..end, may_join)?;
            index += self.atoms.starts[index..].iter().take_while(|&&start| start < end).count();
            if address < end {
                address = next_address(text.as_bytes(), end..window.end);
            }
        }
    }

    /// Adds the atoms from `first` on, and returns the index of the first that is in doubt.
    #[inline(never)]
    fn add_certain_atoms(&mut self, text: &[u8], first: usize, address: usize) -> usize {
        let words = &self.vocabulary.words[..];
        let numbers = &self.numbers[first..];
        let atoms = self.atoms.starts[first..].iter().zip(&self.atoms.ends[first..]).zip(numbers);
        for (index, ((&start, &end), &number)) in atoms.enumerate() {
            if let Some(&later) = numbers.get(index + ATOMS_AHEAD) {
                prefetch_index(words, later as usize);
            }
            let Word { certain, traits, note } = words[number as usize];
            if certain.meets(follower(text, end)) && start < address {
                self.tokens.push(Occurrence { note, ..Occurrence::new(start..end, WordId(number), traits) });
            } else if text[start] > b' ' {
                return first + index;
            } else if let Some(last) = self.tokens.last_mut().filter(|last| !last.ends_sentence) {
                last.ends_sentence = is_break(text, start, self.line_ends, &self.rules);
            }
        }
        self.numbers.len()
    }

    /// Whether a closer look shows that an atom is a token before `rest`. Its word remembers that.
    fn becomes_certain(&mut self, word: WordId, form: &str, rest: &str) -> Result<bool, Error> {
        let certain = self.boundaries.examine(&mut self.entries, word, form, rest)?;
        let word = &mut self.vocabulary.words[word.index()];
        if word.certain.is_empty() && !certain.is_empty() {
            word.traits = self.entries.traits(form)?;
        }
        word.certain.add(certain);
        Ok(certain.meets(follower(rest.as_bytes(), 0)))
    }

    /// `stretch` has no blank of ASCII, but may have others.
    fn add_runs(&mut self, text: &str, stretch: Range<usize>, may_join: &mut MayJoin) -> Result<(), Error> {
        for run in text[stretch].split_whitespace() {
            let mut start = run.as_ptr().addr() - text.as_ptr().addr();
            for token in self.runs.tokens(&mut self.entries, &mut self.vocabulary, may_join, run)? {
                let end = start + token.length as usize;
                self.tokens.push(Occurrence::new(start..end, token.word, token.traits));
                start = end;
            }
        }
        Ok(())
    }

    /// Gives `Fig` its stop in `Fig. 2`.
    fn join_numbered_abbreviations(&mut self, text: &str) {
        let mut has_joined = false;
        for index in 1..self.tokens.len().saturating_sub(1) {
            let [word, stop, number] = &self.tokens[index - 1..=index + 1] else { continue };
            if stop.traits.role == SentenceRole::Stop
                && text.as_bytes()[number.start].is_ascii_digit()
                && (word.end, stop.form(text), stop.ends_sentence) == (stop.start, ".", false)
                && self.rules.before_numbers.contains(&*folded(word.form(text)))
            {
                let range = word.start..stop.end;
                self.tokens[index - 1] =
                    Occurrence::new(range.clone(), self.vocabulary.word(&text[range]), word.traits);
                self.tokens[index].start = self.tokens[index].end;
                has_joined = true;
            }
        }
        if has_joined {
            self.tokens.retain(|token| token.start < token.end);
        }
    }

    /// Merges the tokens of each multiword entry, and closes the gaps in place.
    fn join_phrases(&mut self, text: &str, may_join: &mut MayJoin) -> Result<(), Error> {
        let tokens = &mut self.tokens;
        // The tokens before `read` have been moved to the places before `written`.
        let mut read = 0;
        let mut written = 0;
        let mut ends = Vec::new();
        for &first in self.selection.of(tokens.iter().map(|token| token.traits.opens_phrase)) {
            if first < read {
                continue;
            }
            let Occurrence { start, traits, .. } = tokens[first];
            let is_near = |two: &&[Occurrence<Note>]| {
                !two[0].ends_sentence && matches!(&text[two[0].end..two[1].start], "" | " ")
            };
            let count = 1 + tokens[first..].windows(2).take(LONGEST_PHRASE).take_while(is_near).count();
            ends.clear();
            ends.extend(tokens[first..first + count].iter().map(|token| token.end));
            let last = first + self.entries.longest(may_join, text, start, &ends)?;
            if last > first {
                let Occurrence { end, ends_sentence, .. } = tokens[last];
                let word = self.vocabulary.word(&text[start..end]);
                tokens[first] = Occurrence { ends_sentence, ..Occurrence::new(start..end, word, traits) };
                tokens.copy_within(read..=first, written);
                written += first + 1 - read;
                read = last + 1;
            }
        }
        tokens.drain(written..read);
        Ok(())
    }
}

#[cfg(all(test, feature = "compiler"))]
mod tests {
    use super::*;
    use crate::Compiler;
    fn joins_any(_: &str) -> Result<bool, Error> {
        Ok(true)
    }

    /// With every run cut by the definition.
    fn by_runs(tokenizer: &mut Tokenizer<()>, text: &str) {
        tokenizer.tokens.clear();
        let mut start = 0;
        while start < text.len() {
            let end = next_blank(text.as_bytes(), start);
            tokenizer.add_runs(text, start..end, &mut joins_any).unwrap();
            if let (Some(b'\n' | b'\r' | 0), Some(last)) = (text.as_bytes().get(end), tokenizer.tokens.last_mut()) {
                last.ends_sentence |= is_break(text.as_bytes(), end, LineEnds::Likely, &tokenizer.rules);
            }
            start = end + 1;
        }
        tokenizer.join_phrases(text, &mut joins_any).unwrap();
        tokenizer.join_numbered_abbreviations(text);
        mark_stops(text, &mut tokenizer.tokens);
    }

    #[test]
    fn the_short_cut_changes_no_token() {
        let grammar = r#"{a b} | {dr.} | {a(b} | {(a} | {ё-1} | "e,(" b | {ד"ר} ;"#;
        let small = Compiler::new().source("a.regex", grammar).compile(["a.regex"]).unwrap().model;
        let bits = "a b e A Dr dr e.g www mailto: http:// anti cannot n't tis 1 555 2026 ё Ё ד ר 中 \u{301} \u{A0} ’ … \
                    . . , ; : ' \" - - ( ) * ! _ @ # & fig s / % + < \u{7F} \t \n \r \0";
        let bits: Vec<&str> = bits.split(' ').chain([" "; 8]).collect();
        let mut random = fastrand::Rng::with_seed(1);
        for model in [Model::load("en").unwrap(), small] {
            let rules = ContextFile::parse(model.attachment("context").unwrap_or_default()).ok().unwrap();
            let mut tokenizer = Tokenizer::new(&model, Arc::new(rules), LineEnds::Likely);
            for round in 0..20_000 {
                let length = if round % 1000 == 0 { 6000 } else { 12 };
                let text: String = (0..length).map(|_| bits[random.usize(..bits.len())]).collect();
                tokenizer.cut(&text, &mut joins_any).unwrap();
                let by_short_cut = tokenizer.tokens.clone();
                by_runs(&mut tokenizer, &text);
                assert!(by_short_cut == tokenizer.tokens, "{text:?}");
            }
        }
    }
}
