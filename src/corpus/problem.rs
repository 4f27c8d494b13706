//! What can go wrong in a batch job.

use std::io;

use crate::Error;

#[derive(Clone, Copy, PartialEq)]
pub enum Severity {
    Note,
    Error,
}

/// Something wrong with the input, which the job can pass over.
pub struct Problem {
    /// `None` if it is about a whole file, which the message then names.
    pub line: Option<usize>,
    pub message: String,
    pub severity: Severity,
}

impl Problem {
    pub fn error(line: usize, message: impl Into<String>) -> Problem {
        Problem { line: Some(line), message: message.into(), severity: Severity::Error }
    }

    pub fn note(line: usize, message: impl Into<String>) -> Problem {
        Problem { severity: Severity::Note, ..Problem::error(line, message) }
    }
}

/// Is told of each problem, with the name of its file.
pub type Listener<'a> = dyn FnMut(&str, Problem) + Send + 'a;

/// Why a job ended early.
pub enum BatchError {
    Library(Error),
    /// The output stream refused what was written to it.
    Output(io::Error),
    /// A wrong call, such as one whose output would replace an input.
    Usage(String),
    /// The input has an error, of which the listener has been told.
    Stopped,
}

impl From<Error> for BatchError {
    fn from(error: Error) -> BatchError {
        BatchError::Library(error)
    }
}
