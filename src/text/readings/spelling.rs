//! The spellings under which a model may have a token: other letter cases and normal forms, and last a guess.

use unicode_normalization::UnicodeNormalization;

use crate::lookup::AnyCase;
use crate::support::spelling_tags::{FORCES_CAPITAL, KEEPS_CASE};
use crate::syntax::context::ContextFile;
use crate::text::case::{plain, push_with_first, small_and_straight, small_in_turkic};
use crate::{Direction, Error, Lookup, Model};
use std::borrow::Cow;

use crate::support::spelling_tags::GUESS;

const MAX_SPELLINGS: usize = 4;
/// A word with more hyphens is not taken apart at them.
const MAX_BREAKS: usize = 9;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Status {
    #[default]
    NotLookedUp,
    Known,
    Guessed,
    Unknown,
}

/// When a word is tried in other letter cases.
#[derive(Clone, Copy, PartialEq)]
pub enum Cases {
    /// If it is unknown as it stands, or if the model's context file asks for it.
    AsNeeded,
    Always,
}

/// The answers to all spellings of one token.
#[derive(Default)]
pub struct Analyses {
    text: String,
    /// Where each ends in `text`, and its weight.
    answers: Vec<(usize, f32)>,
    /// The spelling tags that rule out an answer to the spelling that is being asked for. `None` if the model has none.
    ruled_out: Option<Vec<&'static str>>,
}

impl Analyses {
    pub fn iter(&self) -> impl Iterator<Item = (&str, f32)> {
        let mut start = 0;
        self.answers.iter().map(move |&(end, weight)| (&self.text[std::mem::replace(&mut start, end)..end], weight))
    }

    fn is_empty(&self) -> bool {
        self.answers.is_empty()
    }

    fn ask(&mut self, lookup: &mut Lookup, spelling: &str) -> Result<(), Error> {
        let answers = match lookup.lookup(spelling) {
            Err(Error::WordTooLong { .. }) => return Ok(()),
            answers => answers?,
        };
        // Two spellings may give one analysis.
        let earlier = self.answers.len();
        for answer in answers.iter() {
            let mut output = Cow::Borrowed(answer.output);
            if let Some(ruled_out) = &self.ruled_out {
                if ruled_out.iter().any(|tag| output.contains(tag)) {
                    continue;
                }
                for tag in [KEEPS_CASE, FORCES_CAPITAL].into_iter().filter(|tag| answer.output.contains(tag)) {
                    output = output.replace(tag, "").into();
                }
            }
            if self.iter().take(earlier).any(|known| known == (&output, answer.weight)) {
                continue;
            }
            self.text.push_str(&output);
            self.answers.push((self.text.len(), answer.weight));
        }
        Ok(())
    }
}

pub struct Speller<'m> {
    lookup: Lookup<'m>,
    any_case: AnyCase<'m>,
    /// Whether the model has a dotless `ı`.
    is_turkic: bool,
    /// Whether a word that is known as it stands is tried in other letter cases too.
    merges_cases: bool,
    /// Whether a word in lower case is tried with a capital.
    tries_names: bool,
    has_guesser: bool,
    /// Whether capitals may spell `ß` as `SS`.
    has_sharp_s: bool,
    has_spelling_tags: bool,
    /// For a model from Hunspell, where a word may be taken apart. In such a model, `HeLLo` is not `hello`.
    breaks: Option<Vec<&'m str>>,
    spelling: String,
}

impl<'m> Speller<'m> {
    pub fn new(model: &'m Model, rules: &ContextFile, max_answers: usize, cases: Cases) -> Self {
        let table = model.table(Direction::Analyze);
        let breaks = model.attachment("hunspell").map(|_| model.hunspell_lines("break").collect::<Vec<_>>());
        Speller {
            has_sharp_s: table.letters.reads('ß'),
            has_spelling_tags: breaks.is_some()
                && model.symbols().any(|symbol| [KEEPS_CASE, FORCES_CAPITAL].contains(&symbol)),
            any_case: AnyCase::new(table, small_and_straight),
            is_turkic: table.letters.reads('ı'),
            lookup: model.analyzer().max_answers(max_answers),
            merges_cases: rules.merges_cases || cases == Cases::Always || breaks.is_some(),
            breaks,
            tries_names: rules.merges_cases,
            has_guesser: model.symbols().any(|symbol| symbol == GUESS),
            spelling: String::new(),
        }
    }

    pub fn find(&mut self, form: &str, found: &mut Analyses) -> Result<Status, Error> {
        found.text.clear();
        found.answers.clear();
        self.ask_in_any_case(form, found)?;
        let plain = plain(form);
        if found.is_empty() && !form.is_ascii() {
            for spelling in [plain.nfc().collect::<String>(), plain.nfd().collect(), form.nfc().collect()] {
                if found.is_empty() && spelling != form {
                    self.ask_in_any_case(&spelling, found)?;
                }
            }
        }
        if found.is_empty() && self.breaks.is_some() {
            self.ask_in_parts(&plain, found)?;
        }
        // A name in lower case is likelier than a word that nobody knows.
        if found.is_empty() && self.tries_names && form.starts_with(char::is_lowercase) {
            self.ask(found, |spelling| push_with_first(&plain, char::to_uppercase, spelling))?;
        }
        if !found.is_empty() {
            return Ok(Status::Known);
        }
        if self.has_guesser {
            self.ask(found, |spelling| spelling.extend([GUESS, &plain]))?;
        }
        Ok(if found.is_empty() { Status::Unknown } else { Status::Guessed })
    }

    fn ask(&mut self, found: &mut Analyses, spell: impl FnOnce(&mut String)) -> Result<(), Error> {
        self.spelling.clear();
        spell(&mut self.spelling);
        found.ask(&mut self.lookup, &self.spelling)
    }

    fn ask_in_any_case(&mut self, form: &str, found: &mut Analyses) -> Result<(), Error> {
        let is_capitalised = form.starts_with(char::is_uppercase);
        found.ruled_out = self.has_spelling_tags.then(|| Vec::from_iter((!is_capitalised).then_some(FORCES_CAPITAL)));
        found.ask(&mut self.lookup, form)?;
        let has_later_capital = form.chars().skip(1).any(char::is_uppercase);
        let is_mixed = has_later_capital && form.contains(|letter: char| letter.is_lowercase() && letter != 'ß');
        if !(is_capitalised || has_later_capital) || (is_mixed && self.breaks.is_some()) {
            return Ok(());
        }
        if let Some(tags) = &mut found.ruled_out {
            tags.push(KEEPS_CASE);
        }
        let mut ask_too = |spell: &dyn Fn(&mut String)| match found.is_empty() || self.merges_cases {
            true => self.ask(found, spell),
            false => Ok(()),
        };
        ask_too(&|spelling| push_with_first(form, char::to_lowercase, spelling))?;
        // `iOS` is not `Ios`.
        if has_later_capital && !form.starts_with(char::is_lowercase) {
            let lower = form.to_lowercase();
            ask_too(&|spelling| push_with_first(&lower, char::to_uppercase, spelling))?;
            ask_too(&|spelling| spelling.push_str(&lower))?;
        }
        if self.is_turkic && form.contains('I') && (found.is_empty() || self.merges_cases) {
            self.any_case.fold = small_in_turkic;
            self.ask_with_any_capitals(form, found)?;
            self.any_case.fold = small_and_straight;
        }
        if found.is_empty() && (has_later_capital || form.starts_with('İ')) && !form.starts_with(char::is_lowercase) {
            self.ask_with_any_capitals(form, found)?;
        }
        if self.has_sharp_s && found.is_empty() && !is_mixed {
            self.ask_with_sharp_s(form, found)?;
        }
        Ok(())
    }

    fn ask_with_sharp_s(&mut self, form: &str, found: &mut Analyses) -> Result<(), Error> {
        let places: Vec<usize> = form.match_indices("SS").map(|(at, _)| at).take(MAX_SPELLINGS).collect();
        for chosen in 1..1 << places.len() {
            // Both spellings take two bytes, so the places stay right.
            let mut spelling = form.to_owned();
            for (_, &at) in places.iter().enumerate().filter(|(index, _)| chosen >> index & 1 == 1) {
                spelling.replace_range(at..at + 2, "ß");
            }
            self.ask_with_any_capitals(&spelling, found)?;
        }
        Ok(())
    }

    /// Takes a word apart at a break. If the start is a word too, it goes before the analyses of the rest.
    fn ask_in_parts(&mut self, form: &str, found: &mut Analyses) -> Result<(), Error> {
        let breaks = self.breaks.as_deref().unwrap_or_default();
        let Some((start, joint, rest)) = breaks.iter().find_map(|pattern| broken_at(form, pattern)) else {
            return Ok(());
        };
        let count: usize =
            breaks.iter().map(|pattern| form.matches(pattern.trim_matches(['^', '$'])).count()).max().unwrap_or(0);
        let mut of_part = Analyses::default();
        if count > MAX_BREAKS || (!start.is_empty() && self.find(start, &mut of_part)? != Status::Known) {
            return Ok(());
        }
        if rest.is_empty() {
            std::mem::swap(found, &mut of_part);
        } else if self.find(rest, &mut of_part)? == Status::Known {
            for (analysis, weight) in of_part.iter() {
                found.text.extend([start, joint, analysis]);
                found.answers.push((found.text.len(), weight));
            }
        }
        Ok(())
    }

    /// Finds the entries that have some of the word's capitals, such as `McLuma` for `MCLUMA`.
    fn ask_with_any_capitals(&mut self, form: &str, found: &mut Analyses) -> Result<(), Error> {
        self.any_case.search(form)?;
        let whole = self.any_case.found.iter().filter(|entry| entry.length == form.len() && entry.is_folded());
        for entry in whole.take(MAX_SPELLINGS) {
            let spelling: String = entry.spelling(form, self.any_case.fold).collect();
            found.ask(&mut self.lookup, &spelling)?;
        }
        Ok(())
    }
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
