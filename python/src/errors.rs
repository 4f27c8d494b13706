//! The library's errors and warnings as those of `lemmaton.errors`.

use lemmaton::{Diagnostic, Error};
use pyo3::exceptions::PyOSError;
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(lemmaton.errors, LemmatonError);
import_exception!(lemmaton.errors, GrammarError);

/// The fields of `lemmaton.errors.Diagnostic`.
type Fields = (String, usize, usize, String, Option<String>, Option<&'static str>, String);

fn fields(diagnostic: &Diagnostic) -> Fields {
    let Diagnostic { file, line, column, message, help, lint, .. } = diagnostic.clone();
    (file, line, column, message, help, lint, diagnostic.to_string())
}

pub fn raised(error: Error) -> PyErr {
    match &error {
        Error::Grammar(diagnostics) => {
            GrammarError::new_err((error.to_string(), diagnostics.iter().map(fields).collect::<Vec<_>>()))
        }
        // Given the system's number, Python chooses the subclass, such as `FileNotFoundError`. Windows numbers differ.
        Error::Read { path, cause, .. } | Error::Write { path, cause, .. } => match cause.raw_os_error() {
            Some(number) if cfg!(unix) => {
                PyOSError::new_err((number, cause.kind().to_string(), path.clone().into_os_string()))
            }
            _ => std::io::Error::new(cause.kind(), error.to_string()).into(),
        },
        _ => LemmatonError::new_err(error.to_string()),
    }
}

pub fn warn_of(py: Python, warnings: &[Diagnostic]) -> PyResult<()> {
    let warnings: Vec<Fields> = warnings.iter().map(fields).collect();
    py.import("lemmaton.errors")?.call_method1("_warn_of", (warnings,)).map(drop)
}
