//! foma and xfst scripts. `keywords` knows how each `command` begins, and `reader` reads the rest of it.

mod command;
mod keywords;
mod reader;

pub use command::*;
pub use keywords::{begins_with_command, command_names};
pub use reader::Reader;
