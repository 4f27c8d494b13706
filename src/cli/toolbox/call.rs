//! One run of a command: its limit on memory, and the files and pipes that it reads and writes.
//!
//! An output file is written whole or not at all. What is read from standard input is kept for as long as the original
//! command may have to be given it.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use clap::Args;

use super::original;
use super::stop::{Ran, Stop, failure};
use crate::automaton::Algebra;
use crate::cli::streams::save;
use crate::compile::Limits;
use crate::interop::hfst::{OTHER_BACKEND, Stored};
use crate::interop::read_as_hfst;
use crate::support::decode::decode;
use crate::support::inputs::Inputs;
use crate::{Compiler, Error};

pub const STANDARD_INPUT: &str = "standard input";

/// The peers have no limit, and a Makefile cannot pass one.
const USUAL_MEGABYTES: usize = 8192;

#[derive(Args)]
pub struct Limit {
    /// The most that one automaton may take
    #[arg(long, value_name = "MB")]
    max_memory: Option<usize>,
}

/// What the original would find, if it were run now.
enum Streams {
    Untouched,
    /// All of standard input.
    Kept(Vec<u8>),
    /// Something has been read for good, or written.
    Spent,
}

pub struct Call<'a> {
    name: &'a str,
    max_bytes: usize,
    streams: Mutex<Streams>,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdin")
}

pub fn name_of(path: &Path) -> String {
    if is_standard_input(path) { STANDARD_INPUT.to_owned() } else { path.display().to_string() }
}

pub fn decoded(name: &str, bytes: Vec<u8>) -> Ran<String> {
    decode(bytes, None).map_err(|problem| {
        let line = 1 + problem.before.matches('\n').count();
        failure(format!("{name}:{line}: {}", problem.cause))
    })
}

/// The output may take the place of an input, which has been read by now.
pub fn write_bytes(output: &Path, bytes: &[u8]) -> Ran {
    Ok(save(output, bytes, &Inputs::new::<&Path>([]))?)
}

impl<'a> Call<'a> {
    pub fn new(name: &'a str) -> Call<'a> {
        let max_bytes = Limits::affordable(USUAL_MEGABYTES.saturating_mul(1 << 20));
        Call { name, max_bytes, streams: Mutex::new(Streams::Untouched) }
    }

    pub fn set_limit(&mut self, limit: &Limit) {
        let from_environment = || std::env::var("LEMMATON_MAX_MEMORY").ok()?.parse().ok();
        if let Some(megabytes) = limit.max_memory.or_else(from_environment) {
            self.max_bytes = megabytes.saturating_mul(1 << 20);
        }
    }

    pub fn algebra(&self) -> Algebra {
        Algebra { max_bytes: self.max_bytes, ..Algebra::default().matching_flags(false) }
    }

    pub fn compiler(&self) -> Compiler {
        Compiler::new().max_memory(self.max_bytes)
    }

    fn streams(&self) -> MutexGuard<'_, Streams> {
        self.streams.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The original command, if there is one and it is not too late to run it.
    pub fn original(&self) -> Option<PathBuf> {
        if matches!(*self.streams(), Streams::Spent) { None } else { original::find(self.name) }
    }

    /// From now on, the original cannot take over.
    pub fn commit(&self) {
        *self.streams() = Streams::Spent;
    }

    pub fn keep_input(&self, bytes: Vec<u8>) {
        let mut streams = self.streams();
        if !matches!(*streams, Streams::Spent) {
            *streams = Streams::Kept(bytes);
        }
    }

    /// What has been read from standard input.
    pub fn take_input(&self) -> Option<Vec<u8>> {
        match std::mem::replace(&mut *self.streams(), Streams::Spent) {
            Streams::Kept(bytes) => Some(bytes),
            Streams::Untouched | Streams::Spent => None,
        }
    }

    /// For a file that is about to be read. A pipe cannot be read again.
    pub fn will_read(&self, path: &Path) {
        if !path.is_file() {
            self.commit();
        }
    }

    pub fn with_bytes_of<T>(&self, path: &Path, work: impl FnOnce(&[u8]) -> T) -> Ran<T> {
        let unreadable = |cause| Error::reading(Path::new(&name_of(path)), cause);
        if !is_standard_input(path) {
            self.will_read(path);
            return Ok(work(&std::fs::read(path).map_err(unreadable)?));
        }
        let mut bytes = Vec::new();
        std::io::stdin().lock().read_to_end(&mut bytes).map_err(unreadable)?;
        let result = work(&bytes);
        self.keep_input(bytes);
        Ok(result)
    }

    pub fn text_of(&self, path: &Path) -> Ran<String> {
        decoded(&name_of(path), self.with_bytes_of(path, <[u8]>::to_vec)?)
    }

    /// There is at least one.
    pub fn read(&self, path: &Path) -> Ran<Vec<Stored>> {
        self.with_bytes_of(path, |bytes| self.transducers_in(path, bytes))?
    }

    pub fn transducers_in(&self, path: &Path, bytes: &[u8]) -> Ran<Vec<Stored>> {
        let name = name_of(path);
        match read_as_hfst(bytes, self.max_bytes) {
            Ok(all) if all.is_empty() => Err(failure(format!("cannot read {name}: it holds no transducer"))),
            Ok(all) => Ok(all),
            Err(cause) if cause.starts_with(OTHER_BACKEND) => Err(Stop::NotFollowed(format!("{name} ({cause})"))),
            Err(cause) => Err(failure(format!("cannot read {name}: {cause}"))),
        }
    }
}
