//! The spellings under which a model may have a token: other letter cases and normal forms, and last a guess.

use unicode_normalization::UnicodeNormalization;

use crate::lookup::AnyCase;
use crate::syntax::context::ContextFile;
use crate::text::case::{plain, push_with_first, small_and_straight, small_in_turkic};
use crate::{Direction, Error, Lookup, Model};

/// A model with this symbol is asked for it and a word that it does not know, and answers with its guesses.
pub const GUESS: &str = "<guess>";

const MAX_SPELLINGS: usize = 4;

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
        // Two spellings may give one analysis.
        let earlier = self.answers.len();
        for answer in answers.iter() {
            if self.iter().take(earlier).any(|known| known == (answer.output, answer.weight)) {
                continue;
            }
            self.text.push_str(answer.output);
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
    spelling: String,
}

impl<'m> Speller<'m> {
    pub fn new(model: &'m Model, rules: &ContextFile, max_answers: usize, cases: Cases) -> Self {
        let table = model.table(Direction::Analyze);
        Speller {
            any_case: AnyCase::new(table, small_and_straight),
            is_turkic: table.letters.reads('ı'),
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
