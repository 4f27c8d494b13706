//! One thread's way to the word table: it asks the model about each word that the table lacks.

use std::sync::Arc;

use super::followers::Followers;
use super::grammar_rows::GrammarRows;
use super::own_rows::OwnRows;
use super::row::{RowId, Status};
use super::speller::{Analyses, Cases, Speller};
use super::table::{WordId, WordTable};
use super::trained_rows::TrainedRows;
use crate::support::casing::Casing;
use crate::support::shared_map::Lease;
use crate::syntax::context::Capitals;
use crate::{Error, Lookup, Model};

/// Of a token in running text. A stream of lexical units has all that lookup gives.
const MOST_READINGS: usize = 200;

enum Rows<'m> {
    Grammar(Box<GrammarRows<'m>>),
    Trained(Box<TrainedRows<'m>>),
}

pub struct Reader<'m> {
    pub table: Arc<WordTable>,
    pub lease: Lease,
    /// Whether the current text needs readings. If so, a new word gets them in the walk that finds its followers.
    pub wants_readings: bool,
    /// The user's words, which win over the model's.
    pub own_rows: Option<OwnRows<'m>>,
    speller: Speller<'m>,
    rows: Rows<'m>,
    /// `None` if a name cannot hide a word in lower case, since the cases are merged.
    casing_of_names: Option<Casing>,
    /// Those of the current word.
    analyses: Analyses,
}

impl<'m> Reader<'m> {
    pub fn new(model: &'m Model, table: Arc<WordTable>, cases: Cases) -> Result<Self, Error> {
        let most_readings = if cases == Cases::Every { Lookup::MAX_ANSWERS } else { MOST_READINGS };
        let rows = match model.tagger()? {
            Some((tagger, lexicons)) => Rows::Trained(Box::new(TrainedRows::new(tagger, lexicons, most_readings))),
            None => Rows::Grammar(Box::new(GrammarRows::new(model.conventions()?, most_readings))),
        };
        let speller = Speller::new(model, most_readings, cases)?;
        let conventions = model.conventions()?;
        Ok(Reader {
            casing_of_names: (cases == Cases::AsNeeded && !conventions.merges_cases).then_some(conventions.casing),
            table,
            lease: Lease::default(),
            wants_readings: false,
            own_rows: None,
            speller,
            rows,
            analyses: Analyses::default(),
        })
    }

    #[inline]
    pub fn word(&mut self, form: &str) -> WordId {
        self.table.word(form, &mut self.lease)
    }

    /// Here and below, `form` is the text of the word.
    #[inline]
    pub fn row_of(&mut self, word: WordId, form: &str) -> Result<RowId, Error> {
        match self.table.row_of(word) {
            RowId::NONE => Ok(self.look_up(word, form)?.0),
            row => Ok(row),
        }
    }

    /// The marks and the space with which some entry may go on after the word as it is written, in any letter case.
    pub fn followers(&mut self, word: WordId, form: &str) -> Result<Followers, Error> {
        if self.speller.has_second_casing(form) {
            Ok(Followers::ALL)
        } else if self.wants_readings && matches!(self.rows, Rows::Grammar(_)) && self.table.row_of(word) == RowId::NONE
        {
            Ok(self.look_up(word, form)?.1)
        } else {
            self.speller.followers(form)
        }
    }

    /// What the table of the model has for a word: no guess, and nothing that a trained model adds.
    pub fn known_analyses(&mut self, form: &str) -> Result<&Analyses, Error> {
        if self.speller.find(form, &mut self.analyses)?.0 != Status::Known {
            self.analyses = Analyses::default();
        }
        Ok(&self.analyses)
    }

    #[inline(never)]
    fn look_up(&mut self, word: WordId, form: &str) -> Result<(RowId, Followers), Error> {
        let (row, followers) = match &mut self.rows {
            Rows::Trained(rows) => (rows.row(&self.table, &mut self.lease, form)?, Followers::ALL),
            Rows::Grammar(rows) => {
                let (status, followers) = self.speller.find(form, &mut self.analyses)?;
                (rows.row(&self.table, &mut self.lease, form, status, &self.analyses), followers)
            }
        };
        let row = self.with_function_word(form, row)?;
        let row = match &mut self.own_rows {
            Some(own) => own.row(&self.table, &mut self.lease, form, row)?,
            None => row,
        };
        self.table.set_row(word, row);
        Ok((row, followers))
    }

    /// `row`, with the readings of `les` first if `Les` is only known as a name. `analyses` are still those of `form`.
    fn with_function_word(&mut self, form: &str, row: RowId) -> Result<RowId, Error> {
        const FUNCTION_WORDS: [&str; 6] = ["ADP", "AUX", "CCONJ", "DET", "PRON", "SCONJ"];
        let (Rows::Grammar(rows), Some(casing)) = (&mut self.rows, self.casing_of_names) else { return Ok(row) };
        let table = &*self.table;
        let classes = |row| table.row(row).readings.iter().map(|reading| table.tags(reading.tags).universal_pos);
        if Capitals::of(form) != Capitals::Capitalised || classes(row).any(|class| class != "PROPN") {
            return Ok(row);
        }
        let lower = casing.lower(form);
        let mut both = Analyses::default();
        let (status, _) = self.speller.find(&lower, &mut both)?;
        let lower_row = rows.row(table, &mut self.lease, &lower, status, &both);
        if status != Status::Known || !classes(lower_row).any(|class| FUNCTION_WORDS.contains(&class)) {
            return Ok(row);
        }
        both.add_unfolded(&self.analyses);
        Ok(rows.row(table, &mut self.lease, form, status, &both))
    }
}
