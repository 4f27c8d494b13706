//! The spellings under which a model may have a token: other letter cases and normal forms, and last a guess.

use unicode_normalization::UnicodeNormalization;

use crate::syntax::context::ContextFile;
use crate::text::case::{plain, push_with_first};
use crate::{Error, Lookup, Model};

/// A model with this symbol is asked for it and a word that it does not know, and answers with its guesses.
const GUESS: &str = "<guess>";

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
        for answer in answers.iter() {
            self.text.push_str(answer.output);
            self.answers.push((self.text.len(), answer.weight));
        }
        Ok(())
    }
}

pub struct Speller<'m> {
    lookup: Lookup<'m>,
    /// Whether a word that is known as it stands is tried in other letter cases too.
    merges_cases: bool,
    /// Whether a word in lower case is tried with a capital.
    tries_names: bool,
    has_guesser: bool,
    spelling: String,
}

impl<'m> Speller<'m> {
    pub fn new(model: &'m Model, rules: &ContextFile, max_answers: usize, cases: Cases) -> Self {
        Speller {
            lookup: model.analyzer().max_answers(max_answers),
            merges_cases: rules.merges_cases || cases == Cases::Always,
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
        found.ask(&mut self.lookup, form)?;
        let mut ask_too = |spell: &dyn Fn(&mut String)| match found.is_empty() || self.merges_cases {
            true => self.ask(found, spell),
            false => Ok(()),
        };
        let has_later_capital = form.chars().skip(1).any(char::is_uppercase);
        if has_later_capital || form.starts_with(char::is_uppercase) {
            ask_too(&|spelling| push_with_first(form, char::to_lowercase, spelling))?;
        }
        if has_later_capital {
            let lower = form.to_lowercase();
            ask_too(&|spelling| push_with_first(&lower, char::to_uppercase, spelling))?;
            ask_too(&|spelling| spelling.push_str(&lower))?;
        }
        // Turkic languages pair their dotted and dotless letters in another way.
        if form.starts_with('İ') || (form.starts_with('I') && !form.is_ascii()) {
            ask_too(&|spelling| spelling.push_str(&form.replace('İ', "i").replace('I', "ı").to_lowercase()))?;
        }
        Ok(())
    }
}
