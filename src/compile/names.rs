//! Tells a slip from a symbol that is meant, which only the whole grammar can show.

use hashbrown::HashSet;
use indexmap::{IndexMap, IndexSet};

use super::definitions::Definitions;
use crate::automaton::SymbolTable;
use crate::diagnostic::{Lint, Report, Reports, Span, closest};

/// A name that is used more often than this is taken to be meant as a symbol.
const MAX_USES_OF_A_SLIP: usize = 2;

#[derive(Default)]
pub struct SymbolUse {
    /// Undefined names of several letters, and where each is used.
    pub bare: IndexMap<String, IndexSet<Span>>,
    /// The places of the operands of compositions, where a single symbol makes no sense.
    pub composed: HashSet<Span>,
    /// Symbols that were declared, quoted or escaped, and so are meant.
    pub meant: HashSet<String>,
    /// The names that files have defined for themselves.
    pub out_of_scope: IndexSet<String>,
    /// Where a sign such as `ε` stands by itself as a letter, and how that language writes the empty string.
    pub signs_for_nothing: Vec<(Span, &'static str)>,
}

/// As books write the empty string.
pub fn is_sign_for_nothing(name: &str) -> bool {
    matches!(name, "ε" | "ϵ" | "λ" | "Λ" | "∅" | "Ø")
}

/// A whole side of a pair that is such a sign, or one that pads a side of Latin letters, as in `cat+N:catε`.
pub fn sign_for_nothing_in(side: &str) -> Option<&str> {
    if is_sign_for_nothing(side) {
        return Some(side);
    }
    let letters = side.trim_end_matches(['ε', '∅']);
    let is_padded = letters.len() < side.len() && letters.is_ascii();
    is_padded.then(|| &side[side.char_indices().next_back().map_or(0, |(at, _)| at)..])
}

impl SymbolUse {
    pub fn warn_of_undefined(&mut self, definitions: &Definitions, reports: &mut Reports) {
        let mut defined = std::mem::take(&mut self.out_of_scope);
        defined.extend(definitions.networks().map(|(name, _)| name.to_owned()));
        for (name, uses) in std::mem::take(&mut self.bare) {
            let is_composed =
                uses.iter().any(|span| self.composed.contains(span)) && name.starts_with(char::is_alphabetic);
            let in_composition = || is_composed.then(|| "composed with it, every other string is lost".to_owned());
            if !self.meant.contains(&name)
                && let Some(help) = likely_slip(&name, uses.len(), &defined).or_else(in_composition)
            {
                let message = format!("`{name}` is not defined here, so it is one multi-character symbol");
                reports.add(Report::warning(Lint::UndefinedName, uses[0], message).help(help));
            }
        }
    }

    /// In a grammar of Greek, they are letters like the others.
    pub fn warn_of_signs_for_nothing(&mut self, symbols: &SymbolTable, reports: &mut Reports) {
        let has_any = |letters: &str| letters.split(' ').any(|letter| symbols.find(letter).is_some());
        let is_greek = has_any("α ι ο τ ν σ");
        let is_nordic = has_any("ø æ å Å");
        for (span, meant) in std::mem::take(&mut self.signs_for_nothing) {
            let sign = reports.sources.text(span);
            let is_letter = match sign {
                "Ø" => is_nordic,
                "∅" => false,
                _ => is_greek,
            };
            if !is_letter {
                let warning = Report::warning(
                    Lint::LetterForNothing,
                    span,
                    format!("`{sign}` is a letter here, not the empty string"),
                );
                reports.add(warning.help(format!("write `{meant}` for the empty string")));
            }
        }
    }
}

/// What may have been meant by `name`; `None` if it is likely to be a symbol.
fn likely_slip(name: &str, uses: usize, defined: &IndexSet<String>) -> Option<String> {
    if defined.contains(name) {
        return Some("its definition comes later or is out of scope".to_owned());
    }
    let is_word = name.chars().count() >= 4 && name.starts_with(char::is_alphabetic);
    if !is_word || uses > MAX_USES_OF_A_SLIP {
        return None;
    }
    // Deliberate symbols are capitals, or have a digit or a mark, as `PAST`, `Sg3` and `^TS` do.
    let looks_like_letters = name.chars().all(char::is_lowercase);
    match closest(name, defined.iter().map(String::as_str)) {
        Some(near) => Some(format!("did you mean `{near}`?")),
        None if uses == 1 && looks_like_letters => {
            Some(format!("write `{{{name}}}` for its letters, or `\"{name}\"` if one symbol is meant"))
        }
        None => None,
    }
}
