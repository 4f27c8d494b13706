//! The variables of `set`.

use crate::diagnostic::{Report, Reported, Span};
use hashbrown::HashMap;

/// The variables that change a result, with their defaults.
const HEEDED: [(&str, &str); 6] = [
    ("assert", "OFF"),
    ("att-epsilon", "@0@"),
    ("flag-is-epsilon", "OFF"),
    ("harmonize-flags", "OFF"),
    ("retokenize", "ON"),
    ("xerox-composition", "ON"),
];

/// These choose among the peers' algorithms and displays, and change no result.
const ACCEPTED: &str = "char-encoding compose-tristate copyright-owner directory encode-weights hopcroft-min \
    lexc-align lexc-minimize-flags lexc-rename-flags lexc-with-flags lookup-cycle-cutoff maximum-weight med-cutoff \
    med-limit minimal name-nets obey-flags precision print-foma-sigma print-pairs print-sigma print-weight \
    print-words-cycle-cutoff quit-on-fail quote-special random-seed recode-cp1252 recursive-define show-flags \
    sort-arcs use-timer verbose print-space";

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

    pub fn composes_past_flags(&self) -> bool {
        self.is_on("flag-is-epsilon") || self.is_on("harmonize-flags")
    }

    pub fn set(&mut self, name: &str, value: String, span: Span) -> Reported<()> {
        if ACCEPTED.split(' ').any(|accepted| accepted == name) {
            return Ok(());
        }
        let Some(&(name, default)) = HEEDED.iter().find(|(heeded, _)| *heeded == name) else {
            let known = HEEDED.iter().map(|(name, _)| *name).chain(ACCEPTED.split(' '));
            return Err(Report::error(span, format!("there is no variable `{name}`")).suggest(name, known));
        };
        let value = match value.to_uppercase().as_str() {
            _ if !matches!(default, "ON" | "OFF") => value,
            "ON" | "1" => "ON".to_owned(),
            "OFF" | "0" => "OFF".to_owned(),
            _ => return Err(Report::error(span, format!("`{name}` is either ON or OFF"))),
        };
        self.0.insert(name, value);
        Ok(())
    }

    pub fn show(&self) -> String {
        HEEDED.iter().map(|(name, _)| format!("{name} = {}\n", self.get(name))).collect()
    }
}
