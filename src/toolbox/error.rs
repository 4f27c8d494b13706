//! Why a command of the toolbox fails.

use crate::Error;

pub enum ToolError {
    Library(Error),
    /// The operands do not allow it.
    Message(String),
}

pub type ToolResult<T> = Result<T, ToolError>;

impl<E: Into<Error>> From<E> for ToolError {
    fn from(error: E) -> ToolError {
        ToolError::Library(error.into())
    }
}
