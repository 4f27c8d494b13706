//! Runs a job over a stream, in chunks, on several threads, and writes the results in the order of the input.
//!
//! Each thread reads a chunk, works on it and waits for its turn to write. A chunk is whatever has arrived, so a
//! person or a co-process gets each answer at once, and memory stays flat.

use std::io::{self, Read, Write};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;

const CHUNK_BYTES: usize = 32 << 10;

/// Something wrong with the input, which the job passed over.
pub struct Problem {
    pub line: usize,
    pub message: String,
    /// A note otherwise.
    pub is_error: bool,
}

pub struct Chunk<'a> {
    pub bytes: &'a [u8],
    /// Of its first byte, counted from 1.
    pub line: usize,
    /// Of its first byte, counted from 0.
    pub offset: usize,
}

#[derive(Default)]
pub struct Output {
    pub bytes: Vec<u8>,
    pub problems: Vec<Problem>,
}

/// The state of one thread.
pub trait Worker {
    fn work(&mut self, chunk: Chunk, output: &mut Output);
}

pub trait Job: Sync {
    fn worker(&self) -> impl Worker;

    /// How much of what has been read can be worked on by itself; 0 asks for more.
    fn whole_part(&self, bytes: &[u8]) -> usize;
}

pub enum Failure {
    Read(io::Error),
    Write(io::Error),
    /// The one who hears of problems asked to stop.
    Stopped,
}

struct Source<'a> {
    input: &'a mut (dyn Read + Send),
    carried: Vec<u8>,
    has_ended: bool,
    chunks: usize,
    line: usize,
    offset: usize,
}

struct Sink<'a> {
    output: &'a mut (dyn Write + Send),
    /// Returns whether to go on.
    hear: &'a mut (dyn FnMut(Problem) -> bool + Send),
    turn: usize,
    failure: Option<Failure>,
}

struct Batch<'a, J> {
    job: &'a J,
    source: Mutex<Source<'a>>,
    sink: Mutex<Sink<'a>>,
    turn_changed: Condvar,
}

pub fn line_count(bytes: &[u8]) -> usize {
    let feeds = memchr::memchr_iter(b'\n', bytes).count();
    if feeds > 0 { feeds } else { memchr::memchr_iter(b'\r', bytes).count() }
}

/// The length up to the last line end. A final CR may be half of one, and waits.
pub fn whole_lines(bytes: &[u8]) -> usize {
    let last =
        memchr::memrchr(b'\n', bytes).or_else(|| memchr::memrchr(b'\r', &bytes[..bytes.len().saturating_sub(1)]));
    last.map_or(0, |at| at + 1)
}

/// The lines without their ends, which are LF, CRLF or CR.
#[inline]
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let (mut ends, mut start) = (memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()), 0);
    std::iter::from_fn(move || {
        let end = ends.next().or((start < text.len()).then_some(text.len()))?;
        let line = &text[start..end];
        start = end + 1;
        if text.as_bytes()[end..].starts_with(b"\r\n") {
            start = ends.next()? + 1;
        }
        Some(line)
    })
}

impl Source<'_> {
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

impl<J: Job> Batch<'_, J> {
    /// Works on one chunk, and returns its length; `None` at the end.
    fn step(&self, worker: &mut impl Worker, chunk: &mut Vec<u8>, output: &mut Output) -> Option<usize> {
        let mut source = self.source.lock().ok()?;
        let read = source.fill(self.job, chunk);
        let (number, line, offset) = (source.chunks, source.line, source.offset);
        source.offset += chunk.len();
        source.chunks += 1;
        source.line += line_count(chunk);
        drop(source);

        let _turn = Turn(self);
        output.bytes.clear();
        if read.is_ok() && !chunk.is_empty() {
            worker.work(Chunk { bytes: chunk, line, offset }, output);
        }
        let sink = self.sink.lock().ok()?;
        let mut sink = self.turn_changed.wait_while(sink, |sink| sink.turn != number && sink.failure.is_none()).ok()?;
        if sink.failure.is_none() {
            sink.failure = read.map_err(Failure::Read).and_then(|()| sink.take(output)).err();
        }
        sink.turn += 1;
        (sink.failure.is_none() && !chunk.is_empty()).then_some(chunk.len())
    }
}

impl Sink<'_> {
    fn take(&mut self, output: &mut Output) -> Result<(), Failure> {
        if !output.problems.drain(..).all(&mut self.hear) {
            return Err(Failure::Stopped);
        }
        self.output.write_all(&output.bytes).and_then(|()| self.output.flush()).map_err(Failure::Write)
    }
}

/// Wakes the threads that wait for their turn, even if this one panics.
struct Turn<'b, 'a, J>(&'b Batch<'a, J>);

impl<J> Drop for Turn<'_, '_, J> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.sink.lock().unwrap_or_else(PoisonError::into_inner).failure = Some(Failure::Stopped);
        }
        self.0.turn_changed.notify_all();
    }
}

/// `threads` is 0 for all cores. `first_line` is the number of the input's first line.
pub fn run<'a>(
    job: &'a impl Job,
    threads: usize,
    (input, first_line): (&'a mut (dyn Read + Send), usize),
    output: &'a mut (dyn Write + Send),
    hear: &'a mut (dyn FnMut(Problem) -> bool + Send),
) -> Result<(), Failure> {
    let source =
        Mutex::new(Source { input, carried: Vec::new(), has_ended: false, chunks: 0, line: first_line, offset: 0 });
    let batch = Batch {
        job,
        source,
        sink: Mutex::new(Sink { output, hear, turn: 0, failure: None }),
        turn_changed: Condvar::new(),
    };
    let help = || {
        let (mut worker, mut chunk, mut output) = (job.worker(), Vec::new(), Output::default());
        while batch.step(&mut worker, &mut chunk, &mut output).is_some() {}
    };
    thread::scope(|scope| {
        let (mut worker, mut chunk, mut output) = (job.worker(), Vec::new(), Output::default());
        let mut is_alone = threads != 1;
        while let Some(length) = batch.step(&mut worker, &mut chunk, &mut output) {
            // Small inputs are done before a second thread would have started.
            if length > CHUNK_BYTES / 16 && std::mem::take(&mut is_alone) {
                let count = if threads == 0 { thread::available_parallelism().map_or(1, usize::from) } else { threads };
                (1..count).map_while(|_| thread::Builder::new().spawn_scoped(scope, help).ok()).for_each(drop);
            }
        }
    });
    batch.sink.into_inner().unwrap_or_else(PoisonError::into_inner).failure.map_or(Ok(()), Err)
}
