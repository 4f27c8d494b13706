//! Turns the arguments of `Model.run` and `Model.format` into a job.

use std::path::PathBuf;

use lemmaton::corpus::{Corpus, Job, Markup, Remark, TokenFormat};
use lemmaton::{Pipeline, Segmenter};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::batch::Object;
use crate::errors::raised;
use crate::interrupt::interruptible;
use crate::model::Model;
use crate::own_words::own_words;

pub struct Run {
    corpus: Corpus,
    pipeline: Pipeline,
    job: Job,
}

/// The keyword arguments that have not been used yet.
struct Options<'py>(Bound<'py, PyDict>);

impl<'py> Options<'py> {
    fn take_object(&self, name: &str) -> PyResult<Option<Object<'py>>> {
        let value = self.0.call_method1("pop", (name, self.0.py().None()))?;
        Ok((!value.is_none()).then_some(value))
    }

    fn take<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        self.take_object(name)?.map(|value| value.extract().map_err(Into::into)).transpose()
    }

    fn is_set(&self, name: &str) -> PyResult<bool> {
        Ok(self.take(name)?.unwrap_or(false))
    }
}

pub fn analysis(format: &str, shows_all: bool, is_tokenized: bool) -> PyResult<Job> {
    let unknown = || PyValueError::new_err("`format` is 'conllu', 'tsv', 'table', 'jsonl', 'cg' or 'apertium'");
    let mut job = Job::analyze(TokenFormat::named(format).ok_or_else(unknown)?);
    if shows_all {
        job = job.with_all_readings();
    }
    Ok(if is_tokenized { job.on_ready_tokens() } else { job })
}

pub fn markup(name: Option<&str>) -> PyResult<Option<Markup>> {
    let unknown = || PyValueError::new_err("`markup` is 'html', 'xml' or 'markdown'");
    name.map(|name| Markup::named(name).ok_or_else(unknown)).transpose()
}

fn job(model: &Model, name: &str, options: &Options) -> PyResult<Job> {
    Ok(match name {
        "tokenize" => Job::tokenize(),
        "stem" => Job::stem(),
        "analyze" => {
            let format: Option<String> = options.take("format")?;
            analysis(format.as_deref().unwrap_or("tsv"), options.is_set("all")?, options.is_set("tokens")?)?
        }
        "stopwords" => {
            let list = model.needed_stop_list(
                options.take_object("stop_words")?.as_ref(),
                options.take_object("also_stop")?.as_ref(),
            )?;
            Job::stop_words(
                list.by_lemma(options.is_set("by_lemma")?),
                options.take::<String>("replacement")?.as_deref(),
            )
        }
        "terms" => {
            let list = model
                .stop_list(options.take_object("stop_words")?.as_ref(), options.take_object("also_stop")?.as_ref())?;
            if options.is_set("search")? {
                return Ok(Job::search_keys(list));
            }
            let classes: Vec<String> = options.take("pos")?.unwrap_or_default();
            Job::terms(list, &classes.iter().map(String::as_str).collect::<Vec<_>>())
        }
        _ => return Err(PyValueError::new_err("`job` is 'analyze', 'tokenize', 'stem', 'stopwords' or 'terms'")),
    })
}

fn corpus(inputs: &Object, options: &Options) -> PyResult<Corpus> {
    let mut corpus = match inputs.extract::<PathBuf>() {
        Ok(only) => Corpus::new([only]),
        Err(_) => Corpus::new(inputs.extract::<Vec<PathBuf>>()?),
    };
    if let Some(name) = options.take::<String>("field")? {
        corpus = corpus.field(name);
    } else if let Some(name) = options.take::<String>("column")? {
        corpus = corpus.column(name);
    }
    if let Some(name) = options.take::<String>("id")? {
        corpus = corpus.id(name);
    }
    if let Some(name) = options.take::<String>("into")? {
        corpus = corpus.into_field(name);
    }
    if let Some(name) = options.take::<String>("model_from")? {
        corpus = corpus.model_from(name);
    }
    if let Some(markup) = markup(options.take::<String>("markup")?.as_deref())? {
        corpus = corpus.markup(markup);
    }
    if let Some(label) = options.take::<String>("encoding")? {
        corpus = corpus.encoding(label.parse().map_err(raised)?);
    }
    if let Some(count) = options.take("threads")? {
        corpus = corpus.threads(count);
    }
    Ok(if options.is_set("keep_going")? { corpus.keep_going() } else { corpus })
}

fn pipeline(model: &Model, options: &Options) -> PyResult<Pipeline> {
    let mut pipeline = model.pipeline().map_err(raised)?.clone();
    if let Some(words) = options.take_object("words")? {
        pipeline = pipeline.words(own_words(&words)?);
    }
    if let Some(name) = options.take::<String>("segmenter")? {
        let unknown = || PyValueError::new_err("`segmenter` is 'unicode', 'treebank' or 'longest'");
        pipeline = pipeline.segmenter(Segmenter::named(&name).ok_or_else(unknown)?);
    }
    Ok(if options.is_set("lines")? { pipeline.by_line() } else { pipeline })
}

impl Run {
    pub fn new(model: &Model, name: &str, inputs: &Object, given: Option<&Bound<PyDict>>) -> PyResult<Run> {
        let options = Options(given.map_or_else(|| Ok(PyDict::new(inputs.py())), |given| given.copy())?);
        let run = Run {
            job: job(model, name, &options)?,
            corpus: corpus(inputs, &options)?,
            pipeline: pipeline(model, &options)?,
        };
        match options.0.keys().iter().next() {
            Some(unused) => Err(PyTypeError::new_err(format!("the job '{name}' has no use for `{unused}` here"))),
            None => Ok(run),
        }
    }

    /// Returns the remarks on the input.
    pub fn write(self, py: Python, output: PathBuf) -> PyResult<Vec<String>> {
        let Run { corpus, pipeline, job } = self;
        let remarks = interruptible(py, move |flag| corpus.cancelled_by(flag).run_into(&pipeline, &job, output))?;
        Ok(remarks.iter().map(Remark::to_string).collect())
    }
}
