//! The spellings under which a model may have a token: other letter cases and normal forms, and last a guess.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::followers::Followers;
use super::row::Status;
use crate::lookup::{Folds, Marks, Spelling, Spellings};
use crate::model::Conventions;
use crate::support::casing::Casing;
use crate::support::conversions::Conversions;
use crate::support::spelling_tags::{FORCES_CAPITAL, GUESS, KEEPS_CASE};
use crate::text::forms::{composed, plain};
use crate::{Direction, Error, Model};

/// Of the entries that have some of a word's capitals but not others, and of the places where `SS` may be `ß`.
const MAX_SPELLINGS: usize = 4;
/// A word with more hyphens is not taken apart at them.
const MAX_BREAKS: usize = 9;

/// Which other letter cases of a word count.
#[derive(Clone, Copy, PartialEq)]
pub enum Cases {
    /// The nearest that is known, unless the model's conventions merge them.
    AsNeeded,
    /// All the usual ones.
    Merged,
    /// Any capital may be a small letter, and typography makes another word: so a stream of lexical units is read.
    Every,
}

#[derive(Clone, Copy)]
pub struct Analysis<'a> {
    pub text: &'a str,
    pub weight: f32,
    /// Whether it is that of another letter case.
    pub is_folded: bool,
}

/// The answers to all spellings of one token.
#[derive(Default)]
pub struct Analyses {
    text: String,
    /// Where each ends in `text`, its weight, and whether it is folded.
    answers: Vec<(usize, f32, bool)>,
}

impl Analyses {
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Analysis<'_>> {
        let mut start = 0;
        self.answers.iter().map(move |&(end, weight, is_folded)| {
            let text = &self.text[std::mem::replace(&mut start, end)..end];
            Analysis { text, weight, is_folded }
        })
    }

    pub fn is_empty(&self) -> bool {
        self.answers.is_empty()
    }

    fn push(&mut self, parts: &[&str], weight: f32, is_folded: bool) {
        parts.iter().for_each(|part| self.text.push_str(part));
        self.answers.push((self.text.len(), weight, is_folded));
    }

    /// Puts before each analysis that has lost a prefix of the word one that keeps it, unless that is there already.
    fn add_lost_prefixes(&mut self, form: &str, conventions: &Conventions) {
        let lost = |analysis: &str| {
            conventions
                .word_prefixes
                .lost(conventions.casing, form, analysis)
                .map(|(prefix, root)| [prefix, root].concat())
        };
        // What the dictionary has as an entry of its own weighs nothing.
        if !self.iter().any(|analysis| analysis.weight > 0.0 && lost(analysis.text).is_some()) {
            return;
        }
        let bare = std::mem::take(self);
        for Analysis { text, weight, is_folded } in bare.iter() {
            let is_new = |whole: &String| !bare.iter().any(|other| other.text == whole && other.weight <= weight);
            if let Some(whole) = lost(text).filter(|whole| weight > 0.0 && is_new(whole)) {
                self.push(&[&whole], weight, is_folded);
            }
            self.push(&[text], weight, is_folded);
        }
    }

    /// Adds those of a word as it is written to those of its lower case.
    pub fn add_unfolded(&mut self, own: &Analyses) {
        self.answers.iter_mut().for_each(|(.., is_folded)| *is_folded = true);
        own.iter().for_each(|analysis| self.push(&[analysis.text], analysis.weight, analysis.is_folded));
    }

    /// Adds those answers to a spelling that hold for a word with or without a capital.
    fn add(&mut self, spelling: &Spelling, is_capitalised: bool, conventions: &Conventions) {
        /// Two spellings may give one analysis. Past so many, looking for it would take too long.
        const MOST_COMPARED: usize = 200;
        let earlier = self.answers.len().min(MOST_COMPARED);
        let is_folded = spelling.folds != Folds::NONE;
        for answer in spelling.answers.iter() {
            let mut text = Cow::Borrowed(answer.output);
            if conventions.has_spelling_tags {
                let (keeps_case, forces_capital) = (text.contains(KEEPS_CASE), text.contains(FORCES_CAPITAL));
                if (keeps_case && is_folded) || (forces_capital && !is_capitalised) {
                    continue;
                }
                if keeps_case || forces_capital {
                    text = text.replace(KEEPS_CASE, "").replace(FORCES_CAPITAL, "").into();
                }
            }
            let is_same = |known: Analysis| known.text == text && known.weight == answer.weight;
            if !self.iter().take(earlier).any(is_same) {
                self.push(&[&text], answer.weight, is_folded);
            }
        }
    }
}

pub struct Speller<'m> {
    spellings: Spellings<'m>,
    conventions: &'m Conventions,
    conversions: Option<&'m Conversions>,
    cases: Cases,
    /// Whether `I` may be the capital of either small letter.
    has_dotless_i: bool,
    /// Whether capitals may spell `ß` as `SS`.
    has_sharp_s: bool,
    /// The spelling that is being made.
    spelling: String,
}

impl<'m> Speller<'m> {
    pub fn new(model: &'m Model, most_answers: usize, cases: Cases) -> Result<Self, Error> {
        let table = model.table(Direction::Analyze);
        let conventions = model.conventions()?;
        let marks = Followers::marks().map(|mark| (char::from(mark), Followers::of(mark).0));
        Ok(Speller {
            spellings: Spellings::new(table, most_answers, marks),
            conventions,
            conversions: model.conversions(),
            cases: if conventions.merges_cases && cases == Cases::AsNeeded { Cases::Merged } else { cases },
            has_dotless_i: table.letters.reads('ı'),
            has_sharp_s: table.letters.reads('ß'),
            spelling: String::new(),
        })
    }

    /// Whether an entry could have this word in a spelling that `followers` and `find` do not tell of.
    pub fn has_second_casing(&self, form: &str) -> bool {
        self.has_dotless_i && form.contains('I')
    }

    /// The marks and the space with which some entry may go on after the word, in any letter case.
    pub fn followers(&mut self, form: &str) -> Result<Followers, Error> {
        Ok(Followers(self.spellings.marks_after(form, self.conventions.casing)?))
    }

    /// Fills `found`. It gives the word's `followers` too, since one walk finds both.
    pub fn find(&mut self, form: &str, found: &mut Analyses) -> Result<(Status, Followers), Error> {
        found.text.clear();
        found.answers.clear();
        let usual = composed(form);
        let followers = Followers(self.ask_in_any_case(&usual, found)?);
        if !found.is_empty() {
            return Ok((Status::Known, followers));
        }
        let plain = if self.cases == Cases::Every { Cow::Borrowed(&*usual) } else { plain(&usual) };
        if !form.is_ascii() {
            self.ask_in_other_forms(&usual, &plain, found)?;
        }
        if found.is_empty() && self.cases != Cases::Every {
            self.ask_in_parts(&plain, found)?;
        }
        // A name in lower case is likelier than a word that nobody knows.
        if found.is_empty() && self.conventions.tries_names && form.starts_with(char::is_lowercase) {
            let casing = self.conventions.casing;
            self.ask_exactly(found, |spelling| casing.push_capitalised(&plain, spelling))?;
        }
        if !found.is_empty() {
            return Ok((Status::Known, followers));
        }
        if self.conventions.has_guesser {
            self.ask_exactly(found, |spelling| spelling.extend([GUESS, &plain]))?;
        }
        Ok((if found.is_empty() { Status::Unknown } else { Status::Guessed }, followers))
    }

    fn ask_exactly(&mut self, found: &mut Analyses, spell: impl FnOnce(&mut String)) -> Result<(), Error> {
        self.spelling.clear();
        spell(&mut self.spelling);
        self.spellings.search_exactly(&converted(self.conversions, &self.spelling))?;
        self.spellings.found().iter().for_each(|spelling| found.add(spelling, true, self.conventions));
        Ok(())
    }

    fn ask_in_other_forms(&mut self, usual: &str, plain: &str, found: &mut Analyses) -> Result<(), Error> {
        let mut asked = vec![usual.to_owned()];
        for spelling in
            [plain.nfc().collect::<String>(), plain.nfd().collect(), usual.nfc().collect(), usual.nfd().collect()]
        {
            if found.is_empty() && !asked.contains(&spelling) {
                self.ask_in_any_case(&spelling, found)?;
                asked.push(spelling);
            }
        }
        Ok(())
    }

    fn ask_in_any_case(&mut self, form: &str, found: &mut Analyses) -> Result<Marks, Error> {
        let form = converted(self.conversions, form);
        let casing = self.conventions.casing;
        let followers = self.ask_by(casing, &form, found)?;
        if self.cases != Cases::Every {
            found.add_lost_prefixes(&form, self.conventions);
        }
        if found.is_empty() && self.has_second_casing(&form) {
            self.ask_by(casing.other(), &form, found)?;
        }
        if found.is_empty() && self.has_sharp_s && self.cases != Cases::Every && form.contains("SS") && !is_mixed(&form)
        {
            self.ask_with_sharp_s(&form, found)?;
        }
        Ok(followers)
    }

    /// This is the one policy for letter case.
    fn ask_by(&mut self, casing: Casing, form: &str, found: &mut Analyses) -> Result<Marks, Error> {
        let followers = self.spellings.search(form, casing)?;
        let spellings = self.spellings.found();
        let is_capitalised = form.starts_with(char::is_uppercase);
        let add = |spelling, found: &mut Analyses| found.add(spelling, is_capitalised, self.conventions);
        let mut others = spellings.iter().peekable();
        if let Some(as_written) = others.next_if(|spelling| spelling.folds == Folds::NONE) {
            add(as_written, found);
        }
        if others.peek().is_none() || (!self.conventions.folds_mixed_case && is_mixed(form)) {
            return Ok(followers);
        }
        if self.cases == Cases::Every {
            others.for_each(|spelling| add(spelling, found));
            return Ok(followers);
        }
        // `iOS` is not `Ios`.
        if form.starts_with(char::is_lowercase) {
            return Ok(followers);
        }
        let capitals = Folds::all(form, casing);
        let usual = [Folds::FIRST, capitals.without_first(), capitals];
        for (index, folds) in usual.into_iter().enumerate() {
            if (found.is_empty() || self.cases == Cases::Merged) && !usual[..index].contains(&folds) {
                others.clone().filter(|spelling| spelling.folds == folds).for_each(|spelling| add(spelling, found));
            }
        }
        // Such as `McLuma` for `MCLUMA`.
        if found.is_empty() {
            others.take(MAX_SPELLINGS).for_each(|spelling| add(spelling, found));
        }
        Ok(followers)
    }

    fn ask_with_sharp_s(&mut self, form: &str, found: &mut Analyses) -> Result<(), Error> {
        let places: Vec<usize> = form.match_indices("SS").map(|(at, _)| at).take(MAX_SPELLINGS).collect();
        for chosen in 1..1 << places.len() {
            // Both spellings take two bytes, so the places stay right.
            let mut spelling = form.to_owned();
            for (_, &at) in places.iter().enumerate().filter(|(index, _)| chosen >> index & 1 == 1) {
                spelling.replace_range(at..at + 2, "ß");
            }
            self.ask_by(self.conventions.casing, &spelling, found)?;
        }
        Ok(())
    }

    /// Takes a word apart at a break. If the start is a word too, it goes before the analyses of the rest.
    fn ask_in_parts(&mut self, form: &str, found: &mut Analyses) -> Result<(), Error> {
        let breaks = &self.conventions.breaks;
        let Some((start, joint, rest)) = breaks.iter().find_map(|pattern| broken_at(form, pattern)) else {
            return Ok(());
        };
        let count: usize =
            breaks.iter().map(|pattern| form.matches(pattern.trim_matches(['^', '$'])).count()).max().unwrap_or(0);
        let mut of_part = Analyses::default();
        if count > MAX_BREAKS || (!start.is_empty() && self.find(start, &mut of_part)?.0 != Status::Known) {
            return Ok(());
        }
        if rest.is_empty() {
            std::mem::swap(found, &mut of_part);
        } else if self.find(rest, &mut of_part)?.0 == Status::Known {
            for analysis in of_part.iter() {
                found.push(&[start, joint, analysis.text], analysis.weight, analysis.is_folded);
            }
        }
        Ok(())
    }
}

fn converted<'w>(conversions: Option<&Conversions>, form: &'w str) -> Cow<'w, str> {
    conversions.map_or(Cow::Borrowed(form), |all| all.apply(form))
}

/// Whether it has both a small letter and a capital after its first letter, as `HeLLo` does.
fn is_mixed(form: &str) -> bool {
    form.chars().skip(1).any(char::is_uppercase) && form.contains(|letter: char| letter.is_lowercase() && letter != 'ß')
}

/// What stands before a break, the break, and what stands after it. `^-` is a hyphen at the start, and `-$` at the end.
fn broken_at<'a>(form: &'a str, pattern: &'a str) -> Option<(&'a str, &'a str, &'a str)> {
    let (start, joint, rest) = match (pattern.strip_prefix('^'), pattern.strip_suffix('$')) {
        (Some(joint), _) => ("", joint, form.strip_prefix(joint)?),
        (_, Some(joint)) => (form.strip_suffix(joint)?, joint, ""),
        _ => {
            let (start, rest) =
                form.split_once(pattern).filter(|(start, rest)| !start.is_empty() && !rest.is_empty())?;
            (start, pattern, rest)
        }
    };
    (!joint.is_empty() && joint != form).then_some((start, joint, rest))
}
