//! The host that an operating system gives.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

use super::atomic::write_atomically;
use super::cache::Cache;
use super::host::Host;

/// Enough for the deepest two-level rule that the default limit allows. Only the pages that are touched take memory.
const STACK_BYTES: usize = 64 << 20;

static START: LazyLock<Instant> = LazyLock::new(Instant::now);

pub struct System;

pub fn core_count() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

pub fn pause(duration: Duration) {
    thread::sleep(duration);
}

impl Host for System {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let file = File::open(path)?;
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(limit) as usize);
        file.take(limit).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        write_atomically(path, bytes)
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        fs::canonicalize(path)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect()
    }

    fn cache(&self) -> Option<Cache> {
        Cache::default_folder().map(Cache::new)
    }

    fn run_command(&self, line: &str) -> io::Result<Output> {
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        Command::new(shell).args([flag, line]).stdin(Stdio::null()).stderr(Stdio::inherit()).output()
    }

    fn now(&self) -> Duration {
        START.elapsed()
    }

    fn on_threads(&self, at_most: usize, work: &(dyn Fn() + Sync)) {
        thread::scope(|scope| {
            for _ in 1..core_count().min(at_most) {
                // With fewer threads than were asked for, the work only takes longer.
                if thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).is_err() {
                    break;
                }
            }
            work();
        });
    }

    fn on_stack(&self, bytes: usize, work: &mut (dyn FnMut() + Send)) -> io::Result<()> {
        thread::scope(|scope| {
            let worker = thread::Builder::new().stack_size(bytes).spawn_scoped(scope, work)?;
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            Ok(())
        })
    }
}
