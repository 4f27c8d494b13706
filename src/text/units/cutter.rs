//! Finds the lexical units of a text, and their analyses.

use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::analyses::UnitStyle;
use super::recase::in_case_of;
use crate::model::Spacing;
use crate::text::segment::LongestMatch;
use crate::text::words::{Cases, Reader, TagSymbols, Traits, WordTable};
use crate::{Error, Model};

/// An entry of the model within a text, or a word that the model lacks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Unit {
    /// Its bytes in the text.
    pub range: Range<usize>,
    /// Whether it is an entry.
    pub is_known: bool,
    /// Whether the model wants a space beside it.
    pub spacing: Spacing,
}

/// Cuts text into lexical units, one at a time: at each place, the longest entry that ends where a word does. A capital
/// in the text also matches a small letter. [`Segmenter::LongestMatch`](crate::Segmenter) does this for a whole text.
///
/// ```
/// let model = lemmaton::Compiler::new().source("a.txt", "ad\nad hoc\nl'").compile(["a.txt"])?.model;
/// let mut cutter = model.unit_cutter()?;
/// assert_eq!(cutter.next_unit("(Ad hoc)", 0)?.map(|unit| unit.range), Some(1..7));
/// assert_eq!(cutter.analyses("Ad hoc")?, ["Ad hoc"]);
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct UnitCutter<'m> {
    model: &'m Model,
    cutter: LongestMatch<'m>,
    reader: Reader<'m>,
    style: UnitStyle,
}

/// After a panic, it has only forgotten some words.
impl UnwindSafe for UnitCutter<'_> {}
impl RefUnwindSafe for UnitCutter<'_> {}

impl Model {
    /// Cuts text as `lt-proc` does. [`UnitCutter`] has an example.
    pub fn unit_cutter(&self) -> Result<UnitCutter<'_>, Error> {
        let table = WordTable::new(Arc::new(TagSymbols::new(self.symbols())));
        let reader = Reader::new(self, Arc::new(table), Cases::Every)?;
        Ok(UnitCutter { model: self, cutter: LongestMatch::new(self)?, reader, style: UnitStyle::default() })
    }

    /// Whether it has rules for tokens or a guesser, which a [`TextProcessor`](crate::TextProcessor) uses and a
    /// [`UnitCutter`] does not.
    pub fn has_text_rules(&self) -> bool {
        self.is_trained() || self.conventions().is_ok_and(|own| own.context.is_given || own.has_guesser)
    }
}

impl UnitCutter<'_> {
    /// Leaves each lemma in the letter case that the model has, as `lt-proc -w` does.
    #[must_use]
    pub fn in_dictionary_case(mut self) -> Self {
        self.style.dictionary_case = true;
        self
    }

    /// Gives only so many analyses of a unit, and only those of so many different weights, lightest first.
    #[must_use]
    pub fn keeping_best(mut self, most_analyses: usize, most_weights: usize) -> Self {
        self.style = UnitStyle { most_analyses, most_weights, ..self.style };
        self
    }

    /// The first unit that begins at the byte `start` of `text`, or later.
    pub fn next_unit(&mut self, text: &str, mut start: usize) -> Result<Option<Unit>, Error> {
        self.renew_table()?;
        while let Some(first) = text[start..].chars().next() {
            if !matches!(first, ' ' | '\n') {
                let found = self.cutter.start_of(&mut self.reader, &text[start..])?;
                if found.traits.contains(Traits::UNIT) {
                    let (range, spacing) = (start..start + found.length, spacing_of(found.traits));
                    return Ok(Some(Unit { range, is_known: found.is_entry, spacing }));
                }
            }
            start += first.len_utf8();
        }
        Ok(None)
    }

    /// The analyses of a unit, each once, in the letter case of `form`.
    pub fn analyses(&mut self, form: &str) -> Result<Vec<String>, Error> {
        self.renew_table()?;
        let found = self.reader.known_analyses(form)?;
        Ok(self.style.analyses(form, found.iter(), self.model.conventions()?, true))
    }

    /// `analysis` with the capitals of `form`, as a stream has it.
    pub fn in_case_of(&self, form: &str, analysis: &str) -> String {
        let casing = self.model.conventions().map(|own| own.casing).unwrap_or_default();
        if self.style.dictionary_case { analysis.to_owned() } else { in_case_of(form, analysis, casing) }
    }

    fn renew_table(&mut self) -> Result<(), Error> {
        if self.reader.table.is_spent(0) {
            self.reader = Reader::new(self.model, Arc::new(self.reader.table.successor()), Cases::Every)?;
        }
        Ok(())
    }
}

fn spacing_of(traits: Traits) -> Spacing {
    if traits.contains(Traits::SPACE_BEFORE) {
        Spacing::Before
    } else if traits.contains(Traits::SPACE_AFTER) {
        Spacing::After
    } else {
        Spacing::AsWritten
    }
}
