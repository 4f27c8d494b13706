//! The usual host, but with some texts that are not on disk yet, and a note of each file that is asked for.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::cache::Cache;
use super::host::Host;
use super::system::System;
use super::watch::Stamp;

/// By their `full_path`.
pub type Texts = BTreeMap<PathBuf, Arc<str>>;

#[derive(Default)]
pub struct Overlay {
    texts: Texts,
    /// Each as it was when it was first asked for.
    asked_for: Mutex<BTreeMap<PathBuf, Stamp>>,
}

/// Absolute, and without `.` and `..`. Links are not followed, since an editor does not follow them either.
pub fn full_path(path: &Path) -> PathBuf {
    let mut full = PathBuf::new();
    for step in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        if step != Component::ParentDir || !full.pop() {
            full.push(step);
        }
    }
    full
}

impl Overlay {
    pub fn new(texts: Texts) -> Overlay {
        Overlay { texts, ..Overlay::default() }
    }

    pub fn note(&self, path: &Path) -> Option<&Arc<str>> {
        let full = full_path(path);
        let text = self.texts.get(&full);
        self.asked_for
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(full)
            .or_insert_with_key(|path| Stamp::of(path));
        text
    }

    /// Whether they were there or not.
    pub fn asked_for(&self) -> BTreeSet<PathBuf> {
        self.stamps().into_keys().collect()
    }

    pub fn stamps(&self) -> BTreeMap<PathBuf, Stamp> {
        self.asked_for.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl Host for Overlay {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        self.note(path).map_or_else(|| System.read(path, limit), |text| Ok(text.bytes().take(limit as usize).collect()))
    }

    fn exists(&self, path: &Path) -> bool {
        self.note(path).is_some() || System.exists(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.note(path).is_some() || System.is_file(path)
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        System.real_path(path)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        System.names_in(folder)
    }

    fn cache(&self) -> Option<Cache> {
        System.cache()
    }

    fn now(&self) -> Duration {
        System.now()
    }

    fn on_threads(&self, at_most: usize, work: &(dyn Fn() + Sync)) {
        System.on_threads(at_most, work);
    }

    fn on_stack(&self, bytes: usize, work: &mut (dyn FnMut() + Send)) -> io::Result<()> {
        System.on_stack(bytes, work)
    }
}
