//! The library's errors and warnings as those of `lemmaton.errors`.

use lemmaton::{Diagnostic, Error};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(lemmaton.errors, LemmatonError);
import_exception!(lemmaton.errors, GrammarError);

/// The fields of `lemmaton.errors.Diagnostic`.
pub type Fields = (String, usize, usize, String, Option<String>, Option<&'static str>, String, usize, usize);

pub fn fields(diagnostic: &Diagnostic) -> Fields {
    let Diagnostic { file, line, column, message, help, lint, end_line, end_column, .. } = diagnostic.clone();
    (file, line, column, message, help, lint, diagnostic.to_string(), end_line, end_column)
}

pub fn raised(error: Error) -> PyErr {
    match &error {
        Error::Grammar(diagnostics) => {
            let all_fields = |diagnostics: &[Diagnostic]| diagnostics.iter().map(fields).collect::<Vec<_>>();
            GrammarError::new_err((error.to_string(), all_fields(diagnostics), all_fields(error.warnings())))
        }
        Error::UnknownEncoding(_) => PyValueError::new_err(error.to_string()),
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
