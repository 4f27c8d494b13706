//! The command of the same name that ours stands in front of.

use std::ffi::OsString;
use std::path::PathBuf;

use super::links::{is_ours, program};
use crate::support::handover::{is_handed_over, is_runnable};

/// The first on the path that is not Lemmaton.
pub fn find(name: &str) -> Option<PathBuf> {
    // A script of that name may lead back here.
    if is_handed_over(name) {
        return None;
    }
    let own = program().ok()?;
    let file_name = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    let path = std::env::var_os("PATH")?;
    let mut places = std::env::split_paths(&path).map(|folder| folder.join(&file_name));
    places.find(|place| is_runnable(place) && !is_ours(place, &own))
}

/// Without the name, and without `--max-memory`, which is Lemmaton's own.
pub fn arguments_for(arguments: &[OsString]) -> Vec<OsString> {
    let mut kept = Vec::new();
    let mut rest = arguments.iter().skip(1);
    while let Some(argument) = rest.next() {
        if argument == "--max-memory" {
            rest.next();
        } else if !argument.to_string_lossy().starts_with("--max-memory=") {
            kept.push(argument.clone());
        }
    }
    kept
}
