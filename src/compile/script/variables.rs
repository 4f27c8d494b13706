//! The variables of `set`.

use super::Script;
use crate::diagnostic::{Report, Reported, Span};

/// The variables that change a result, with their defaults.
const HEEDED: [(&str, &str); 5] = [
    ("assert", "OFF"),
    ("att-epsilon", "@0@"),
    ("flag-is-epsilon", "OFF"),
    ("harmonize-flags", "OFF"),
    ("retokenize", "ON"),
];

/// These choose among the peers' algorithms and displays, and change no result.
const ACCEPTED: &str = "char-encoding compose-tristate copyright-owner directory encode-weights hopcroft-min \
    lexc-align lexc-minimize-flags lexc-rename-flags lexc-with-flags lookup-cycle-cutoff maximum-weight med-cutoff \
    med-limit minimal name-nets obey-flags precision print-foma-sigma print-pairs print-sigma print-weight \
    print-words-cycle-cutoff quit-on-fail quote-special random-seed recode-cp1252 recursive-define show-flags \
    sort-arcs use-timer verbose print-space xerox-composition";

impl Script {
    pub fn variable(&self, name: &str) -> &str {
        let default = || HEEDED.iter().find(|variable| variable.0 == name).map_or("", |variable| variable.1);
        self.variables.get(name).map_or_else(default, String::as_str)
    }

    pub fn composes_past_flags(&self) -> bool {
        self.variable("flag-is-epsilon") == "ON" || self.variable("harmonize-flags") == "ON"
    }

    pub(super) fn set(&mut self, name: &str, value: String, span: Span) -> Reported<()> {
        let known = || HEEDED.iter().map(|variable| variable.0).chain(ACCEPTED.split(' '));
        let unknown = || Report::error(span, format!("there is no variable `{name}`")).suggest(name, known());
        let name = known().find(|&known| known == name).ok_or_else(unknown)?;
        let value = match value.to_uppercase().as_str() {
            _ if !matches!(self.variable(name), "ON" | "OFF") => value,
            "ON" | "1" => "ON".to_owned(),
            "OFF" | "0" => "OFF".to_owned(),
            _ => return Err(Report::error(span, format!("`{name}` is either ON or OFF"))),
        };
        if HEEDED.iter().any(|variable| variable.0 == name) {
            self.variables.insert(name, value);
        }
        Ok(())
    }

    pub(super) fn show_variables(&self) -> String {
        HEEDED.iter().map(|(name, _)| format!("{name} = {}\n", self.variable(name))).collect()
    }
}
