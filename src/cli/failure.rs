//! How a command ends badly.

use std::io;

use crate::Error;
use crate::corpus::BatchError;

pub enum Failure {
    Error(Error),
    Message(String),
    /// A wrong call.
    Usage(String),
    /// What went wrong has been printed.
    Reported,
    /// Whoever reads the output has seen enough.
    ClosedPipe,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn of_output(cause: io::Error) -> Failure {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::Message(format!("cannot write the output: {cause}")),
        }
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure::Error(error.into())
    }
}

impl From<BatchError> for Failure {
    fn from(error: BatchError) -> Failure {
        match error {
            BatchError::Library(error) => Failure::Error(error),
            BatchError::Output(cause) => Failure::of_output(cause),
            BatchError::Usage(message) => Failure::Usage(message),
            BatchError::Stopped => Failure::Reported,
        }
    }
}
