//! All that the compiler asks of the world outside it: files, a clock, threads and a shell.
//!
//! The compiler never touches the operating system itself. It can therefore run where there is none, as in a browser,
//! and on files that are not on a disk, such as an editor's unsaved text. `System` is the usual host.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Output;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::cache::Cache;

/// Each method's default is what a host does that lacks the thing.
pub trait Host: Send + Sync {
    /// The first `limit` bytes of a file.
    fn read(&self, _path: &Path, _limit: u64) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// Replaces a file, whole or not at all.
    fn write(&self, _path: &Path, _bytes: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn exists(&self, _path: &Path) -> bool {
        false
    }

    /// Whether this is a plain file, which unlike a pipe can be read twice.
    fn is_file(&self, _path: &Path) -> bool {
        false
    }

    /// The absolute path, with links followed.
    fn real_path(&self, _path: &Path) -> io::Result<PathBuf> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn names_in(&self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }

    fn cache(&self) -> Option<Cache> {
        None
    }

    fn run_command(&self, _line: &str) -> io::Result<Output> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// The time since some fixed moment.
    fn now(&self) -> Duration {
        Duration::ZERO
    }

    /// Runs `work` on this thread, and at the same time on up to `at_most - 1` others.
    fn on_threads(&self, _at_most: usize, work: &(dyn Fn() + Sync)) {
        work();
    }

    /// Runs `work` once, on a stack of this size if the host can choose one.
    fn on_stack(&self, _bytes: usize, work: &mut (dyn FnMut() + Send)) -> io::Result<()> {
        work();
        Ok(())
    }
}

/// As in a browser: no files, no clock and no threads.
pub struct Bare;

impl Host for Bare {}

impl dyn Host + '_ {
    /// As `on_stack`, for work that has a result.
    pub fn with_stack<T: Send>(&self, bytes: usize, work: impl FnOnce() -> T + Send) -> io::Result<T> {
        let mut work = Some(work);
        let mut result = None;
        self.on_stack(bytes, &mut || result = work.take().map(|work| work()))?;
        result.ok_or_else(|| io::Error::other("the host did not run the work"))
    }

    /// The results are in the order of the items.
    pub fn map_in_parallel<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
        let next = AtomicUsize::new(0);
        let results = Mutex::new(Vec::with_capacity(items.len()));
        self.on_threads(items.len(), &|| {
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(item) = items.get(index) else { return };
                let result = work(item);
                results.lock().unwrap_or_else(PoisonError::into_inner).push((index, result));
            }
        });
        let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
        results.sort_unstable_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}
