//! What a model has to say about tokens: its entries that span word boundaries, such as `e.g.` and `ad hoc`, and the
//! clitics and prefixes of its context file.

use std::sync::Arc;

use hashbrown::HashMap;

use super::occurrence::Traits;
use crate::lookup::AnyCase;
use crate::model::binary::{Direction, Letters};
use crate::syntax::context::ContextFile;
use crate::text::case::{folded, is_apostrophe, small, small_and_straight, small_in_turkic};
use crate::{Error, Model};

/// No entry is taken to be longer, which bounds the work at each word boundary.
const LONGEST_ENTRY: usize = 200;

/// Says whether an entry that spans word boundaries may be one token. That depends on its readings.
pub type MayJoin<'a> = dyn FnMut(&str) -> Result<bool, Error> + 'a;

pub struct ModelEntries<'m> {
    words: AnyCase<'m>,
    letters: Letters<'m>,
    rules: Arc<ContextFile>,
    /// Whether some entry has a space.
    pub has_phrases: bool,
    /// What `MayJoin` has answered so far.
    joins: HashMap<String, bool>,
    /// A buffer.
    spelling: String,
}

impl<'m> ModelEntries<'m> {
    pub fn new(model: &'m Model, rules: Arc<ContextFile>) -> Self {
        let table = model.table(Direction::Analyze);
        ModelEntries {
            words: AnyCase::new(table, if is_turkic(model) { small_in_turkic } else { small_and_straight }),
            letters: table.letters,
            rules,
            has_phrases: table.letters.reads(' '),
            joins: HashMap::new(),
            spelling: String::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        const BYTES_AN_ANSWER: usize = 64;
        BYTES_AN_ANSWER * self.joins.len()
    }

    /// Whether this word keeps a hyphen and the word after it.
    pub fn is_prefix(&self, form: &str) -> bool {
        self.rules.prefixes.contains(&*folded(form))
    }

    pub fn is_clitic(&self, form: &str) -> bool {
        !self.rules.clitics.is_empty() && self.rules.clitics.iter().any(|clitic| *clitic == folded(form))
    }

    /// The length of a word without its last clitic.
    pub fn host_length(&self, form: &str) -> usize {
        let ContextFile { clitics, splits, .. } = &*self.rules;
        if clitics.is_empty() && splits.is_empty() {
            return form.len();
        }
        let lower = folded(form);
        // Most words have no clitic, which the first byte of each shows without a call.
        let is_ending = |clitic: &&str| {
            lower.len() > clitic.len() && lower.as_bytes()[lower.len() - clitic.len()..].iter().eq(clitic.as_bytes())
        };
        let clitic = match splits.get(&*lower) {
            Some(&at) => lower.get(at..),
            None => clitics.iter().map(String::as_str).find(is_ending),
        };
        // Folding may change the number of bytes, so characters are counted.
        let start = clitic.and_then(|clitic| form.char_indices().nth_back(clitic.chars().count().checked_sub(1)?));
        let is_right = |&at: &usize| at > 0 && Some(&*folded(&form[at..])) == clitic;
        start.map(|(at, _)| at).filter(is_right).unwrap_or(form.len())
    }

    /// The length of the first token of a segment that the model lacks, but whose parts it has: `l'eau`, `_word_`, `?!`.
    pub fn first_part(&mut self, form: &str) -> Result<usize, Error> {
        // A model with a context file has chosen its own tokens, in which a stop or a run of marks stays whole.
        let parts_at_any_mark = !self.rules.is_given;
        let is_joint = |letter: char| {
            is_apostrophe(letter) || letter == '_' || (parts_at_any_mark && letter.is_ascii_punctuation())
        };
        let Some((at, joint)) = form.char_indices().find(|&(_, letter)| is_joint(letter)) else {
            return Ok(form.len());
        };
        let after = at + joint.len_utf8();
        if form.len() > LONGEST_ENTRY || form == "..." || form.len() == joint.len_utf8() || self.is_entry(form)? {
            return Ok(form.len());
        }
        let bare = form.trim_matches('_');
        Ok(if joint == '_' {
            let is_emphasis = bare.len() < form.len() && !bare.is_empty() && self.is_entry(bare)?;
            let leading = form.len() - form.trim_start_matches('_').len();
            [leading, bare.len()].into_iter().find(|&length| length > 0 && is_emphasis).unwrap_or(form.len())
        } else if (at == 0 || is_apostrophe(joint)) && self.is_entry(&form[..after])? {
            after
        } else if parts_at_any_mark && self.are_entries(form.split(is_joint), &form[at..after])? {
            if at == 0 { after } else { at }
        } else {
            form.len()
        })
    }

    /// A stop parts two words only where it is an entry itself, since in `cats.com` it may not.
    fn are_entries<'a>(&mut self, parts: impl Iterator<Item = &'a str>, joint: &str) -> Result<bool, Error> {
        let mut words = parts.filter(|part| !part.is_empty()).peekable();
        let mut are_all = words.peek().is_some() && (joint.starts_with(is_apostrophe) || self.is_entry(joint)?);
        for word in words {
            are_all = are_all && word.starts_with(char::is_alphabetic) && self.is_entry(word)?;
        }
        Ok(are_all)
    }

    fn is_entry(&mut self, form: &str) -> Result<bool, Error> {
        self.words.search(form)?;
        Ok(self.words.found.last().is_some_and(|longest| longest.length == form.len()))
    }

    pub fn traits(&mut self, form: &str) -> Result<Traits, Error> {
        let opens_phrase = self.has_phrases && self.goes_on(form, ' ')?;
        Ok(Traits { opens_phrase, ..Traits::of(form, &self.rules) })
    }

    /// False only if no entry begins with `form` and `next`, as written or in lower case.
    pub fn may_go_on(&mut self, form: &str, next: char) -> Result<bool, Error> {
        if next == '-' && self.is_prefix(form) {
            return Ok(true);
        }
        if !self.letters.may_read(next) || !form.starts_with(|first| self.letters.may_read(first)) {
            return Ok(false);
        }
        // What follows `next` could change how the text is cut into symbols.
        let begins_symbol =
            |letter: char| self.letters.begins_multichar(letter) || self.letters.begins_multichar(small(letter));
        Ok(form.chars().chain([next]).any(begins_symbol) || self.goes_on(form, next)?)
    }

    fn goes_on(&mut self, form: &str, next: char) -> Result<bool, Error> {
        self.spelling.clear();
        self.spelling.push_str(form);
        self.spelling.push(next);
        self.words.begins_a_word(&self.spelling)
    }

    /// As `longest`, for segments, of which an entry takes only those that the model may read.
    pub fn longest_in_run(
        &mut self,
        may_join: &mut MayJoin,
        run: &str,
        start: usize,
        ends: &[usize],
    ) -> Result<usize, Error> {
        let starts = [&start].into_iter().chain(ends).take(LONGEST_ENTRY + 1);
        let count = starts.take_while(|&&from| run[from..].starts_with(|first| self.letters.may_read(first))).count();
        self.longest(may_join, run, start, &ends[..count])
    }

    /// The index in `ends` at which the longest entry from `start` ends, or 0.
    pub fn longest(
        &mut self,
        may_join: &mut MayJoin,
        text: &str,
        start: usize,
        ends: &[usize],
    ) -> Result<usize, Error> {
        let ends = &ends[..ends.partition_point(|&end| end <= start + LONGEST_ENTRY)];
        let Some(&last) = ends.last().filter(|_| ends.len() > 1) else { return Ok(0) };
        self.words.search(&text[start..last])?;
        let at_boundaries =
            self.words.found.iter().filter_map(|entry| ends.binary_search(&(start + entry.length)).ok());
        for index in at_boundaries.rev().filter(|&index| index > 0) {
            let entry = &text[start..ends[index]];
            if !self.joins.contains_key(entry) {
                self.joins.insert(entry.to_owned(), may_join(entry)?);
            }
            if self.joins[entry] {
                return Ok(index);
            }
        }
        Ok(0)
    }
}

/// A model that has a dotless `ı` only in foreign names has those of other languages too.
fn is_turkic(model: &Model) -> bool {
    let letters = model.table(Direction::Analyze).letters;
    letters.reads('ı') && !letters.reads('é')
}
