//! Patterns over one reading of one token, such as `VERB&!Tense=Past|"to"`.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::Mistake;

/// How deep sets may be defined by other sets, and how many tests one pattern may make in all.
const MAX_TESTS: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Lower,
    Capitalised,
    /// Two or more letters, all capitals.
    Upper,
    /// The start or the end of the sentence.
    Edge,
}

impl Shape {
    pub fn of(form: &str) -> Shape {
        match form.chars().next() {
            Some(first) if !first.is_uppercase() => Shape::Lower,
            _ if form.chars().nth(1).is_some() && !form.chars().any(char::is_lowercase) => Shape::Upper,
            _ => Shape::Capitalised,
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
    pub shape: Shape,
}

enum Test {
    Tag(String),
    Form(String),
    Lemma(String),
    Shape(Shape),
    Set(Pattern),
}

/// Alternatives, each a list of tests with the outcome that they must have.
#[derive(Clone)]
pub struct Pattern {
    alternatives: Arc<[Vec<(Test, bool)>]>,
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
            let unknown = || (written, format!("`{name}` is not defined"));
            let test = match name {
                "" => return Err((text, "a test is missing beside `|`, `&` or `!`".to_owned())),
                "@Lower" => Test::Shape(Shape::Lower),
                "@Cap" => Test::Shape(Shape::Capitalised),
                "@Upper" => Test::Shape(Shape::Upper),
                "@Edge" => Test::Shape(Shape::Edge),
                _ if name.starts_with('@') => return Err(unknown()),
                _ if name.starts_with('$') => Test::Set(sets.get(&name[1..]).ok_or_else(unknown)?.clone()),
                _ => inside('"', '"')
                    .map(Test::Form)
                    .or_else(|| inside('<', '>').map(Test::Lemma))
                    .unwrap_or(Test::Tag(name.to_owned())),
            };
            size += if let Test::Set(set) = &test { set.size + 1 } else { 1 };
            Ok((test, name.len() == written.len()))
        };
        let alternatives =
            text.split('|').map(|all| all.split('&').map(&mut test).collect()).collect::<Result<_, _>>()?;
        if size > MAX_TESTS {
            return Err((text, format!("this pattern makes more than the limit of {MAX_TESTS} tests")));
        }
        Ok(Pattern { alternatives, size })
    }

    pub fn matches(&self, facts: &Facts) -> bool {
        let holds = |test: &Test| match test {
            Test::Tag(tag) => tag == facts.class || facts.features.split('|').any(|feature| feature == tag),
            Test::Form(form) => form == facts.form,
            Test::Lemma(lemma) => lemma == facts.lemma,
            Test::Shape(shape) => *shape == facts.shape,
            Test::Set(set) => set.matches(facts),
        };
        self.alternatives.iter().any(|tests| tests.iter().all(|(test, wanted)| holds(test) == *wanted))
    }
}
