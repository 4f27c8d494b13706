//! The class `lemmaton.Model`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::OnceLock;

use lemmaton::{Answers, Error, Lookup, StopList, TextProcessor};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyRuntimeWarning, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::batch::{self, Object, Text};
use crate::errors::raised;
use crate::processors::Processors;
use crate::tokens;

/// A compiled transducer, made by `load` or `compile`. Threads may share it, and it pickles.
///
/// Each method that takes a string also takes an iterable of strings, and then gives a list of results, with `None`
/// for `None`. The GIL is released while it works.
#[pyclass(frozen, module = "lemmaton")]
pub struct Model {
    model: lemmaton::Model,
    processors: Processors,
    own_stop_list: OnceLock<Option<StopList>>,
}

#[pymethods]
impl Model {
    /// The analyses of exactly this word, as `(analysis, weight)`, lightest first. `best` keeps only so many.
    #[pyo3(signature = (word, *, best = None))]
    fn analyze<'py>(&self, word: &Object<'py>, best: Option<NonZeroUsize>) -> PyResult<Object<'py>> {
        look_up(self.model.analyzer(), word, best)
    }

    /// The surface forms of an analysis, as `(form, weight)`, lightest first. `best` keeps only so many.
    #[pyo3(signature = (analysis, *, best = None))]
    fn generate<'py>(&self, analysis: &Object<'py>, best: Option<NonZeroUsize>) -> PyResult<Object<'py>> {
        look_up(self.model.generator(), analysis, best)
    }

    /// The lemma of a word, without its context. An unknown word is its own lemma.
    fn lemmatize<'py>(&self, word: &Object<'py>) -> PyResult<Object<'py>> {
        // Most words are their own lemma, and need no new string.
        let changed = |words: &[&str]| {
            self.processors.lend(&self.model, |processor| {
                let lemmas = processor.lemmas_of_words(words)?.into_iter().zip(words);
                Ok(lemmas.map(|(lemma, &word)| (lemma != word).then(|| lemma.into_owned())).collect())
            })
        };
        batch::map(word, changed, |word, lemma: Option<String>| match lemma {
            Some(lemma) => lemma.into_bound_py_any(word.py()),
            None => Ok(word.clone().into_any()),
        })
    }

    /// The lemma of each token of a text, chosen in context.
    fn lemmas<'py>(&self, text: &Object<'py>) -> PyResult<Object<'py>> {
        self.process(
            text,
            |processor, text| Ok(processor.lemmas(text)?.into_iter().map(String::from).collect::<Vec<_>>()),
            plain,
        )
    }

    /// The tokens of a text, as strings.
    fn tokenize<'py>(&self, text: &Object<'py>) -> PyResult<Object<'py>> {
        self.process(
            text,
            |processor, text| processor.tokenize(text),
            |text, tokens| {
                let whole = text.to_str()?;
                Ok(PyList::new(text.py(), tokens.into_iter().map(|token| &whole[token.range]))?.into_any())
            },
        )
    }

    /// The tokens of a text, each a `Token` with its offsets, lemma, part of speech and features.
    fn tag<'py>(&self, text: &Object<'py>) -> PyResult<Object<'py>> {
        self.process(text, |processor, text| processor.analyze(text), tokens::tokens)
    }

    /// The `Reading` that suits each token of one sentence which is already cut.
    fn tag_tokens<'py>(&self, py: Python<'py>, tokens: Vec<String>) -> PyResult<Vec<Object<'py>>> {
        let readings = py.detach(|| self.processors.lend(&self.model, |processor| processor.analyze_tokens(tokens)));
        readings.map_err(raised)?.into_iter().map(|reading| tokens::reading(py, reading)).collect()
    }

    /// The text with each word replaced by its lemma or stem, and all else as it was.
    fn stem<'py>(&self, text: &Object<'py>) -> PyResult<Object<'py>> {
        self.process(text, |processor, text| processor.stem(text), plain)
    }

    /// The text without the given words and phrases, or the model's own, in any letter case.
    ///
    /// `replacement` stands in for each. With `by_lemma`, "be" also takes out "were".
    #[pyo3(signature = (text, words = None, *, replacement = None, by_lemma = false))]
    fn remove_stop_words<'py>(
        &self,
        text: &Object<'py>,
        words: Option<&Object<'py>>,
        replacement: Option<&str>,
        by_lemma: bool,
    ) -> PyResult<Object<'py>> {
        let list = self.stop_list(words)?.by_lemma(by_lemma);
        self.process(text, |processor, text| processor.remove_stop_words(text, &list, replacement), plain)
    }

    /// Writes a `.lmt` file, whole or not at all.
    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.model.save(path)).map_err(raised)
    }

    /// How many states the minimal transducer has.
    #[getter]
    fn states(&self) -> usize {
        self.model.states()
    }

    /// How many arcs the minimal transducer has.
    #[getter]
    fn arcs(&self) -> usize {
        self.model.arcs()
    }

    fn __bytes__(&self) -> &[u8] {
        self.model.as_bytes()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Object<'py>, (&[u8],))> {
        Ok((py.import("lemmaton")?.getattr("from_bytes")?, (self.model.as_bytes(),)))
    }

    fn __repr__(&self) -> String {
        format!("<lemmaton.Model with {} states and {} arcs>", self.states(), self.arcs())
    }

    fn _repr_svg_(&self) -> Option<String> {
        self.model.small_drawing()
    }
}

impl Model {
    pub fn new(model: lemmaton::Model) -> Model {
        Model { model, processors: Processors::default(), own_stop_list: OnceLock::new() }
    }

    fn process<'py, R: Send>(
        &self,
        input: &Object<'py>,
        work: impl Fn(&mut TextProcessor, &str) -> Result<R, Error> + Sync,
        wrap: impl FnMut(&Text<'py>, R) -> PyResult<Object<'py>>,
    ) -> PyResult<Object<'py>> {
        let all = |texts: &[&str]| {
            self.processors.lend(&self.model, |processor| texts.iter().map(|text| work(processor, text)).collect())
        };
        batch::map(input, all, wrap)
    }

    fn stop_list(&self, words: Option<&Object>) -> PyResult<StopList> {
        let Some(words) = words else {
            let own = self.own_stop_list.get_or_init(|| StopList::of_model(&self.model)).clone();
            return own.ok_or_else(|| PyValueError::new_err("this model has no stop list of its own; give `words`"));
        };
        if words.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err("`words` is a collection of strings, not one string"));
        }
        Ok(StopList::new(words.try_iter()?.map(|word| word?.extract()).collect::<PyResult<Vec<String>>>()?))
    }
}

fn plain<'py>(text: &Text<'py>, result: impl IntoPyObject<'py>) -> PyResult<Object<'py>> {
    result.into_bound_py_any(text.py())
}

fn look_up<'py>(mut lookup: Lookup, words: &Object<'py>, best: Option<NonZeroUsize>) -> PyResult<Object<'py>> {
    if let Some(count) = best {
        lookup = lookup.max_answers(count.get());
    }
    let all = |words: &[&str]| words.iter().map(|word| lookup.lookup(word).cloned()).collect();
    batch::map(words, all, |word, answers: Answers| {
        let py = word.py();
        if answers.is_cut() && best.is_none() {
            let message = c"a word has more answers than were returned; `best` sets how many are";
            PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), message, 1)?;
        }
        Ok(PyList::new(py, answers.iter().map(|answer| (answer.output, answer.weight)))?.into_any())
    })
}
