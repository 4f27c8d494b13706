//! Works out the outline of each new word: its traits, and before which characters it is a whole token whatever comes
//! after them. Wherever that is in doubt, `runs` decides, so it only saves time.

use std::ops::Range;

use super::entries::ModelEntries;
use super::pieces::cut_into_pieces;
use crate::Error;
use crate::text::cohort::Cohort;
use crate::text::words::{Followers, Outline, Reader, Traits, WordId, is_word_byte};

/// A longer token is not split by a trained model.
const LONGEST_SPLIT: usize = 200;

impl ModelEntries<'_> {
    /// A token at `range`, whose word is `form`.
    pub fn cohort(&mut self, reader: &mut Reader, range: Range<usize>, form: &str) -> Result<Cohort, Error> {
        let word = reader.word(form);
        let traits = self.outline(reader, word, form)?.traits;
        Ok(Cohort::new(range, word, reader.table.row_of(word), traits))
    }

    #[inline]
    pub fn outline(&mut self, reader: &mut Reader, word: WordId, form: &str) -> Result<Outline, Error> {
        if let Some(known) = reader.table.outline(word) {
            return Ok(known);
        }
        let outline = self.work_out(reader, word, form)?;
        reader.table.set_outline(word, outline);
        Ok(outline)
    }

    fn work_out(&mut self, reader: &mut Reader, word: WordId, form: &str) -> Result<Outline, Error> {
        if matches!(form, "\n" | "\r" | "\0") {
            return Ok(Outline { certain: Followers::ALL, traits: Traits::LINE_END });
        }
        let is_word_atom = form.bytes().all(is_word_byte);
        let going_on = if !(is_word_atom || form.len() == 1 || self.has_phrases) || self.finder.has_respellings(form) {
            Followers::ALL
        } else {
            reader.followers(word, form)?.with(self.within_symbols)
        };

        let mut traits = Traits::of(form, self.rules);
        traits.set(Traits::OPENS_PHRASE, self.has_phrases && going_on.meets(Followers::BLANK));
        let may_split = self.cutting.is_some_and(|cutting| form.len() <= LONGEST_SPLIT && cutting.may_split(form));
        traits.set(Traits::MAY_SPLIT, may_split);

        let certain = if !(is_word_atom || form.len() == 1) || !self.is_whole(form)? {
            Followers::NONE
        } else if is_word_atom {
            self.marks_that_end_word(form).without(going_on).with(Followers::BLANK)
        } else {
            self.what_ends_mark(form, going_on)?.with(Followers::BLANK)
        };
        Ok(Outline { certain, traits })
    }

    /// Whether an atom between two blanks is one token.
    fn is_whole(&mut self, form: &str) -> Result<bool, Error> {
        if self.host_length(form) < form.len() {
            return Ok(false);
        }
        if form.is_ascii() || form.chars().all(is_usual_letter) {
            return Ok(true);
        }
        Ok(!form.contains(char::is_whitespace) && ends_before(form, ' ') && self.first_part(form)? == form.len())
    }

    /// Those before which a word is one piece, unless a word byte comes after them.
    fn marks_that_end_word(&self, form: &str) -> Followers {
        if !form.ends_with(char::is_alphanumeric) {
            return Followers::NONE;
        }
        let but = |mark: u8, may_go_on: bool| if may_go_on { Followers::of(mark) } else { Followers::NONE };
        // A Hebrew word goes on over quotes.
        let may_have_quote = !form.ends_with(is_usual_letter);
        Followers::MARKS
            // Whether this begins a hashtag depends on what comes before it.
            .without(Followers::of(b'#'))
            .without(but(b'.', form == "www"))
            .without(but(b':', form == "mailto"))
            .without(but(b'&', form.ends_with(|last: char| last.is_ascii_uppercase())))
            .without(but(b'-', form.bytes().all(|byte| byte.is_ascii_digit()) || self.is_prefix(form)))
            .without(but(b'"', may_have_quote))
            .without(but(b'\'', may_have_quote))
    }

    /// There are few marks, so all that may follow one is simply tried.
    fn what_ends_mark(&mut self, mark: &str, going_on: Followers) -> Result<Followers, Error> {
        if mark.starts_with(|mark| self.letters.begins_multichar(mark)) {
            return Ok(Followers::NONE);
        }
        let mut certain = Followers::MARKS.without(going_on).without(Followers::of(b'#')).with(Followers::LETTER);
        for next in b'!'..=b'~' {
            let follower = Followers::of(next);
            if !certain.meets(follower) {
                continue;
            }
            let next = char::from(next);
            if !ends_before(mark, next) || (follower == Followers::LETTER && self.may_begin_entry(mark, next)?) {
                certain = certain.without(follower);
            }
        }
        Ok(certain)
    }

    fn may_begin_entry(&mut self, mark: &str, letter: char) -> Result<bool, Error> {
        if !mark.starts_with(|mark| self.letters.may_read(mark)) {
            return Ok(false);
        }
        let both = format!("{mark}{letter}");
        self.finder.search(&both)?;
        let begins_symbol = [letter, letter.to_ascii_lowercase()].iter().any(|&one| self.letters.begins_multichar(one));
        Ok(self.finder.reach == both.len()
            || (begins_symbol && self.finder.reach > 0)
            || self.finder.has_respellings(&both))
    }
}

/// A digit of ASCII, or a Latin, Greek or Cyrillic letter: Unicode cuts no word between two of these.
fn is_usual_letter(letter: char) -> bool {
    letter.is_ascii_alphanumeric()
        || matches!(letter, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ɏ' | 'Α'..='Ρ' | 'Σ'..='ώ' | 'Ѐ'..='ѿ' | 'Ҋ'..='ԯ')
}

/// Whether `form` is one piece before `next`.
fn ends_before(form: &str, next: char) -> bool {
    let mut ends = Vec::new();
    cut_into_pieces(&format!("{form}{next}"), &mut ends);
    ends[0] == form.len()
}
