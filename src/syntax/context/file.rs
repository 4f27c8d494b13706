//! The lines of a context file.

use hashbrown::{HashMap, HashSet};

use super::pattern::{Mistake, Pattern};

/// A reading that a word also has, with another word class.
pub struct Retag {
    pub class: String,
    /// If there are any, the word as it is written is the lemma, and has these. Otherwise both stay as they were.
    pub features: Option<String>,
    pub pattern: Pattern,
    pub cost: f32,
}

/// What two readings in a row cost.
pub struct PairCost {
    pub left: Pattern,
    pub right: Pattern,
    pub cost: f32,
}

#[derive(Default)]
pub struct ContextFile {
    /// Whether the model has such a file at all. If not, its entries alone say what a token is.
    pub is_given: bool,
    /// The code of the language, in lower case.
    pub language: Option<String>,
    /// Endings that are tokens of their own, in lower case, longest first.
    pub clitics: Vec<String>,
    /// Words that are two tokens, with the length of the first.
    pub splits: HashMap<String, usize>,
    /// Words that keep the hyphen and the word after them.
    pub prefixes: HashSet<String>,
    /// Words that keep a stop if a number follows, such as `fig`.
    pub before_numbers: HashSet<String>,
    /// Words that show that a sentence has begun, even after an abbreviation.
    pub openers: HashSet<String>,
    /// Words after which a sentence goes on, even over a line end.
    pub goes_on: HashSet<String>,
    /// The entries that may span word boundaries. Without it, all may.
    pub join: Option<Pattern>,
    /// Whether a capitalised word has the readings of its lower-case form even if it has its own.
    pub merges_cases: bool,
    /// The lines that begin with `also`.
    pub retags: Vec<Retag>,
    /// What one reading costs.
    pub costs: Vec<(Pattern, f32)>,
    pub pair_costs: Vec<PairCost>,
    /// The forms and lemmas that some pattern names.
    pub named: HashSet<String>,
}

impl ContextFile {
    /// Whether any line looks at a reading.
    pub fn has_patterns(&self) -> bool {
        self.join.is_some() || !self.retags.is_empty() || !self.costs.is_empty() || !self.pair_costs.is_empty()
    }

    pub fn parse(text: &str) -> Result<ContextFile, Mistake<'_>> {
        let mut rules = ContextFile { is_given: !text.is_empty(), ..ContextFile::default() };
        let mut sets = HashMap::new();
        for line in text.lines() {
            let words: Vec<&str> = line.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
            let mut pattern = |written| Pattern::parse(written, &sets, &mut rules.named);
            match words[..] {
                [] => {}
                ["language", code] => rules.language = Some(code.to_lowercase()),
                ["clitics", ref endings @ ..] => rules.clitics.extend(in_lower_case(endings)),
                ["prefixes", ref words @ ..] => rules.prefixes.extend(in_lower_case(words)),
                ["before-numbers", ref words @ ..] => rules.before_numbers.extend(in_lower_case(words)),
                ["openers", ref words @ ..] => rules.openers.extend(words.iter().map(|word| (*word).to_owned())),
                ["goes-on", ref words @ ..] => rules.goes_on.extend(in_lower_case(words)),
                ["split", ref words @ ..] => {
                    for word in words {
                        let at = word
                            .find('|')
                            .ok_or_else(|| Mistake::new(word, "expected a `|` where the word is split"))?;
                        rules.splits.insert(word.replace('|', "").to_lowercase(), at);
                    }
                }
                ["join", entries] => rules.join = Some(pattern(entries)?),
                ["merge-cases"] => rules.merges_cases = true,
                ["set", name, members] => {
                    let members = pattern(members)?;
                    sets.insert(name, members);
                }
                ["also", tags, readings, cost] => {
                    let (class, features) = match tags.split_once('+') {
                        Some((class, features)) => (class, Some(features.replace('+', "|"))),
                        None => (tags, None),
                    };
                    rules.retags.push(Retag {
                        class: class.to_owned(),
                        features,
                        pattern: pattern(readings)?,
                        cost: number(cost)?,
                    });
                }
                [cost, reading] => rules.costs.push((pattern(reading)?, number(cost)?)),
                [cost, left, right] => {
                    rules.pair_costs.push(PairCost {
                        left: pattern(left)?,
                        right: pattern(right)?,
                        cost: number(cost)?,
                    });
                }
                _ => {
                    return Err(Mistake::new(
                        line,
                        "expected a cost with one or two patterns, or a keyword such as `set`",
                    ));
                }
            }
        }
        rules.clitics.sort_by_key(|ending| std::cmp::Reverse(ending.len()));
        Ok(rules)
    }
}

fn number(text: &str) -> Result<f32, Mistake<'_>> {
    text.parse()
        .ok()
        .filter(|cost: &f32| cost.is_finite())
        .ok_or_else(|| Mistake::new(text, format!("expected a cost or a keyword, found `{text}`")))
}

fn in_lower_case(words: &[&str]) -> impl Iterator<Item = String> {
    words.iter().map(|word| word.to_lowercase())
}
