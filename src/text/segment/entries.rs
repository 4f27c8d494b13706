//! What a model has to say about tokens: its entries that span word boundaries, such as `e.g.` and `ad hoc`, and the
//! clitics and prefixes of its context file.

use super::clitic_sieve::CliticSieve;
use super::finder::{EntryFinder, Leniency};
use crate::model::binary::{Direction, Letters};
use crate::model::learned::cutting::Cutting;
use crate::support::casing::Casing;
use crate::syntax::context::ContextFile;
use crate::text::forms::{folded, is_apostrophe};
use crate::text::words::{Followers, Reader};
use crate::{Error, Model};

/// No entry is taken to be longer, which bounds the work at each word boundary.
const LONGEST_ENTRY: usize = 200;

pub struct ModelEntries<'m> {
    pub(super) finder: EntryFinder<'m>,
    pub(super) letters: Letters<'m>,
    pub(super) rules: &'m ContextFile,
    pub(super) casing: Casing,
    /// What a trained model has learnt about tokens.
    pub(super) cutting: Option<Cutting<'m>>,
    /// Whether some entry has a space.
    pub(super) has_phrases: bool,
    /// The marks that a long symbol or a conversion has. No walk letter by letter can tell where those go on a word.
    pub(super) within_symbols: Followers,
    clitic_sieve: CliticSieve,
    /// In bytes, of the context file's prefixes.
    longest_prefix: usize,
}

impl<'m> ModelEntries<'m> {
    pub fn new(model: &'m Model, cutting: Option<Cutting<'m>>) -> Result<Self, Error> {
        let letters = model.table(Direction::Analyze).letters;
        let conventions = model.conventions()?;
        let rules = &conventions.context;
        let long_symbols = model.symbols().filter(|symbol| symbol.len() > 1 && letters.reads_multichar(symbol));
        let converted = model.conversions().into_iter().flat_map(|all| all.sources());
        Ok(ModelEntries {
            finder: EntryFinder::new(model, Leniency::CapitalsAndTypography)?,
            letters,
            rules,
            casing: conventions.casing,
            cutting,
            has_phrases: letters.reads(' '),
            within_symbols: long_symbols
                .chain(converted)
                .map(Followers::of_marks_in)
                .fold(Followers::NONE, Followers::with),
            clitic_sieve: CliticSieve::new(rules, conventions.casing),
            longest_prefix: rules.prefixes.iter().map(String::len).max().unwrap_or(0),
        })
    }

    /// Whether this word keeps a hyphen and the word after it.
    pub fn is_prefix(&self, form: &str) -> bool {
        let may_be = form.len() <= self.longest_prefix || (self.longest_prefix > 0 && !form.is_ascii());
        may_be && self.rules.prefixes.contains(&*folded(form, self.casing))
    }

    pub fn is_clitic(&self, form: &str) -> bool {
        self.clitic_sieve.may_have_clitic(form)
            && self.rules.clitics.iter().any(|one| *one == folded(form, self.casing))
    }

    /// The length of a word without its last clitic.
    pub fn host_length(&self, form: &str) -> usize {
        let ContextFile { clitics, splits, .. } = self.rules;
        if !self.clitic_sieve.may_have_clitic(form) {
            return form.len();
        }
        let lower = folded(form, self.casing);
        let is_ending = |clitic: &&str| lower.len() > clitic.len() && lower.ends_with(clitic);
        let clitic = match splits.get(&*lower) {
            Some(&at) => lower.get(at..),
            None => clitics.iter().map(String::as_str).find(is_ending),
        };
        // Folding may change the number of bytes, so characters are counted.
        let start = clitic.and_then(|clitic| form.char_indices().nth_back(clitic.chars().count().checked_sub(1)?));
        let is_right = |&at: &usize| at > 0 && Some(&*folded(&form[at..], self.casing)) == clitic;
        start.map(|(at, _)| at).filter(is_right).unwrap_or(form.len())
    }

    /// The length of the first token of a piece that the model lacks, but whose parts it has: `l'eau`, `_word_`, `?!`.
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
        self.finder.search(form)?;
        Ok(self.finder.found.last().is_some_and(|longest| longest.length == form.len()))
    }

    /// False only if no entry begins with `start`, whatever comes after it.
    pub fn may_begin_with(&mut self, start: &str) -> Result<bool, Error> {
        if start.len() > LONGEST_ENTRY {
            return Ok(false);
        }
        self.finder.search(start)?;
        // A symbol that goes on past its end would hide the path.
        let may_hide = self.within_symbols.meets(Followers::BLANK);
        let begins_symbol = || start[self.finder.reach..].contains(|letter| self.letters.begins_multichar(letter));
        Ok(self.finder.reach == start.len() || may_hide || begins_symbol())
    }

    /// As `longest`, for pieces, of which an entry takes only those that the model may read.
    pub fn longest_in_run(
        &mut self,
        reader: &mut Reader,
        run: &str,
        start: usize,
        ends: &[usize],
    ) -> Result<usize, Error> {
        let may_read = |from: usize| {
            let first = run[from..].chars().next();
            first.is_some_and(|first| {
                self.letters.may_read(first) || self.finder.has_respellings(first.encode_utf8(&mut [0; 4]))
            })
        };
        let count =
            [&start].into_iter().chain(ends).take(LONGEST_ENTRY + 1).take_while(|&&from| may_read(from)).count();
        self.longest(reader, run, start, &ends[..count])
    }

    /// The index in `ends` at which the longest entry from `start` ends, or 0.
    pub fn longest(&mut self, reader: &mut Reader, text: &str, start: usize, ends: &[usize]) -> Result<usize, Error> {
        let ends = &ends[..ends.partition_point(|&end| end <= start + LONGEST_ENTRY)];
        let Some(&last) = ends.last().filter(|_| ends.len() > 1) else { return Ok(0) };
        self.finder.search(&text[start..last])?;
        let at_boundaries =
            self.finder.found.iter().filter_map(|entry| ends.binary_search(&(start + entry.length)).ok());
        for index in at_boundaries.rev().filter(|&index| index > 0) {
            if self.may_join(reader, &text[start..ends[index]])? {
                return Ok(index);
            }
        }
        Ok(0)
    }

    /// Whether an entry may be one token although it spans word boundaries.
    fn may_join(&self, reader: &mut Reader, entry: &str) -> Result<bool, Error> {
        if let Some(cutting) = &self.cutting {
            return Ok(cutting.may_join(entry));
        }
        let word = reader.word(entry);
        let row = reader.row_of(word, entry)?;
        Ok(reader.table.row(row).may_join)
    }
}
