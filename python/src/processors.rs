//! A model's text processors. Each thread borrows one, so that what it remembers serves later calls.

use std::sync::{Mutex, MutexGuard, PoisonError};

use lemmaton::{Error, Model, TextProcessor};

self_cell::self_cell!(
    struct OwnedProcessor {
        owner: Model,
        #[not_covariant]
        dependent: TextProcessor,
    }
);

#[derive(Default)]
pub struct Processors {
    idle: Mutex<Vec<OwnedProcessor>>,
}

impl Processors {
    pub fn lend<T>(
        &self,
        model: &Model,
        work: impl FnOnce(&mut TextProcessor) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let spare = self.idle().pop();
        let mut processor = match spare {
            Some(processor) => processor,
            None => OwnedProcessor::try_new(model.clone(), |model| model.text_processor())?,
        };
        let result = processor.with_dependent_mut(|_, processor| work(processor))?;
        self.idle().push(processor);
        Ok(result)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<OwnedProcessor>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
