//! Turns the analyses of a stream into forms.

use super::recase::in_capitals;
use crate::lookup::{Folds, Prefixes};
use crate::support::casing::Casing;
use crate::{Direction, Error, Lookup, Model};

/// Generates as `lt-proc -g` does: a capital in the lemma also matches a small letter, and the forms get it back.
///
/// ```
/// let model = lemmaton::Compiler::new().source("a.gram", r#"W -> "cat" <pl>:s ;"#).compile(["a.gram"])?.model;
/// assert_eq!(model.unit_generator().forms("Cat<pl>")?, ["Cats"]);
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct UnitGenerator<'m> {
    entries: Prefixes<'m>,
    generator: Lookup<'m>,
}

impl Model {
    /// Generates from lexical units, such as `^cat<n><pl>$`. [`UnitGenerator`] has an example.
    pub fn unit_generator(&self) -> UnitGenerator<'_> {
        UnitGenerator { entries: Prefixes::new(self.table(Direction::Generate)), generator: self.generator() }
    }
}

impl UnitGenerator<'_> {
    /// The forms of an analysis, each once.
    pub fn forms(&mut self, analysis: &str) -> Result<Vec<String>, Error> {
        let mut capitals = analysis.chars().map(char::is_uppercase);
        let has_capital = capitals.next().unwrap_or(false);
        let is_all_capitals = has_capital && capitals.next().unwrap_or(false);
        let mut forms = Vec::new();
        self.entries.search(analysis, Some(Casing::Usual))?;
        for entry in self.entries.found.iter().filter(|entry| entry.length() == analysis.len()) {
            for answer in self.generator.lookup(&String::from_iter(entry.folds.apply(analysis, Casing::Usual)))?.iter()
            {
                let is_recased = has_capital && entry.folds != Folds::NONE;
                let form = if is_recased {
                    in_capitals(answer.output, is_all_capitals, Casing::Usual)
                } else {
                    answer.output.to_owned()
                };
                if !forms.contains(&form) {
                    forms.push(form);
                }
            }
        }
        Ok(forms)
    }
}
