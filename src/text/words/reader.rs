//! One thread's way to the word table: it asks the model about each word that the table lacks.

use std::sync::Arc;

use super::followers::Followers;
use super::grammar_rows::GrammarRows;
use super::own_rows::OwnRows;
use super::row::{RowId, Status};
use super::speller::{Analyses, Cases, Speller};
use super::table::{WordId, WordTable};
use super::trained_rows::TrainedRows;
use crate::support::shared_map::Lease;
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
        Ok(Reader {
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
        let row = match &mut self.own_rows {
            Some(own) => own.row(&self.table, &mut self.lease, form, row)?,
            None => row,
        };
        self.table.set_row(word, row);
        Ok((row, followers))
    }
}
