//! A model with the options of a job, for any number of threads.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::processor::TextProcessor;
use super::segment::{LineEnds, Segmenter, settled_length};
use super::setup::{Options, Setup};
use super::words::{OwnWords, may_give_class};
use crate::{Error, Model};

/// A model with the options of a job on running text. It borrows nothing, and threads may share it. What one of them
/// finds out about a word serves all, within one budget of memory.
///
/// ```
/// let pipeline = lemmaton::Pipeline::new(lemmaton::Model::load("en")?)?;
/// let stem = |text| pipeline.with_processor(|processor| processor.stem(text));
/// let stemmed = std::thread::scope(|scope| scope.spawn(|| stem("Geese flew.")).join().unwrap())?;
/// assert_eq!(stemmed, "goose fly.");
/// # Ok::<(), lemmaton::Error>(())
/// ```
pub struct Pipeline {
    setup: Arc<Setup>,
    line_ends: LineEnds,
    /// The processors that no thread is using.
    idle: Mutex<Vec<TextProcessor<'static>>>,
}

impl Pipeline {
    /// It cuts text as the model's treebank does, or else at Unicode's word boundaries.
    pub fn new(model: Model) -> Result<Pipeline, Error> {
        model.conventions()?;
        Ok(Pipeline {
            setup: Setup::new(model, Options::default(), None),
            line_ends: LineEnds::Likely,
            idle: Mutex::default(),
        })
    }

    /// Cuts text in this way, whatever is printed.
    ///
    /// ```
    /// use lemmaton::{Compiler, Pipeline, Segmenter};
    ///
    /// let model = Compiler::new().source("a.txt", "l'\neau").compile(["a.txt"])?.model;
    /// let pipeline = Pipeline::new(model)?.segmenter(Segmenter::LongestMatch);
    /// assert_eq!(pipeline.processor()?.lemmas("L'EAU")?, ["l'", "eau"]);
    /// # Ok::<(), lemmaton::Error>(())
    /// ```
    #[must_use]
    pub fn segmenter(self, segmenter: Segmenter) -> Pipeline {
        self.with_options(Options { segmenter: Some(segmenter), ..self.options() })
    }

    /// Lets these words win over the model's. [`OwnWords`] has an example.
    #[must_use]
    pub fn words(self, words: OwnWords) -> Pipeline {
        Pipeline { setup: Setup::new(self.model().clone(), self.options(), Some(words)), ..self.clone() }
    }

    /// Lets every line end end a sentence.
    #[must_use]
    pub fn by_line(self) -> Pipeline {
        Pipeline { line_ends: LineEnds::All, ..self.clone() }
    }

    /// What one thread works with. It owns all that it needs.
    pub fn processor(&self) -> Result<TextProcessor<'static>, Error> {
        TextProcessor::new(self.setup.clone(), self.line_ends)
    }

    /// Lends a processor to `work`, and keeps it for the next call from any thread.
    pub fn with_processor<T>(&self, work: impl FnOnce(&mut TextProcessor) -> Result<T, Error>) -> Result<T, Error> {
        let mut processor = self.borrow_processor()?;
        let result = work(&mut processor)?;
        self.return_processor(processor);
        Ok(result)
    }

    pub(crate) fn borrow_processor(&self) -> Result<TextProcessor<'static>, Error> {
        let spare = self.idle().pop();
        spare.map_or_else(|| self.processor(), Ok)
    }

    pub(crate) fn return_processor(&self, processor: TextProcessor<'static>) {
        self.idle().push(processor);
    }

    pub(crate) fn model(&self) -> &Model {
        &self.setup.model
    }

    pub(crate) fn options(&self) -> Options {
        self.setup.options
    }

    pub(crate) fn is_by_line(&self) -> bool {
        self.line_ends == LineEnds::All
    }

    /// False only if no word can have this part of speech.
    pub(crate) fn may_give_class(&self, class: &str) -> bool {
        may_give_class(self.model(), self.setup.own_words.as_ref(), class)
    }

    /// With all settings as they are.
    pub(crate) fn with_model(&self, model: Model) -> Result<Pipeline, Error> {
        model.conventions()?;
        Ok(Pipeline { setup: Setup::new(model, self.options(), self.setup.own_words.clone()), ..self.clone() })
    }

    /// Other options give other readings, and so need a word table of their own.
    pub(crate) fn with_options(&self, options: Options) -> Pipeline {
        let setup = if options == self.options() { self.setup.clone() } else { self.setup.with_options(options) };
        Pipeline { setup, ..self.clone() }
    }

    /// As [`TextProcessor::settled_length`].
    pub(crate) fn settled_length(&self, start: &[u8]) -> usize {
        self.model().conventions().map_or(0, |conventions| settled_length(start, self.line_ends, &conventions.context))
    }

    fn idle(&self) -> MutexGuard<'_, Vec<TextProcessor<'static>>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The clone shares what is remembered of words.
impl Clone for Pipeline {
    fn clone(&self) -> Pipeline {
        Pipeline { setup: self.setup.clone(), line_ends: self.line_ends, idle: Mutex::default() }
    }
}

impl fmt::Debug for Pipeline {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Pipeline").field("model", self.model()).finish_non_exhaustive()
    }
}
