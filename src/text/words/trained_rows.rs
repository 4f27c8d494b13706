//! Makes the row of a word from the readings that a trained model ranks for it.

use std::borrow::Cow;

use super::edit::Editor;
use super::outside::OutsideLexicons;
use super::row::{Row, RowId, Status, StoredReading, TagsId};
use super::table::WordTable;
use crate::model::learned::ranking::Ranker;
use crate::model::learned::tagger::Tagger;
use crate::support::shared_map::Lease;
use crate::text::forms::{composed, plain};
use crate::{Error, Model};

/// A longer word is no word, and is its own lemma.
const LONGEST_WORD: usize = 300;

pub struct TrainedRows<'m> {
    tagger: Tagger<'m>,
    ranker: Ranker<'m>,
    outside: OutsideLexicons<'m>,
    most_readings: usize,
    /// By the model's number of a tag.
    tags: Vec<Option<TagsId>>,
    editor: Editor,
    /// Those of the current word.
    readings: Vec<StoredReading>,
}

impl<'m> TrainedRows<'m> {
    pub fn new(tagger: Tagger<'m>, lexicons: &'m [Model], most_readings: usize) -> Self {
        TrainedRows {
            tagger,
            ranker: tagger.ranker(),
            outside: OutsideLexicons::new(lexicons),
            most_readings,
            tags: vec![None; tagger.inventory.tag_count()],
            editor: Editor::default(),
            readings: Vec::new(),
        }
    }

    pub fn row(&mut self, table: &WordTable, lease: &mut Lease, form: &str) -> Result<RowId, Error> {
        let usual = composed(form);
        let is_word = usual.len() <= LONGEST_WORD && !form.is_empty();
        let spelling = match plain(&usual) {
            _ if !is_word => Cow::Borrowed("www."),
            Cow::Owned(plain) if !plain.is_empty() && !self.tagger.cutting.is_known(&usual) => Cow::Owned(plain),
            _ => Cow::Borrowed(&*usual),
        };
        let ranked = self.ranker.rank(&spelling, &mut self.outside).ok_or(Error::Damaged)?;
        let status = if ranked.is_known && is_word { Status::Known } else { Status::Guessed };
        let own_lemma = if status == Status::Known && spelling == usual { &usual } else { form };
        let context = ranked.context.into();
        self.readings.clear();
        for reading in ranked.take(self.most_readings) {
            let tags = *self.tags.get_mut(reading.tag as usize).ok_or(Error::Damaged)?.get_or_insert_with(|| {
                let (class, features) = self.tagger.inventory.tag_name(reading.tag);
                table.tags_id(class, features, lease)
            });
            self.readings.push(StoredReading {
                lemma: self.editor.between(form, reading.lemma.filter(|_| is_word).unwrap_or(own_lemma)),
                tags,
                weight: f32::from(reading.cost) / self.tagger.weights.unit as f32,
                as_left: reading.tag,
                as_right: reading.tag,
                cost: reading.cost,
                case_component: reading.case_component,
                is_folded: false,
            });
        }
        if self.readings.is_empty() {
            return Err(Error::Damaged);
        }
        let (readings, endings) = (self.readings.as_slice().into(), self.editor.finish());
        Ok(table.add_row(Row { status, may_join: true, readings, analyses: Box::default(), endings, context }))
    }
}
