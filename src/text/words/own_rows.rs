//! Puts the user's own readings of a word in the place of the model's.
//!
//! Each takes over what the choosers know of the model's nearest reading, so that the neighbours still get their context.

use super::analysis::split;
use super::edit::Editor;
use super::own_words::{OwnWords, WordList, WordSource};
use super::row::{Row, RowId, Status, StoredReading};
use super::speller::{Analyses, Cases, Speller};
use super::table::WordTable;
use super::tags::TagSymbols;
use super::universal::universal_pos;
use crate::Error;
use crate::support::casing::Casing;
use crate::support::shared_map::Lease;

const MOST_READINGS: usize = 32;

pub enum OwnRows<'m> {
    List(&'m WordList, Casing),
    Model(Box<Speller<'m>>, TagSymbols),
}

struct OwnReading {
    lemma: String,
    /// Empty if the model is to choose.
    pos: String,
    features: String,
}

impl<'m> OwnRows<'m> {
    pub fn new(words: &'m OwnWords, casing: Casing) -> Result<Self, Error> {
        Ok(match &words.0 {
            WordSource::List(list) => OwnRows::List(list, casing),
            WordSource::Model(model) => {
                let speller = Speller::new(model, MOST_READINGS, Cases::AsNeeded)?;
                OwnRows::Model(Box::new(speller), TagSymbols::new(model.symbols()))
            }
        })
    }

    fn readings(&mut self, form: &str) -> Result<Vec<OwnReading>, Error> {
        match self {
            OwnRows::List(list, casing) => {
                let entries = list.entries(form, *casing).into_iter().take(MOST_READINGS);
                Ok(Vec::from_iter(entries.map(|entry| OwnReading {
                    lemma: entry.lemma.clone(),
                    pos: entry.pos.clone(),
                    features: String::new(),
                })))
            }
            OwnRows::Model(speller, symbols) => {
                let mut analyses = Analyses::default();
                if speller.find(form, &mut analyses)?.0 != Status::Known {
                    return Ok(Vec::new());
                }
                let lightest = analyses.iter().map(|analysis| analysis.weight).fold(f32::INFINITY, f32::min);
                let best = analyses.iter().filter(|analysis| analysis.weight <= lightest).take(MOST_READINGS);
                Ok(Vec::from_iter(best.map(|analysis| {
                    let parts = split(analysis.text, form, symbols);
                    let lemma = if parts.lemma.is_empty() { form.to_owned() } else { parts.lemma };
                    OwnReading { lemma, pos: parts.class.to_owned(), features: parts.features.join("|") }
                })))
            }
        }
    }

    /// `of_model` is the row that the word has if it is none of the user's.
    #[inline(never)]
    pub fn row(&mut self, table: &WordTable, lease: &mut Lease, form: &str, of_model: RowId) -> Result<RowId, Error> {
        let own_readings = self.readings(form)?;
        if own_readings.is_empty() {
            return Ok(of_model);
        }
        let old = table.row(of_model);
        let mut editor = Editor::default();
        let mut readings: Vec<StoredReading> = Vec::new();
        for own in &own_readings {
            let lemma = editor.between(form, &own.lemma);
            for (place, keeps_tags) in nearest_readings(table, old, form, own) {
                let near = old.readings[place];
                let tags = if keeps_tags { near.tags } else { table.tags_id(&own.pos, &own.features, lease) };
                if !readings.iter().any(|earlier| earlier.lemma == lemma && earlier.tags == tags) {
                    readings.push(StoredReading { lemma, tags, is_folded: false, ..near });
                }
            }
        }
        readings.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        Ok(table.add_row(Row {
            status: Status::Known,
            may_join: old.may_join,
            readings: readings.into(),
            analyses: Box::default(),
            endings: editor.finish(),
            context: old.context.clone(),
        }))
    }
}

/// The places in `row` of at least one reading, and for each whether its tags hold for `own` too.
fn nearest_readings(table: &WordTable, row: &Row, form: &str, own: &OwnReading) -> Vec<(usize, bool)> {
    let tags = |place: usize| table.tags(row.readings[place].tags);
    let universal = universal_pos(&own.pos, &own.features);
    let has_class = |&place: &usize| own.pos.is_empty() || tags(place).universal_pos == universal;
    let of_class: Vec<usize> = (0..row.readings.len()).filter(has_class).collect();
    let agrees = |&place: &usize| {
        let has_tags = own.pos.is_empty() || (*tags(place).pos == *own.pos && own.features.is_empty());
        has_tags && row.lemma(place, form) == own.lemma
    };
    if of_class.iter().any(agrees) {
        of_class.into_iter().filter(agrees).map(|place| (place, true)).collect()
    } else if own.pos.is_empty() {
        of_class.into_iter().map(|place| (place, true)).collect()
    } else {
        vec![(of_class.first().copied().unwrap_or(0), false)]
    }
}
