//! Cuts an input into chunks that can each be worked on alone.
//!
//! A chunk is whatever has arrived, so a person or a co-process gets each answer at once, and memory stays flat.

use std::io::{self, Read};

use crate::support::lines::line_count;

pub const CHUNK_BYTES: usize = 32 << 10;
/// A sentence longer than this is cut at a space.
pub const LONGEST_STRETCH: usize = 1 << 20;

/// Where a chunk begins in its input.
#[derive(Clone, Copy)]
pub struct Place {
    /// How many chunks come before it.
    pub number: usize,
    /// Counted from 1, and from 0.
    pub line: usize,
    pub offset: usize,
    pub is_within_line: bool,
    /// How many records come before it, if the job counts them.
    pub earlier_records: usize,
}

/// What a job knows about the shape of its input.
pub trait Layout {
    /// How much of what has been read can be worked on by itself; 0 asks for more.
    fn whole_part(&self, bytes: &[u8]) -> usize;

    fn count_records(&self, _chunk: &[u8]) -> usize {
        0
    }
}

pub struct ChunkReader<'a> {
    input: &'a mut (dyn Read + Send),
    /// What was read beyond the end of the last chunk.
    carried: Vec<u8>,
    has_ended: bool,
    next: Place,
}

impl<'a> ChunkReader<'a> {
    pub fn new(input: &'a mut (dyn Read + Send), first_line: usize) -> Self {
        let next = Place { number: 0, line: first_line, offset: 0, is_within_line: false, earlier_records: 0 };
        ChunkReader { input, carried: Vec::new(), has_ended: false, next }
    }

    /// Fills `chunk`, which is empty at the end.
    pub fn read(&mut self, layout: &impl Layout, chunk: &mut Vec<u8>) -> (Place, io::Result<()>) {
        let outcome = self.fill(layout, chunk);
        let place = self.next;
        self.next = Place {
            number: place.number + 1,
            line: place.line + line_count(chunk),
            offset: place.offset + chunk.len(),
            is_within_line: !matches!(chunk.last(), Some(b'\n' | b'\r')),
            earlier_records: place.earlier_records + layout.count_records(chunk),
        };
        (place, outcome)
    }

    fn fill(&mut self, layout: &impl Layout, chunk: &mut Vec<u8>) -> io::Result<()> {
        chunk.clear();
        chunk.append(&mut self.carried);
        // What follows the cut of a very long sentence may hold whole parts too.
        let mut whole = if chunk.len() >= CHUNK_BYTES { layout.whole_part(chunk) } else { 0 };
        while whole == 0 && !self.has_ended {
            self.read_more(chunk)?;
            if !self.has_ended || chunk.len() >= LONGEST_STRETCH {
                whole = layout.whole_part(chunk);
            }
        }
        if whole > 0 {
            self.carried.extend(chunk.drain(whole..));
        }
        Ok(())
    }

    /// A record longer than a chunk is read in ever larger steps, so that it is scanned only a few times.
    fn read_more(&mut self, chunk: &mut Vec<u8>) -> io::Result<()> {
        let filled = chunk.len();
        chunk.resize(filled + CHUNK_BYTES.max(filled), 0);
        let read = if filled > CHUNK_BYTES {
            io::copy(&mut self.input.take(filled as u64), &mut &mut chunk[filled..]).map(|count| count as usize)
        } else {
            self.input.read(&mut chunk[filled..])
        };
        chunk.truncate(filled + read.as_ref().map_or(0, |&count| count));
        match read {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            read => self.has_ended = read.inspect_err(|_| self.has_ended = true)? == 0,
        }
        Ok(())
    }
}
