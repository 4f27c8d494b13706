//! Runs a job over a stream on several threads. Each reads a chunk, works on it, and hands in the result.

use std::io::Read;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use super::chunks::{CHUNK_BYTES, ChunkReader, Layout, Place};
use super::ordered::{OrderedWriter, Output, Sink};
use super::problem::BatchError;
use crate::Error;
use crate::support::system::core_count;

/// A thread waits if it is so many chunks ahead of the slowest.
const MOST_AHEAD: usize = 16;

/// What one thread does.
pub trait Worker {
    fn work(&mut self, chunk: &[u8], place: Place, output: &mut Output);
}

pub trait StreamJob: Layout + Sync {
    fn worker(&self) -> Result<impl Worker, Error>;
}

/// One input on its way to an output.
pub struct Stream<'a, 'l> {
    pub input: &'a mut (dyn Read + Send),
    /// The number of the line that the input begins with.
    pub first_line: usize,
    pub sink: Sink<'a, 'l>,
    /// `None` for all cores.
    pub threads: Option<usize>,
}

/// What the threads share.
struct Crew<'a, 'l, J> {
    job: &'a J,
    reader: Mutex<ChunkReader<'a>>,
    writer: Mutex<OrderedWriter<'a, 'l>>,
    turn_changed: Condvar,
}

/// What one thread keeps from chunk to chunk.
struct WorkerState<W> {
    worker: W,
    chunk: Vec<u8>,
    output: Output,
}

impl<J: StreamJob> Crew<'_, '_, J> {
    /// Works on one chunk, and returns its length; `None` at the end.
    fn step(&self, state: &mut WorkerState<impl Worker>) -> Option<usize> {
        let WorkerState { worker, chunk, output } = state;
        let (place, read) = self.reader.lock().ok()?.read(self.job, chunk);
        let _turn = Turn(self);
        if read.is_ok() && !chunk.is_empty() {
            worker.work(chunk, place, output);
        }
        let is_too_early =
            |writer: &mut OrderedWriter| writer.turn + MOST_AHEAD < place.number && writer.failure.is_none();
        let mut writer = self.turn_changed.wait_while(self.writer.lock().ok()?, is_too_early).ok()?;
        writer.hand_in(place.number, read, output);
        (writer.failure.is_none() && !chunk.is_empty()).then_some(chunk.len())
    }
}

/// Wakes the threads that wait for their turn, even if this one panics.
struct Turn<'b, 'a, 'l, J>(&'b Crew<'a, 'l, J>);

impl<J> Drop for Turn<'_, '_, '_, J> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.writer.lock().unwrap_or_else(PoisonError::into_inner).failure = Some(BatchError::Stopped);
        }
        self.0.turn_changed.notify_all();
    }
}

impl<'a> Stream<'a, '_> {
    pub fn run(self, job: &'a impl StreamJob) -> Result<(), BatchError> {
        let crew = Crew {
            job,
            reader: Mutex::new(ChunkReader::new(self.input, self.first_line)),
            writer: Mutex::new(OrderedWriter::new(self.sink)),
            turn_changed: Condvar::new(),
        };
        let new_state =
            || job.worker().map(|worker| WorkerState { worker, chunk: Vec::new(), output: Output::default() });
        let help = || {
            if let Ok(mut state) = new_state() {
                while crew.step(&mut state).is_some() {}
            }
        };
        let mut state = new_state()?;
        thread::scope(|scope| {
            // Small inputs are done before a second thread would have started.
            let mut done = 0;
            while done < CHUNK_BYTES / 2 {
                let Some(length) = crew.step(&mut state) else { return };
                done += length;
            }
            for _ in 1..self.threads.unwrap_or_else(core_count) {
                if thread::Builder::new().spawn_scoped(scope, help).is_err() {
                    break;
                }
            }
            while crew.step(&mut state).is_some() {}
        });
        crew.writer.into_inner().unwrap_or_else(PoisonError::into_inner).finish()
    }
}
