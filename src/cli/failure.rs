//! How a command ends badly.

use std::io;

use super::streams::tell;
use crate::Error;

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

    /// Prints the failure, and returns the exit status.
    pub fn report(self) -> u8 {
        match &self {
            Failure::Error(rendered @ Error::Grammar(_)) => tell(format_args!("{rendered}\n")),
            Failure::Error(error) => tell(format_args!("error: {error}\n")),
            Failure::Message(message) | Failure::Usage(message) => tell(format_args!("error: {message}\n")),
            Failure::Reported | Failure::ClosedPipe => {}
        }
        match self {
            Failure::ClosedPipe => 0,
            Failure::Usage(_) => 2,
            _ => 1,
        }
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure::Error(error.into())
    }
}
