//! Gives tokens their readings.

use std::sync::Arc;

use super::learned::LearnedReader;
use super::spelling::{Analyses, Cases, Speller, Status};
use super::store::{MAX_READINGS, ReadingStore, Readings};
use crate::model::learned::tagger::Tagger;
use crate::syntax::context::ContextFile;
use crate::text::tokenize::{Occurrence, Vocabulary};
use crate::{Error, Model};

pub struct Reader<'m> {
    pub store: ReadingStore,
    speller: Speller<'m>,
    /// If there is one, it takes the place of the speller.
    learned: Option<LearnedReader<'m>>,
    /// A buffer.
    analyses: Analyses,
}

impl<'m> Reader<'m> {
    pub fn new(
        model: &'m Model,
        rules: Arc<ContextFile>,
        cases: Cases,
        tagger: Option<(Tagger<'m>, &'m [Model])>,
    ) -> Self {
        Reader {
            learned: tagger.map(|(tagger, lexicons)| LearnedReader::new(tagger, lexicons)),
            speller: Speller::new(model, &rules, MAX_READINGS, cases),
            store: ReadingStore::new(model, rules),
            analyses: Analyses::default(),
        }
    }

    /// Notes the readings of each token, with the lightest as the chosen one. Each word is looked up once.
    pub fn read_all(
        &mut self,
        vocabulary: &mut Vocabulary<Readings>,
        tokens: &mut [Occurrence<Readings>],
    ) -> Result<(), Error> {
        for token in tokens.iter_mut().filter(|token| token.note.status == Status::NotLookedUp) {
            if vocabulary.note(token.word).status == Status::NotLookedUp {
                *vocabulary.note(token.word) = self.read(vocabulary.form(token.word))?;
            }
            token.note = *vocabulary.note(token.word);
        }
        Ok(())
    }

    /// Whether `form` may be one token although it spans word boundaries.
    pub fn may_join(&mut self, form: &str) -> Result<bool, Error> {
        if let Some(learned) = &self.learned {
            return Ok(learned.tagger.cutting.may_join(form));
        }
        let readings = self.read(form)?;
        let may_join = |reading| self.store.categories.may_join(self.store.category(reading));
        Ok(readings.status == Status::Known && readings.all().any(may_join))
    }

    #[inline(never)]
    fn read(&mut self, form: &str) -> Result<Readings, Error> {
        if let Some(learned) = &mut self.learned {
            return learned.read(form, &mut self.store);
        }
        let status = self.speller.find(form, &mut self.analyses)?;
        Ok(self.store.add_word(form, status, &self.analyses))
    }
}
