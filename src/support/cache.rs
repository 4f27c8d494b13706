//! The build cache: files named by the hash of what they were computed from.
//!
//! It is only ever a short cut. Any failure to read or write it is a miss, and its readers check what they get.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;

use hashbrown::HashSet;

use super::atomic::write_atomically;
use super::fingerprint::Fingerprint;

/// Beyond this, the entries that were used longest ago are removed.
const MAX_BYTES: u64 = 1 << 30;

pub struct Cache {
    folder: PathBuf,
    /// Tells this build of Lemmaton from others, whose results may differ.
    build: u128,
    /// A plan asks for many thousands of hashes, so the folder is listed once.
    listing: OnceLock<HashSet<u128>>,
    has_grown: AtomicBool,
}

fn key_of(path: &Path) -> Option<u128> {
    let name = path.file_name()?.to_str()?;
    u128::from_str_radix(name, 16).ok().filter(|_| name.len() == 32)
}

/// Where the system has no nameless files, a killed writer leaves its own behind.
fn is_leftover(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with(".lemmaton-") || name.starts_with(".part-")
}

impl Cache {
    pub fn default_folder() -> Option<PathBuf> {
        Some(dirs::cache_dir()?.join("lemmaton"))
    }

    pub fn new(folder: PathBuf) -> Cache {
        let build = Fingerprint::of(env!("LEMMATON_SOURCE_HASH"));
        Cache { folder, build, listing: OnceLock::new(), has_grown: AtomicBool::new(false) }
    }

    fn path(&self, hash: u128) -> PathBuf {
        self.folder.join(format!("{:032x}", hash ^ self.build))
    }

    /// The files that the cache itself made: entries, and what killed writers left.
    fn files(&self) -> impl Iterator<Item = PathBuf> {
        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        entries.map(|entry| entry.path()).filter(|path| key_of(path).is_some() || is_leftover(path))
    }

    /// The file of an entry, which now counts as used.
    pub fn find(&self, hash: u128) -> Option<PathBuf> {
        let listing = self.listing.get_or_init(|| self.files().filter_map(|path| key_of(&path)).collect());
        listing.get(&(hash ^ self.build))?;
        let _ = File::open(self.path(hash)).and_then(|file| file.set_modified(SystemTime::now()));
        Some(self.path(hash))
    }

    pub fn load(&self, hash: u128) -> Option<Vec<u8>> {
        fs::read(self.find(hash)?).ok()
    }

    /// An entry appears whole or not at all.
    pub fn store(&self, hash: u128, bytes: &[u8]) {
        let write = || fs::create_dir_all(&self.folder).and_then(|()| write_atomically(&self.path(hash), bytes));
        self.has_grown.fetch_or(write().is_ok(), Ordering::Relaxed);
    }

    /// Removes the least recently used entries until at most `limit` bytes remain, and returns how many do.
    pub fn shrink_to(&self, limit: u64) -> u64 {
        let describe = |path: PathBuf| fs::metadata(&path).ok().map(|file| (file.modified().ok(), file.len(), path));
        let mut entries: Vec<_> = self.files().filter_map(describe).collect();
        entries.sort();
        let mut total: u64 = entries.iter().map(|entry| entry.1).sum();
        for (_, bytes, path) in entries {
            if (total > limit || limit == 0) && fs::remove_file(path).is_ok() {
                total -= bytes;
            }
        }
        total
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        if *self.has_grown.get_mut() {
            self.shrink_to(MAX_BYTES);
        }
    }
}
