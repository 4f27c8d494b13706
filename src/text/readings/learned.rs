//! The readings of a trained model.

use super::outside::OutsideLexicons;
use super::spelling::Status;
use super::store::{NewReading, ReadingStore, Readings, Scored, TagNames};
use crate::model::learned::ranking::Ranker;
use crate::model::learned::tagger::Tagger;
use crate::text::case::plain;
use crate::{Error, Model};

/// A longer word is no word, and is its own lemma.
const LONGEST_WORD: usize = 300;

pub struct LearnedReader<'m> {
    pub tagger: Tagger<'m>,
    ranker: Ranker<'m>,
    outside: OutsideLexicons<'m>,
    /// By the model's number of a tag.
    tags: Vec<Option<TagNames>>,
}

impl<'m> LearnedReader<'m> {
    pub fn new(tagger: Tagger<'m>, lexicons: &'m [Model]) -> Self {
        LearnedReader {
            tagger,
            ranker: tagger.ranker(),
            outside: OutsideLexicons::new(lexicons),
            tags: vec![None; tagger.inventory.tag_count()],
        }
    }

    pub fn read(&mut self, form: &str, store: &mut ReadingStore) -> Result<Readings, Error> {
        let is_word = form.len() <= LONGEST_WORD && !form.is_empty();
        let plain = plain(form);
        let spelling = match is_word {
            false => "www.",
            true if plain != form && !plain.is_empty() && !self.tagger.cutting.is_known(form) => &plain,
            true => form,
        };
        let ranked = self.ranker.rank(spelling, &mut self.outside).ok_or(Error::Damaged)?;
        let status = if ranked.is_known && is_word { Status::Known } else { Status::Guessed };
        let context = store.contexts.intern(ranked.context);
        for reading in ranked {
            let names = self.tags.get_mut(reading.tag as usize).ok_or(Error::Damaged)?;
            let tags = *names.get_or_insert_with(|| {
                let (class, features) = self.tagger.inventory.tag_name(reading.tag);
                store.tag_names(class, features)
            });
            let scored =
                Scored { tag: reading.tag, context, cost: reading.cost, case_component: reading.case_component };
            let weight = f32::from(reading.cost) / self.tagger.weights.unit as f32;
            store.add_scored(
                form,
                NewReading { lemma: reading.lemma.filter(|_| is_word).unwrap_or(form), tags, weight, scored },
            );
        }
        store.finish_scored(status).ok_or(Error::Damaged)
    }
}
