//! Standard output and standard error, neither of which may panic when it is closed.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use super::failure::{Failure, Outcome};
use crate::Error;
use crate::text::batch::{self, Problem};

const SHOWN_PROBLEMS: usize = 20;

pub fn tell(message: fmt::Arguments) {
    let _ = io::stderr().write_fmt(message);
}

pub fn print(text: impl AsRef<[u8]>) -> Outcome {
    let mut output = io::stdout().lock();
    output.write_all(text.as_ref()).and_then(|()| output.flush()).map_err(Failure::of_output)
}

/// Prints the problems of a batch job, and remembers whether any was an error.
#[derive(Default)]
pub struct Problems {
    count: usize,
    has_error: bool,
}

impl Problems {
    pub fn hear(&mut self, file: &Path, problem: &Problem) {
        self.count += 1;
        self.has_error |= problem.is_error;
        if self.count <= SHOWN_PROBLEMS {
            let kind = if problem.is_error { "error" } else { "note" };
            tell(format_args!("{kind}: {}:{}: {}\n", file.display(), problem.line, problem.message));
        }
    }

    pub fn note_error(&mut self) {
        self.has_error = true;
    }

    pub fn finish(self) -> Outcome {
        if self.count > SHOWN_PROBLEMS {
            tell(format_args!("note: {} more such messages are not shown\n", self.count - SHOWN_PROBLEMS));
        }
        if self.has_error { Err(Failure::Reported) } else { Ok(()) }
    }
}

pub fn batch_failure(failure: batch::Failure, file: &Path) -> Failure {
    match failure {
        batch::Failure::Read(cause) => Error::reading(file, cause).into(),
        batch::Failure::Write(cause) => Failure::of_output(cause),
        batch::Failure::Stopped => Failure::Reported,
    }
}

/// A whole text file, such as a word list.
pub fn read_text(path: &Path, encoding: Option<&'static encoding_rs::Encoding>) -> Outcome<String> {
    let bytes = std::fs::read(path).map_err(|cause| Error::reading(path, cause))?;
    crate::support::decode::decode(bytes, encoding).map_err(|problem| {
        let line = 1 + batch::line_count(problem.before.as_bytes());
        Failure::Message(format!("{}:{line}: {}; name the encoding with `--encoding`", path.display(), problem.cause))
    })
}
