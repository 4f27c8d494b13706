//! Writes the results of chunks in the order of the input, whichever thread is done first.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use super::problem::{BatchError, Listener, Problem, Severity};
use crate::Error;
use crate::text::write::Printed;

/// What a chunk gives.
#[derive(Default)]
pub struct Output {
    pub printed: Printed,
    pub problems: Vec<Problem>,
}

/// Where the results of one input go.
pub struct Sink<'a, 'l> {
    /// Of the input, for messages.
    pub name: &'a Path,
    pub output: &'a mut (dyn Write + Send),
    /// The last running number that the output has.
    pub serial: &'a mut usize,
    pub listener: &'a mut Listener<'l>,
    /// Whether to go on after an error in the input.
    pub keeps_going: bool,
}

pub struct OrderedWriter<'a, 'l> {
    sink: Sink<'a, 'l>,
    /// The number of the chunk that is written next.
    pub turn: usize,
    /// By their numbers, the later chunks that are done.
    waiting: BTreeMap<usize, io::Result<Output>>,
    /// The buffers of those that have been written.
    spare: Vec<Output>,
    /// A chunk with its running numbers.
    numbered: Vec<u8>,
    /// Whether a line of terms is yet to be ended, and whether it has any.
    is_within_line: bool,
    line_has_terms: bool,
    pub failure: Option<BatchError>,
}

impl<'a, 'l> OrderedWriter<'a, 'l> {
    pub fn new(sink: Sink<'a, 'l>) -> Self {
        let (waiting, spare, numbered) = Default::default();
        OrderedWriter {
            sink,
            turn: 0,
            waiting,
            spare,
            numbered,
            is_within_line: false,
            line_has_terms: false,
            failure: None,
        }
    }

    /// Takes the result of a chunk, leaves an empty one in its place, and writes all whose turn has come.
    pub fn hand_in(&mut self, number: usize, read: io::Result<()>, output: &mut Output) {
        let done = std::mem::replace(output, self.spare.pop().unwrap_or_default());
        self.waiting.insert(number, read.map(|()| done));
        while let Some(done) = self.waiting.remove(&self.turn).filter(|_| self.failure.is_none()) {
            match done {
                Ok(mut output) => {
                    self.failure = self.write(&mut output).err();
                    output.printed.bytes.clear();
                    self.spare.push(output);
                }
                Err(cause) => self.failure = Some(Error::reading(self.sink.name, cause).into()),
            }
            self.turn += 1;
        }
    }

    pub fn finish(self) -> Result<(), BatchError> {
        match self.failure {
            Some(failure) => Err(failure),
            None if self.is_within_line => send(self.sink.output, b"\n"),
            None => Ok(()),
        }
    }

    fn write(&mut self, output: &mut Output) -> Result<(), BatchError> {
        for problem in output.problems.drain(..) {
            let is_fatal = problem.severity == Severity::Error && !self.sink.keeps_going;
            (self.sink.listener)(&self.sink.name.to_string_lossy(), problem);
            if is_fatal {
                return Err(BatchError::Stopped);
            }
        }
        let printed = &mut output.printed;
        if !printed.serials.is_empty() {
            self.fill_in_serials(printed);
        }
        let mut bytes = &printed.bytes[..];
        if self.is_within_line && !self.line_has_terms {
            bytes = bytes.strip_prefix(b" ").unwrap_or(bytes);
        }
        if let Some(last) = bytes.last() {
            self.line_has_terms = !matches!(last, b'\n' | b'\t');
            self.is_within_line = false;
        }
        self.is_within_line |= std::mem::take(&mut printed.ends_within_line);
        send(self.sink.output, bytes)
    }

    fn fill_in_serials(&mut self, printed: &mut Printed) {
        self.numbered.clear();
        let mut copied = 0;
        for place in printed.serials.drain(..) {
            *self.sink.serial += 1;
            self.numbered.extend_from_slice(&printed.bytes[copied..place]);
            self.numbered.extend_from_slice(itoa::Buffer::new().format(*self.sink.serial).as_bytes());
            copied = place;
        }
        self.numbered.extend_from_slice(&printed.bytes[copied..]);
        std::mem::swap(&mut self.numbered, &mut printed.bytes);
    }
}

fn send(output: &mut dyn Write, bytes: &[u8]) -> Result<(), BatchError> {
    output.write_all(bytes).and_then(|()| output.flush()).map_err(BatchError::Output)
}
