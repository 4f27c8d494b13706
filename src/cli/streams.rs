//! Standard output and standard error, neither of which may panic when it is closed, and output files.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use super::failure::{Failure, Outcome};
use crate::corpus::{Problem, Severity};
use crate::diagnostic::summary;
use crate::support::atomic::write_atomically;
use crate::support::inputs::Inputs;
use crate::{Diagnostic, Error};

const SHOWN_PROBLEMS: usize = 20;

pub fn tell(message: fmt::Arguments) {
    let _ = io::stderr().write_fmt(message);
}

pub fn warn(warnings: &[Diagnostic]) {
    tell(format_args!("{}", summary(warnings)));
}

pub fn is_standard_output(output: &Path) -> bool {
    output == Path::new("-") || output == Path::new("/dev/stdout")
}

pub fn print(text: impl AsRef<[u8]>) -> Outcome {
    let mut output = io::stdout().lock();
    output.write_all(text.as_ref()).and_then(|()| output.flush()).map_err(Failure::of_output)
}

/// Writes a file, unless it is one of `inputs`.
pub fn save(output: &Path, bytes: &[u8], inputs: &Inputs) -> Outcome {
    if is_standard_output(output) {
        return print(bytes);
    }
    inputs.check(output).map_err(Failure::Usage)?;
    Ok(write_atomically(output, bytes).map_err(|cause| Error::writing(output, cause))?)
}

/// Prints the failure, and returns the exit status.
pub fn report(failure: Failure) -> u8 {
    match &failure {
        Failure::Error(error @ Error::Grammar(_)) => tell(format_args!("{}{error}\n", summary(error.warnings()))),
        Failure::Error(error) => tell(format_args!("error: {error}\n")),
        Failure::Message(message) | Failure::Usage(message) => tell(format_args!("error: {message}\n")),
        Failure::Reported | Failure::ClosedPipe => {}
    }
    match failure {
        Failure::ClosedPipe => 0,
        Failure::Usage(_) => 2,
        _ => 1,
    }
}

/// Prints the problems of a batch job, and remembers whether any was an error.
#[derive(Default)]
pub struct Problems {
    count: usize,
    has_error: bool,
}

impl Problems {
    pub fn hear(&mut self, file: &str, problem: Problem) {
        let Problem { line, message, severity } = problem;
        self.has_error |= severity == Severity::Error;
        let kind = if severity == Severity::Error { "error" } else { "note" };
        let Some(line) = line else { return tell(format_args!("{kind}: {message}\n")) };
        self.count += 1;
        if self.count <= SHOWN_PROBLEMS {
            tell(format_args!("{kind}: {file}:{line}: {message}\n"));
        }
    }

    pub fn finish(self) -> Outcome {
        if self.count > SHOWN_PROBLEMS {
            tell(format_args!("note: {} more such messages are not shown\n", self.count - SHOWN_PROBLEMS));
        }
        if self.has_error { Err(Failure::Reported) } else { Ok(()) }
    }
}
