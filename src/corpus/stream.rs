//! Runs a job over a stream, in chunks, on several threads, and writes the results in the order of the input.
//!
//! Each thread reads a chunk, works on it and hands in the result, which is written when its turn has come.
//! A chunk is whatever has arrived, so a
//! person or a co-process gets each answer at once, and memory stays flat.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

use super::lines::line_count;
use super::problem::{BatchError, Listener, Problem, Severity};
use crate::Error;
use crate::support::system::core_count;

const CHUNK_BYTES: usize = 32 << 10;
/// A thread waits if it is so many chunks ahead of the slowest.
const MOST_AHEAD: usize = 16;

pub struct Chunk<'a> {
    pub bytes: &'a [u8],
    /// Of its first byte, counted from 1.
    pub line: usize,
    /// Of its first byte, counted from 0.
    pub offset: usize,
    /// How many records come before it, if the job counts them.
    pub earlier_records: usize,
}

#[derive(Default)]
pub struct Output {
    pub bytes: Vec<u8>,
    /// The places in `bytes` that get a running number, which no thread can know by itself.
    pub serials: Vec<usize>,
    pub problems: Vec<Problem>,
}

/// The state of one thread.
pub trait Worker {
    fn work(&mut self, chunk: Chunk, output: &mut Output);
}

pub trait Job: Sync {
    fn worker(&self) -> Result<impl Worker, Error>;

    /// How much of what has been read can be worked on by itself; 0 asks for more.
    fn whole_part(&self, bytes: &[u8]) -> usize;

    fn count_records(&self, _chunk: &[u8]) -> usize {
        0
    }
}

/// One input on its way to an output.
pub struct Stream<'a, 'l> {
    /// Of the input, for messages.
    pub name: &'a Path,
    pub input: &'a mut (dyn Read + Send),
    /// The number of the line that the input begins with.
    pub first_line: usize,
    pub output: &'a mut (dyn Write + Send),
    /// The last running number that the output has.
    pub serial: &'a mut usize,
    pub listener: &'a mut Listener<'l>,
    /// Whether to go on after an error in the input.
    pub keeps_going: bool,
    /// `None` for all cores.
    pub threads: Option<usize>,
}

struct Inlet<'a> {
    input: &'a mut (dyn Read + Send),
    /// What was read beyond the end of the last chunk.
    carried: Vec<u8>,
    has_ended: bool,
    /// The number, the line and the offset of the next chunk.
    chunks: usize,
    line: usize,
    offset: usize,
    records: usize,
}

struct Outlet<'a> {
    serial: &'a mut usize,
    output: &'a mut (dyn Write + Send),
    name: &'a Path,
    listener: &'a mut Listener<'a>,
    keeps_going: bool,
    /// The number of the chunk that is written next.
    turn: usize,
    /// By their numbers, the later chunks that are done, and the buffers of those that have been written.
    waiting: BTreeMap<usize, io::Result<Output>>,
    spare: Vec<Output>,
    failure: Option<BatchError>,
}

struct Pipeline<'a, J> {
    job: &'a J,
    inlet: Mutex<Inlet<'a>>,
    outlet: Mutex<Outlet<'a>>,
    turn_changed: Condvar,
}

impl Inlet<'_> {
    fn fill(&mut self, job: &impl Job, chunk: &mut Vec<u8>) -> io::Result<()> {
        chunk.clear();
        chunk.append(&mut self.carried);
        while !self.has_ended {
            // A record longer than a chunk is read in ever larger steps, so that it is scanned only a few times.
            let filled = chunk.len();
            chunk.resize(filled + CHUNK_BYTES.max(filled), 0);
            let read = match filled > CHUNK_BYTES {
                true => {
                    io::copy(&mut self.input.take(filled as u64), &mut &mut chunk[filled..]).map(|count| count as usize)
                }
                false => self.input.read(&mut chunk[filled..]),
            };
            chunk.truncate(filled + read.as_ref().map_or(0, |&count| count));
            match read {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                read => self.has_ended = read.inspect_err(|_| self.has_ended = true)? == 0,
            }
            let whole = if self.has_ended { chunk.len() } else { job.whole_part(chunk) };
            if whole > 0 {
                self.carried.extend(chunk.drain(whole..));
                break;
            }
        }
        Ok(())
    }
}

impl<J: Job> Pipeline<'_, J> {
    /// Works on one chunk, and returns its length; `None` at the end.
    fn step(&self, hand: &mut Hand<impl Worker>) -> Option<usize> {
        let Hand { worker, chunk, output } = hand;
        let mut inlet = self.inlet.lock().ok()?;
        let read = inlet.fill(self.job, chunk);
        let Inlet { chunks: number, line, offset, records: earlier_records, .. } = *inlet;
        inlet.records += self.job.count_records(chunk);
        inlet.offset += chunk.len();
        inlet.chunks += 1;
        inlet.line += line_count(chunk);
        drop(inlet);

        let _turn = Turn(self);
        output.bytes.clear();
        if read.is_ok() && !chunk.is_empty() {
            worker.work(Chunk { bytes: chunk, line, offset, earlier_records }, output);
        }
        let outlet = self.outlet.lock().ok()?;
        let is_too_early = |outlet: &mut Outlet| outlet.turn + MOST_AHEAD < number && outlet.failure.is_none();
        let mut outlet = self.turn_changed.wait_while(outlet, is_too_early).ok()?;
        let done = std::mem::replace(output, outlet.spare.pop().unwrap_or_default());
        outlet.waiting.insert(number, read.map(|()| done));
        outlet.write_those_due();
        (outlet.failure.is_none() && !chunk.is_empty()).then_some(chunk.len())
    }
}

impl Outlet<'_> {
    fn write_those_due(&mut self) {
        while let Some(done) = self.waiting.remove(&self.turn).filter(|_| self.failure.is_none()) {
            match done {
                Ok(mut output) => {
                    self.failure = self.take(&mut output).err();
                    self.spare.push(output);
                }
                Err(cause) => self.failure = Some(Error::reading(self.name, cause).into()),
            }
            self.turn += 1;
        }
    }
    fn take(&mut self, output: &mut Output) -> Result<(), BatchError> {
        for problem in output.problems.drain(..) {
            let is_fatal = problem.severity == Severity::Error && !self.keeps_going;
            (self.listener)(&self.name.to_string_lossy(), problem);
            if is_fatal {
                return Err(BatchError::Stopped);
            }
        }
        if !output.serials.is_empty() {
            self.fill_in_serials(output);
        }
        self.output.write_all(&output.bytes).and_then(|()| self.output.flush()).map_err(BatchError::Output)
    }

    fn fill_in_serials(&mut self, output: &mut Output) {
        let mut numbered = Vec::with_capacity(output.bytes.len() + 8 * output.serials.len());
        let mut copied = 0;
        for place in output.serials.drain(..) {
            *self.serial += 1;
            numbered.extend_from_slice(&output.bytes[copied..place]);
            let _ = write!(numbered, "{}", self.serial);
            copied = place;
        }
        numbered.extend_from_slice(&output.bytes[copied..]);
        output.bytes = numbered;
    }
}

/// Wakes the threads that wait for their turn, even if this one panics.
struct Turn<'b, 'a, J>(&'b Pipeline<'a, J>);

impl<J> Drop for Turn<'_, '_, J> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.outlet.lock().unwrap_or_else(PoisonError::into_inner).failure = Some(BatchError::Stopped);
        }
        self.0.turn_changed.notify_all();
    }
}

/// What one thread keeps from chunk to chunk.
struct Hand<W> {
    worker: W,
    chunk: Vec<u8>,
    output: Output,
}

impl Stream<'_, '_> {
    pub fn run(self, job: &impl Job) -> Result<(), BatchError> {
        let Stream { name, input, first_line, output, serial, listener, keeps_going, threads } = self;
        let inlet =
            Inlet { input, carried: Vec::new(), has_ended: false, chunks: 0, line: first_line, offset: 0, records: 0 };
        let outlet = Outlet {
            serial,
            output,
            name,
            listener,
            keeps_going,
            turn: 0,
            waiting: BTreeMap::new(),
            spare: Vec::new(),
            failure: None,
        };
        let pipeline =
            Pipeline { job, inlet: Mutex::new(inlet), outlet: Mutex::new(outlet), turn_changed: Condvar::new() };
        let new_hand = || job.worker().map(|worker| Hand { worker, chunk: Vec::new(), output: Output::default() });
        let help = || {
            if let Ok(mut hand) = new_hand() {
                while pipeline.step(&mut hand).is_some() {}
            }
        };
        let mut hand = new_hand()?;
        thread::scope(|scope| {
            let mut is_alone = true;
            while let Some(length) = pipeline.step(&mut hand) {
                // Small inputs are done before a second thread would have started.
                if is_alone && length > CHUNK_BYTES / 16 {
                    is_alone = false;
                    for _ in 1..threads.unwrap_or_else(core_count) {
                        if thread::Builder::new().spawn_scoped(scope, help).is_err() {
                            break;
                        }
                    }
                }
            }
        });
        pipeline.outlet.into_inner().unwrap_or_else(PoisonError::into_inner).failure.map_or(Ok(()), Err)
    }
}
