//! A model's context file: how its language is cut into tokens, and which reading suits which neighbours.
//! `docs/text.md` describes the lines.

mod pattern;

use hashbrown::{HashMap, HashSet};
pub use pattern::{Facts, Pattern, Shape};

use super::spelling::folded;

/// A reading that a word also has, with another word class.
pub struct Retag {
    pub class: String,
    pub pattern: Pattern,
    pub cost: f32,
}

#[derive(Default)]
pub struct TextRules {
    /// Endings that are tokens of their own, in lower case, longest first.
    pub clitics: Vec<String>,
    /// Words that are two tokens, with the length of the first.
    pub splits: HashMap<String, usize>,
    /// Words that keep the hyphen and the word after them.
    pub prefixes: HashSet<String>,
    /// The entries that may span word boundaries. Without it, all may.
    pub join: Option<Pattern>,
    /// Whether a capitalised word has the readings of its lower-case form even if it has its own.
    pub merges_cases: bool,
    pub retags: Vec<Retag>,
    pub costs: Vec<(Pattern, f32)>,
    pub pair_costs: Vec<(Pattern, Pattern, f32)>,
    /// The forms and lemmas that some pattern names.
    pub named: HashSet<String>,
}

/// A part of the file, and what is wrong with it.
pub type Mistake<'a> = (&'a str, String);

impl TextRules {
    pub fn parse(text: &str) -> Result<TextRules, Mistake<'_>> {
        let mut rules = TextRules::default();
        let mut sets = HashMap::new();
        for line in text.lines() {
            let words: Vec<&str> = line.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
            let mut pattern = |written| Pattern::parse(written, &sets, &mut rules.named);
            match words[..] {
                [] => {}
                ["clitics", ref endings @ ..] => {
                    rules.clitics.extend(endings.iter().map(|ending| ending.to_lowercase()))
                }
                ["prefixes", ref prefixes @ ..] => {
                    rules.prefixes.extend(prefixes.iter().map(|prefix| prefix.to_lowercase()))
                }
                ["split", ref words @ ..] => {
                    for word in words {
                        let at = word.find('|').ok_or((*word, "expected a `|` where the word is split".to_owned()))?;
                        rules.splits.insert(word.replace('|', "").to_lowercase(), at);
                    }
                }
                ["join", entries] => rules.join = Some(pattern(entries)?),
                ["merge-cases"] => rules.merges_cases = true,
                ["set", name, members] => {
                    let members = pattern(members)?;
                    sets.insert(name, members);
                }
                ["also", class, readings, cost] => {
                    rules.retags.push(Retag {
                        class: class.to_owned(),
                        pattern: pattern(readings)?,
                        cost: number(cost)?,
                    });
                }
                [cost, reading] => rules.costs.push((pattern(reading)?, number(cost)?)),
                [cost, left, right] => rules.pair_costs.push((pattern(left)?, pattern(right)?, number(cost)?)),
                _ => {
                    return Err((
                        line,
                        "expected a cost with one or two patterns, or a keyword such as `set`".to_owned(),
                    ));
                }
            }
        }
        rules.clitics.sort_by_key(|ending| std::cmp::Reverse(ending.len()));
        Ok(rules)
    }

    /// The length of a word without its clitic.
    pub(super) fn host_length(&self, form: &str) -> usize {
        if self.clitics.is_empty() && self.splits.is_empty() {
            return form.len();
        }
        let lower = folded(form);
        let is_ending = |clitic: &&str| lower.len() > clitic.len() && lower.ends_with(clitic);
        let ending = match self.splits.get(&*lower) {
            Some(&at) => lower.get(at..),
            None => self.clitics.iter().map(String::as_str).find(is_ending),
        };
        let start = ending.and_then(|ending| form.char_indices().nth_back(ending.chars().count().checked_sub(1)?));
        start.map(|(at, _)| at).filter(|&at| at > 0).unwrap_or(form.len())
    }
}

fn number(text: &str) -> Result<f32, Mistake<'_>> {
    text.parse()
        .ok()
        .filter(|cost: &f32| cost.is_finite())
        .ok_or_else(|| (text, format!("expected a cost or a keyword, found `{text}`")))
}
