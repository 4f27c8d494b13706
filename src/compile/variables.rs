//! The variables of `set`.

use crate::diagnostic::{Report, Reported, Span};
use crate::syntax::LEFT_TO_THE_PEERS;
use hashbrown::HashMap;

/// The variables that change a result or what is printed, with their defaults.
const HEEDED: [(&str, &str); 8] = [
    ("assert", "OFF"),
    ("att-epsilon", "@0@"),
    ("flag-is-epsilon", "OFF"),
    ("harmonize-flags", "OFF"),
    ("precision", "5"),
    ("print-weight", "OFF"),
    ("retokenize", "ON"),
    ("xerox-composition", "ON"),
];

/// These change how the peers print words. Only their defaults are followed.
const OF_WORDS: [(&str, &str); 5] = [
    ("obey-flags", "ON"),
    ("print-pairs", "OFF"),
    ("print-space", "OFF"),
    ("quote-special", "OFF"),
    ("show-flags", "OFF"),
];

/// These choose among the peers' algorithms and displays, and change no result.
const ACCEPTED: &str = "char-encoding compose-tristate copyright-owner directory encode-weights hopcroft-min \
    lexc-align lexc-minimize-flags lexc-rename-flags lexc-with-flags lookup-cycle-cutoff maximum-weight med-cutoff \
    med-limit minimal name-nets print-foma-sigma print-sigma print-words-cycle-cutoff quit-on-fail random-seed \
    recode-cp1252 recursive-define sort-arcs use-timer verbose";

/// The values that differ from their defaults.
#[derive(Default)]
pub struct Variables(HashMap<&'static str, String>);

impl Variables {
    pub fn get(&self, name: &str) -> &str {
        match self.0.get(name) {
            Some(value) => value,
            None => HEEDED.iter().find(|(heeded, _)| *heeded == name).map_or("", |(_, default)| default),
        }
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.get(name) == "ON"
    }

    /// How many decimals a weight is printed with, if it is.
    pub fn decimals(&self) -> Option<usize> {
        const MOST_DECIMALS: usize = 50;
        self.is_on("print-weight").then(|| self.get("precision").parse().unwrap_or(0).min(MOST_DECIMALS))
    }

    /// One that asks for words to be printed in a way that is not followed.
    pub fn unfollowed_for_words(&self) -> Option<&'static str> {
        let is_changed = |(name, default): &(&str, &str)| self.0.get(name).is_some_and(|value| value != default);
        OF_WORDS.into_iter().find(is_changed).map(|(name, _)| name)
    }

    pub fn set(&mut self, name: &str, value: String, span: Span) -> Reported<()> {
        if ACCEPTED.split(' ').any(|accepted| accepted == name) {
            return Ok(());
        }
        let Some(&(name, default)) = HEEDED.iter().chain(&OF_WORDS).find(|(heeded, _)| *heeded == name) else {
            let known = HEEDED.iter().chain(&OF_WORDS).map(|(name, _)| *name).chain(ACCEPTED.split(' '));
            let report = Report::error(span, format!("there is no variable `{name}`"));
            return Err(report.help(LEFT_TO_THE_PEERS).suggest(name, known));
        };
        let value = match value.to_uppercase().as_str() {
            _ if !matches!(default, "ON" | "OFF") => value,
            "ON" | "1" | "TRUE" => "ON".to_owned(),
            "OFF" | "0" | "FALSE" => "OFF".to_owned(),
            _ => return Err(Report::error(span, format!("`{name}` is either ON or OFF"))),
        };
        self.0.insert(name, value);
        Ok(())
    }

    pub fn show(&self) -> String {
        HEEDED.iter().map(|(name, _)| format!("{name} = {}\n", self.get(name))).collect()
    }
}
