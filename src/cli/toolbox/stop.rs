//! How a command of the toolbox ends early.

use crate::cli::failure::Failure;
use crate::toolbox::ToolError;

pub enum Stop {
    Failed(Failure),
    /// The original command may do what ours does not. The text names that, as in "`-D`".
    NotFollowed(String),
}

pub type Ran<T = ()> = Result<T, Stop>;

impl<E: Into<Failure>> From<E> for Stop {
    fn from(error: E) -> Stop {
        Stop::Failed(error.into())
    }
}

impl From<ToolError> for Failure {
    fn from(error: ToolError) -> Failure {
        match error {
            ToolError::Library(error) => Failure::Error(error),
            ToolError::Message(message) => Failure::Message(message),
        }
    }
}

pub fn failure(message: impl Into<String>) -> Stop {
    Stop::Failed(Failure::Message(message.into()))
}
