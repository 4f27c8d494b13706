//! Tokens and readings as the classes of `lemmaton.tokens`.

use lemmaton::{Reading, Token};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyTuple, PyType};

use crate::batch::{Object, Text};

static TOKEN: PyOnceLock<Py<PyType>> = PyOnceLock::new();
static READING: PyOnceLock<Py<PyType>> = PyOnceLock::new();

pub fn reading(py: Python, reading: Reading) -> PyResult<Object> {
    let features = PyTuple::new(py, reading.features)?;
    READING.import(py, "lemmaton.tokens", "Reading")?.call1((reading.lemma, reading.pos, features))
}

/// The library counts bytes, and Python counts characters.
pub fn tokens<'py>(text: &Text<'py>, tokens: Vec<Token>) -> PyResult<Object<'py>> {
    let (py, text) = (text.py(), text.to_str()?);
    let class = TOKEN.import(py, "lemmaton.tokens", "Token")?;
    let mut objects = Vec::with_capacity(tokens.len());
    let mut bytes = 0;
    let mut start = 0;
    for token in tokens {
        let written = &text[token.range.clone()];
        start += text[bytes..token.range.start].chars().count();
        bytes = token.range.start;
        let end = start + written.chars().count();
        let readings = token.readings.into_iter().map(|one| reading(py, one)).collect::<PyResult<Vec<_>>>()?;
        let readings = PyTuple::new(py, readings)?;
        objects.push(class.call1((written, start, end, token.ends_sentence, token.is_known, readings, token.word))?);
    }
    objects.into_bound_py_any(py)
}
