//! Waits for files to be saved. Looking at their dates works with every editor and every file system.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

/// A file's date and length, if it is there. Dates are compared only with each other, since the clock of a file system
/// lags behind the machine's.
#[derive(Clone, Copy, PartialEq)]
pub struct Stamp(Option<(Option<SystemTime>, u64)>);

impl Stamp {
    pub fn of(path: &Path) -> Stamp {
        Stamp(std::fs::metadata(path).ok().map(|file| (file.modified().ok(), file.len())))
    }
}

/// Each stamp is from before its file was read, so a save while the last run was busy counts too. `is_outdated`
/// may end the wait for another reason.
pub fn until_changed(files: &BTreeMap<PathBuf, Stamp>, is_outdated: impl Fn() -> bool) {
    while files.iter().all(|(path, &stamp)| Stamp::of(path) == stamp) && !is_outdated() {
        std::thread::sleep(BETWEEN_LOOKS);
    }
    // An editor may save in several steps.
    std::thread::sleep(BETWEEN_LOOKS);
}
