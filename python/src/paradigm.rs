//! Paradigms as the classes of `lemmaton.paradigms`.

use std::path::PathBuf;

use lemmaton::paradigm::{Inflector, Paradigm};
use pyo3::prelude::*;

use crate::batch::Object;
use crate::errors::raised;

pub fn of_word<'py>(
    py: Python<'py>,
    mut inflector: Inflector,
    word: &str,
    tags: Option<PathBuf>,
) -> PyResult<Vec<Object<'py>>> {
    if let Some(file) = tags {
        inflector = inflector.tags(&file.to_string_lossy(), &std::fs::read_to_string(&file)?).map_err(raised)?;
    }
    let paradigms = py.detach(|| inflector.paradigms(word)).map_err(raised)?;
    let module = py.import("lemmaton.paradigms")?;
    let object = |one: &Paradigm| module.call_method1("_from_json", (one.to_json(), one.to_string(), one.to_html()));
    paradigms.iter().map(object).collect()
}
