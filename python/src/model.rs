//! The class `lemmaton.Model`.

use std::ffi::CString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};

use lemmaton::corpus::{Job, Markup};
use lemmaton::{Answers, Error, Format, Lookup, Pipeline, StopList, Suggester, TextProcessor, Words};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyRuntimeWarning, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};

use crate::batch::{self, Object, Text};
use crate::corpus::{self, Run, analysis};
use crate::errors::raised;
use crate::own_words::own_words;
use crate::{results, tokens};

/// A compiled transducer, made by `load` or `compile`. Threads may share it, and it pickles.
///
/// Each method that takes a string also takes an iterable of strings, and then gives a list of results, with `None`
/// for `None`. The GIL is released while it works.
#[pyclass(frozen, module = "lemmaton")]
pub struct Model {
    pub model: lemmaton::Model,
    pipeline: OnceLock<Pipeline>,
    own_stop_list: OnceLock<Option<StopList>>,
    suggester: OnceLock<Suggester>,
    /// What `with_words` was given, for pickling.
    own_words: Option<Py<PyAny>>,
    /// What `terms` was last asked for.
    last_request: Mutex<String>,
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
            self.pipeline()?.with_processor(|processor| {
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
                let words = tokens.iter().map(|token| token.word.as_deref().unwrap_or(&whole[token.range.clone()]));
                Ok(PyList::new(text.py(), words)?.into_any())
            },
        )
    }

    /// The tokens of a text, each a `Token` with its offsets, lemma, part of speech and features.
    fn tag<'py>(&self, text: &Object<'py>) -> PyResult<Object<'py>> {
        self.process(text, |processor, text| processor.analyze(text), tokens::tokens)
    }

    /// The `Reading` that suits each token of one sentence which is already cut.
    fn tag_tokens<'py>(&self, py: Python<'py>, tokens: Vec<String>) -> PyResult<Vec<Object<'py>>> {
        let readings = py.detach(|| self.pipeline()?.with_processor(|processor| processor.analyze_tokens(tokens)));
        readings.map_err(raised)?.into_iter().map(|reading| tokens::reading(py, reading)).collect()
    }

    /// The text with each word replaced by its lemma or stem, and all else as it was.
    ///
    /// With `markup`, which is "html", "xml" or "markdown", only the running text changes.
    #[pyo3(signature = (text, *, markup = None))]
    fn stem<'py>(&self, text: &Object<'py>, markup: Option<&str>) -> PyResult<Object<'py>> {
        match corpus::markup(markup)? {
            Some(markup) => self.print(text, &Job::stem(), markup),
            None => self.process(text, |processor, text| processor.stem(text), plain),
        }
    }

    /// A model for which these words always win in text, in the place of any given before.
    ///
    /// They are a file of forms and lemmas, another model, or a mapping from a form to a lemma or to `(lemma, pos)`.
    fn with_words(&self, words: &Object) -> PyResult<Model> {
        let pipeline = self.pipeline().map_err(raised)?.clone().words(own_words(words)?);
        Ok(Model {
            pipeline: pipeline.into(),
            own_words: Some(words.clone().unbind()),
            ..Model::new(self.model.clone())
        })
    }

    /// Whether it comes from `with_words`. Its bytes and its saved file lack those words.
    #[getter]
    fn has_own_words(&self) -> bool {
        self.own_words.is_some()
    }

    /// Its own stop words or those of its language, sorted.
    #[getter]
    fn stop_words(&self) -> Vec<&str> {
        self.own_stop_list().into_iter().flat_map(StopList::phrases).collect()
    }

    /// The text without the given words and phrases, or the model's own, in any letter case.
    ///
    /// `replacement` stands in for each. With `by_lemma`, "be" also takes out "were". `also_stop` adds to the words.
    #[pyo3(signature = (text, words = None, *, replacement = None, by_lemma = false, also_stop = None, markup = None))]
    fn remove_stop_words<'py>(
        &self,
        text: &Object<'py>,
        words: Option<&Object<'py>>,
        replacement: Option<&str>,
        by_lemma: bool,
        also_stop: Option<&Object<'py>>,
        markup: Option<&str>,
    ) -> PyResult<Object<'py>> {
        let list = self.needed_stop_list(words, also_stop)?.by_lemma(by_lemma);
        if let Some(markup) = corpus::markup(markup)? {
            return self.print(text, &Job::stop_words(list, replacement), markup);
        }
        self.process(text, |processor, text| processor.remove_stop_words(text, &list, replacement), plain)
    }

    /// The lemmas of a text in lower case, without punctuation and stop words: the given ones, or the model's own.
    ///
    /// `pos` keeps only those parts of speech, and `also_stop` adds stop words. A `RuntimeWarning` says if the model
    /// lacks such a part of speech, or a stop list.
    #[pyo3(signature = (text, *, pos = None, stop_words = None, also_stop = None, markup = None))]
    fn terms<'py>(
        &self,
        text: &Object<'py>,
        pos: Option<Vec<String>>,
        stop_words: Option<&Object<'py>>,
        also_stop: Option<&Object<'py>>,
        markup: Option<&str>,
    ) -> PyResult<Object<'py>> {
        let list = self.stop_list(stop_words, also_stop)?;
        let classes: Vec<&str> = pos.iter().flatten().map(String::as_str).collect();
        let markup = corpus::markup(markup)?;
        self.warn_of_shortcomings(text.py(), list.as_ref(), &classes)?;
        let terms = |processor: &mut TextProcessor, source: &str| {
            let running_text = markup.map(|markup| markup.text_of(source)).transpose()?;
            processor.terms(running_text.as_deref().unwrap_or(source), list.as_ref(), &classes)
        };
        self.process(text, terms, plain)
    }

    /// The keys of a search index for a text, as `lemmaton terms --search` gives them. Each depends on the spelling of its
    /// word alone, so a query and a document always agree.
    #[pyo3(signature = (text, *, stop_words = None))]
    fn search_keys<'py>(&self, text: &Object<'py>, stop_words: Option<&Object<'py>>) -> PyResult<Object<'py>> {
        let list = self.stop_list(stop_words, None)?;
        let keys = |processor: &mut TextProcessor, text: &str| {
            Ok(Vec::from_iter(processor.search_keys(text, list.as_ref())?.into_iter().map(|(_, key)| key)))
        };
        self.process(text, keys, plain)
    }

    /// What `lemmaton analyze --format FORMAT` prints for a text: "conllu", "tsv", "table", "jsonl", "cg" or "apertium".
    ///
    /// With `tokens`, the text is CoNLL-U, or has a token on each line.
    #[pyo3(signature = (text, format = "conllu", *, all = false, tokens = false))]
    fn format<'py>(&self, text: &Object<'py>, format: &str, all: bool, tokens: bool) -> PyResult<Object<'py>> {
        let job = analysis(format, all, tokens)?;
        batch::map(text, |texts| texts.iter().map(|text| job.run_on(self.pipeline()?, text)).collect(), plain)
    }

    /// Runs a text command on files and folders, on all cores, and writes `output`. Gives the remarks on the input.
    ///
    /// `job` is "analyze", "tokenize", "stem", "stopwords" or "terms". The options are those of the command: `format`,
    /// `all`, `tokens`, `pos`, `search`, `stop_words`, `replacement`, `by_lemma`, `field`, `column`, `id`, `encoding`,
    /// `lines`, `also_stop`, `words`, `markup`, `into`, `model_from`, `segmenter`, `keep_going` and `threads`.
    #[pyo3(signature = (job, inputs, output, **options))]
    fn run(
        &self,
        job: &str,
        inputs: &Object,
        output: PathBuf,
        options: Option<&Bound<PyDict>>,
    ) -> PyResult<Vec<String>> {
        Run::new(self, job, inputs, options)?.write(inputs.py(), output)
    }

    /// Writes a `.lmt` file, whole or not at all.
    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.model.save(path)).map_err(raised)
    }

    /// Writes the model for another tool, and gives the names of what that format has no place for.
    ///
    /// `to` is "lmt", "foma", "hfstol" or "att", or else the extension decides. With `generate`, an optimised-lookup
    /// file goes from analyses to forms.
    #[pyo3(signature = (path, *, to = None, generate = false))]
    fn convert(&self, py: Python, path: PathBuf, to: Option<&str>, generate: bool) -> PyResult<Vec<String>> {
        let format = match to.or_else(|| path.extension()?.to_str()).and_then(Format::named) {
            None => return Err(PyValueError::new_err("give `to` as 'lmt', 'foma', 'hfstol', 'lttoolbox' or 'att'")),
            Some(format) if !generate => format,
            Some(format) => format.generating().ok_or_else(|| {
                PyValueError::new_err("`generate` is for 'hfstol' and 'lttoolbox'; the others serve both directions")
            })?,
        };
        let converted = py.detach(|| self.model.convert(format)).map_err(raised)?;
        converted.save(path).map_err(raised)?;
        Ok(converted.left_out)
    }

    /// Up to `limit` of its `Pair`s, or of one lemma's: shortest first, or at random if there is a `seed`.
    #[pyo3(signature = (limit = 100, *, lemma = None, seed = None))]
    fn words<'py>(
        &self,
        py: Python<'py>,
        limit: usize,
        lemma: Option<&str>,
        seed: Option<u64>,
    ) -> PyResult<Vec<Object<'py>>> {
        let pairs = py.detach(|| match seed {
            Some(seed) => self.words_of(lemma)?.random(limit, seed),
            None => self.words_of(lemma)?.shortest(limit),
        });
        pairs.map_err(raised)?.into_iter().map(|pair| results::pair(py, pair)).collect()
    }

    /// How many paths it has, or one lemma has; `None` if there is no end to them.
    #[pyo3(signature = (*, lemma = None))]
    fn count_words(&self, py: Python, lemma: Option<&str>) -> PyResult<Option<u128>> {
        py.detach(|| self.words_of(lemma)?.count()).map_err(raised)
    }

    /// A `Paradigm` for each lemma and part of speech that this word is the lemma or a form of.
    ///
    /// `all` shows derivations, clitics, compounds and errors too. `tags` is a TOML file that renames, orders and hides tags.
    #[pyo3(signature = (word, *, all = false, tags = None))]
    fn paradigm<'py>(
        &self,
        py: Python<'py>,
        word: &str,
        all: bool,
        tags: Option<PathBuf>,
    ) -> PyResult<Vec<Object<'py>>> {
        crate::paradigm::of_word(py, lemmaton::paradigm::Inflector::new(&self.model).all(all), word, tags)
    }

    /// Up to `limit` known words that may have been meant, as `Suggestion`s, likeliest first.
    ///
    /// `distance` is the most edits, besides those of case and accents: by default 2, or 3 if that finds nothing.
    #[pyo3(signature = (word, limit = 5, *, distance = None))]
    fn suggest<'py>(
        &self,
        py: Python<'py>,
        word: &str,
        limit: usize,
        distance: Option<usize>,
    ) -> PyResult<Vec<Object<'py>>> {
        let found = py
            .detach(|| match distance {
                Some(distance) => self.suggester()?.suggest(word, distance, limit),
                None => self.suggester()?.corrections(word, limit),
            })
            .map_err(raised)?;
        found.into_iter().map(|near| results::suggestion(py, near)).collect()
    }

    /// A `Comparison` with another model, with up to `limit` pairs of each that the other lacks.
    #[pyo3(signature = (other, limit = 10))]
    fn diff<'py>(&self, py: Python<'py>, other: &Model, limit: usize) -> PyResult<Object<'py>> {
        results::comparison(py, py.detach(|| self.model.diff(&other.model, limit)).map_err(raised)?)
    }

    /// A `Score` on files in CoNLL-U, as `lemmaton score` prints it.
    #[pyo3(signature = (*files))]
    fn score<'py>(&self, py: Python<'py>, files: Vec<PathBuf>) -> PyResult<Object<'py>> {
        results::score(py, py.detach(|| self.model.score(files)).map_err(raised)?)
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

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        match &self.own_words {
            Some(words) => {
                let arguments = (Model::new(self.model.clone()), words.bind(py));
                (py.get_type::<Model>().getattr("with_words")?, arguments).into_bound_py_any(py)
            }
            None => (py.import("lemmaton")?.getattr("from_bytes")?, (self.model.as_bytes(),)).into_bound_py_any(py),
        }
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
        Model {
            model,
            pipeline: OnceLock::new(),
            own_stop_list: OnceLock::new(),
            suggester: OnceLock::new(),
            own_words: None,
            last_request: Mutex::default(),
        }
    }

    fn process<'py, R: Send>(
        &self,
        input: &Object<'py>,
        work: impl Fn(&mut TextProcessor, &str) -> Result<R, Error> + Sync,
        wrap: impl FnMut(&Text<'py>, R) -> PyResult<Object<'py>>,
    ) -> PyResult<Object<'py>> {
        let all = |texts: &[&str]| {
            self.pipeline()?.with_processor(|processor| texts.iter().map(|text| work(processor, text)).collect())
        };
        batch::map(input, all, wrap)
    }

    fn words_of(&self, lemma: Option<&str>) -> Result<Words, Error> {
        let all = self.model.words()?;
        if let Some(lemma) = lemma { all.of_lemma(lemma) } else { Ok(all) }
    }

    fn suggester(&self) -> Result<&Suggester, Error> {
        if let Some(known) = self.suggester.get() {
            return Ok(known);
        }
        let made = self.model.suggester()?;
        Ok(self.suggester.get_or_init(|| made))
    }

    pub fn pipeline(&self) -> Result<&Pipeline, Error> {
        if let Some(known) = self.pipeline.get() {
            return Ok(known);
        }
        let made = Pipeline::new(self.model.clone())?;
        Ok(self.pipeline.get_or_init(|| made))
    }

    pub fn own_stop_list(&self) -> Option<&StopList> {
        self.own_stop_list.get_or_init(|| StopList::of_model(&self.model)).as_ref()
    }

    /// The given words or else the model's own, with the further ones.
    pub fn stop_list(&self, words: Option<&Object>, more: Option<&Object>) -> PyResult<Option<StopList>> {
        let first = words.map(listed).transpose()?.or_else(|| self.own_stop_list().cloned());
        Ok(match (first, more.map(listed).transpose()?) {
            (Some(first), Some(more)) => Some(first.also(&more)),
            (first, more) => first.or(more),
        })
    }

    pub fn needed_stop_list(&self, words: Option<&Object>, more: Option<&Object>) -> PyResult<StopList> {
        let lacking = || PyValueError::new_err("this model has no stop list of its own; give `words`");
        self.stop_list(words, more)?.ok_or_else(lacking)
    }

    /// What `job` prints for each text.
    fn print<'py>(&self, text: &Object<'py>, job: &Job, markup: Markup) -> PyResult<Object<'py>> {
        let all = |texts: &[&str]| texts.iter().map(|text| job.run_on_markup(self.pipeline()?, markup, text)).collect();
        batch::map(text, all, plain)
    }

    /// Only when the request differs from the last, since finding out takes longer than a short text does.
    fn warn_of_shortcomings(&self, py: Python, list: Option<&StopList>, classes: &[&str]) -> PyResult<()> {
        let request = format!("{} {classes:?}", list.is_some());
        if self.last_request.lock().is_ok_and(|mut last| std::mem::replace(&mut *last, request.clone()) == request) {
            return Ok(());
        }
        for message in Job::terms(list.cloned(), classes).shortcomings(self.pipeline().map_err(raised)?) {
            PyErr::warn(py, &py.get_type::<PyRuntimeWarning>(), &CString::new(message)?, 1)?;
        }
        Ok(())
    }
}

fn listed(words: &Object) -> PyResult<StopList> {
    if words.is_instance_of::<PyString>() {
        return Err(PyTypeError::new_err("`words` is a collection of strings, not one string"));
    }
    Ok(StopList::new(words.try_iter()?.map(|word| word?.extract()).collect::<PyResult<Vec<String>>>()?))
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
