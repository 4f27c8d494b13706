//! What can go wrong in a batch job.

use std::{fmt, io};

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

/// Something about the input that did not stop a job. It displays as a message with its file and line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Remark {
    /// Empty if the message names it.
    pub file: String,
    /// Counted from 1, if it is about one record.
    pub line: Option<usize>,
    /// What is the matter.
    pub message: String,
    /// Whether a record or a file was passed over. If not, it is only advice.
    pub is_error: bool,
}

impl fmt::Display for Remark {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}:{line}: {}", self.file, self.message),
            None => formatter.write_str(&self.message),
        }
    }
}

/// Runs a job for a program, which gets remarks and errors as values.
pub fn gathering(run: impl FnOnce(&mut Listener) -> Result<(), BatchError>) -> Result<Vec<Remark>, Error> {
    let mut remarks = Vec::new();
    let outcome = run(&mut |file, Problem { line, message, severity }| {
        remarks.push(Remark { file: file.to_owned(), line, message, is_error: severity == Severity::Error })
    });
    match outcome {
        Ok(()) => Ok(remarks),
        Err(BatchError::Library(error)) => Err(error),
        Err(BatchError::Output(cause)) => Err(Error::writing("the output".as_ref(), cause)),
        Err(BatchError::Usage(message)) => Err(Error::Job(message)),
        Err(BatchError::Stopped) => Err(Error::Job(remarks.last().map(Remark::to_string).unwrap_or_default())),
    }
}
