//! Patterns over one reading of one token, such as `VERB&!Tense=Past|"to"`.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

/// How deep sets may be defined by other sets, and how many tests one pattern may make in all.
const MAX_TESTS: usize = 2000;

/// A part of the file, and what is wrong with it.
pub struct Mistake<'a> {
    pub part: &'a str,
    pub message: String,
}

impl<'a> Mistake<'a> {
    pub fn new(part: &'a str, message: impl Into<String>) -> Self {
        Mistake { part, message: message.into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Capitals {
    Lower,
    Capitalised,
    /// Two or more letters, all capitals.
    Upper,
    /// The start or the end of the sentence.
    Edge,
}

impl Capitals {
    pub fn of(form: &str) -> Capitals {
        match form.chars().next() {
            Some(first) if !first.is_uppercase() => Capitals::Lower,
            _ if form.chars().nth(1).is_some() && !form.chars().any(char::is_lowercase) => Capitals::Upper,
            _ => Capitals::Capitalised,
        }
    }
}

/// What a pattern can ask about a reading.
pub struct Facts<'a> {
    pub class: &'a str,
    /// With `|` between them.
    pub features: &'a str,
    /// These two are in lower case.
    pub form: &'a str,
    pub lemma: &'a str,
    pub capitals: Capitals,
    pub lemma_has_capital: bool,
}

enum Condition {
    Tag(String),
    Form(String),
    Lemma(String),
    Capitals(Capitals),
    LemmaHasCapital,
    Set(Pattern),
}

/// Alternatives, each a list of tests with the outcome that they must have.
#[derive(Clone)]
pub struct Pattern {
    alternatives: Arc<[Vec<(Condition, bool)>]>,
    size: usize,
}

impl Pattern {
    pub fn parse<'a>(
        text: &'a str,
        sets: &HashMap<&str, Pattern>,
        named: &mut HashSet<String>,
    ) -> Result<Pattern, Mistake<'a>> {
        let mut size = 0;
        let mut test = |written: &'a str| {
            let name = written.strip_prefix('!').unwrap_or(written);
            let mut inside = |open, close| {
                let word = name.strip_prefix(open)?.strip_suffix(close)?.to_lowercase();
                named.insert(word.clone());
                Some(word)
            };
            let unknown = || Mistake::new(written, format!("`{name}` is not defined"));
            let test = match name {
                "" => return Err(Mistake::new(text, "a test is missing beside `|`, `&` or `!`")),
                "@Lower" => Condition::Capitals(Capitals::Lower),
                "@Cap" => Condition::Capitals(Capitals::Capitalised),
                "@Upper" => Condition::Capitals(Capitals::Upper),
                "@Name" => Condition::LemmaHasCapital,
                "@Edge" => Condition::Capitals(Capitals::Edge),
                _ if name.starts_with('@') => return Err(unknown()),
                _ if name.starts_with('$') => Condition::Set(sets.get(&name[1..]).ok_or_else(unknown)?.clone()),
                _ => inside('"', '"')
                    .map(Condition::Form)
                    .or_else(|| inside('<', '>').map(Condition::Lemma))
                    .unwrap_or(Condition::Tag(name.to_owned())),
            };
            size += if let Condition::Set(set) = &test { set.size + 1 } else { 1 };
            Ok((test, name.len() == written.len()))
        };
        let alternatives =
            text.split('|').map(|all| all.split('&').map(&mut test).collect()).collect::<Result<_, _>>()?;
        if size > MAX_TESTS {
            return Err(Mistake::new(text, format!("this pattern makes more than the limit of {MAX_TESTS} tests")));
        }
        Ok(Pattern { alternatives, size })
    }

    pub fn matches(&self, facts: &Facts) -> bool {
        // On strings this short, `str::split` costs several times as much.
        let features = || facts.features.as_bytes().split(|&byte| byte == b'|');
        let holds = |test: &Condition| match test {
            Condition::Tag(tag) => tag == facts.class || features().any(|feature| feature == tag.as_bytes()),
            Condition::Form(form) => form == facts.form,
            Condition::Lemma(lemma) => lemma == facts.lemma,
            Condition::Capitals(capitals) => *capitals == facts.capitals,
            Condition::LemmaHasCapital => facts.lemma_has_capital,
            Condition::Set(set) => set.matches(facts),
        };
        self.alternatives.iter().any(|tests| tests.iter().all(|(test, wanted)| holds(test) == *wanted))
    }
}
