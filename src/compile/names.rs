//! Tells a misspelt name from a multi-character symbol, which only the whole grammar can show.

use hashbrown::HashSet;
use indexmap::{IndexMap, IndexSet};

use super::definitions::Definitions;
use crate::diagnostic::{Lint, Report, Reports, Span, closest};

/// A name that is used more often than this is taken to be meant as a symbol.
const MAX_USES_OF_A_SLIP: usize = 2;

#[derive(Default)]
pub struct SymbolUse {
    /// Undefined names of several letters, and where each is used.
    pub bare: IndexMap<String, IndexSet<Span>>,
    /// Symbols that were declared, quoted or escaped, and so are meant.
    pub meant: HashSet<String>,
    /// The names that files have defined for themselves.
    pub out_of_scope: IndexSet<String>,
}

impl SymbolUse {
    pub fn warn_of_undefined(&mut self, definitions: &Definitions, reports: &mut Reports) {
        let mut defined = std::mem::take(&mut self.out_of_scope);
        defined.extend(definitions.networks().map(|(name, _)| name.to_owned()));
        for (name, uses) in std::mem::take(&mut self.bare) {
            if !self.meant.contains(&name)
                && let Some(help) = likely_slip(&name, uses.len(), &defined)
            {
                let message = format!("`{name}` is not defined here, so it is one multi-character symbol");
                reports.add(Report::warning(Lint::UndefinedName, uses[0], message).help(help));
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
    match closest(name, defined.iter().map(String::as_str)) {
        Some(near) => Some(format!("did you mean `{near}`?")),
        None if uses == 1 => {
            Some(format!("write `{{{name}}}` for its letters, or `\"{name}\"` if one symbol is meant"))
        }
        None => None,
    }
}
