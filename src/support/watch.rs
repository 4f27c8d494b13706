//! Waits for files to be saved. Looking at their dates works with every editor and every file system.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

/// Returns at once if one was saved after `started`, while the last run was busy.
pub fn until_changed(files: &BTreeSet<PathBuf>, started: SystemTime) {
    let stamp = |path: &PathBuf| std::fs::metadata(path).ok().map(|file| (file.modified().ok(), file.len()));
    let look = || files.iter().map(stamp).collect::<Vec<_>>();
    let first = look();
    let run = started..=SystemTime::now();
    if !first.iter().flatten().any(|(saved, _)| saved.is_some_and(|saved| run.contains(&saved))) {
        while look() == first {
            std::thread::sleep(BETWEEN_LOOKS);
        }
    }
    // An editor may save in several steps.
    std::thread::sleep(BETWEEN_LOOKS);
}
