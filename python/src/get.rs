//! `lemmaton.get`

use std::time::Duration;

use lemmaton::get::{Getter, Progress, Treebank};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::interrupt::interruptible;
use crate::model::Model;

/// Downloads a treebank of Universal Dependencies, trains a model on it, and installs that under the language's code.
///
/// `language` is a code, an English name, or a treebank's own name. An installed dictionary of the language is added,
/// unless `dictionary` is false. `timeout` is how many seconds the server may be silent. Unless `quiet`, the licence and
/// the score go to `sys.stderr`. A download that fails raises `OSError`, and leaves an earlier model as it was.
#[pyfunction]
#[pyo3(signature = (language, *, name = None, dictionary = true, timeout = 30.0, quiet = false))]
pub fn get(
    py: Python,
    language: String,
    name: Option<String>,
    dictionary: bool,
    timeout: f64,
    quiet: bool,
) -> PyResult<Model> {
    let timeout = Duration::try_from_secs_f64(timeout)
        .ok()
        .filter(|timeout| !timeout.is_zero())
        .ok_or_else(|| PyValueError::new_err("timeout must be a positive number of seconds"))?;
    let tell = move |line: &str| {
        if !quiet {
            // Through Python, so that a notebook shows it. A closed stream is no reason to stop.
            Python::try_attach(|py| {
                let write = || py.import("sys")?.getattr("stderr")?.call_method1("write", (format!("{line}\n"),));
                drop(write());
            });
        }
    };
    let mut getter = Getter::new().dictionary(dictionary).timeout(timeout).progress(move |progress| {
        if let Progress::Note(note) = progress {
            tell(note);
        }
    });
    if let Some(name) = name {
        getter = getter.name(name);
    }
    let installed = interruptible(py, move |flag| getter.cancelled_by(flag).get(&Treebank::find(&language)?))?;
    tell(&format!("`{}` is now {}\n{}", installed.name, installed.path.display(), installed.score));
    Ok(Model::new(installed.model))
}
