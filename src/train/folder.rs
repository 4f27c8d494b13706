//! A treebank's folder as it is published: its parts, and its licence.

use std::path::{Path, PathBuf};

use crate::Error;

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Train,
    Dev,
    Test,
}

fn part_of(path: &Path) -> Option<Part> {
    let name = path.file_name()?.to_str()?.to_lowercase();
    let parts = [("train", Part::Train), ("dev", Part::Dev), ("test", Part::Test)];
    name.rsplit(['-', '_', '.']).find_map(|word| parts.iter().find(|(own, _)| *own == word).map(|&(_, part)| part))
}

/// The CoNLL-U files of one part of a folder. Files that are named for no part are for training, unless some are.
pub fn files_of(folder: &Path, wanted: Part) -> Result<Vec<PathBuf>, Error> {
    let entries = std::fs::read_dir(folder).map_err(|cause| Error::reading(folder, cause))?;
    let is_treebank =
        |path: &PathBuf| path.to_str().is_some_and(|name| name.ends_with(".conllu") || name.ends_with(".conllu.gz"));
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).filter(is_treebank).collect();
    files.sort();
    let has_part = files.iter().any(|path| part_of(path) == Some(wanted));
    files.retain(|path| {
        part_of(path) == Some(wanted) || (wanted == Part::Train && !has_part && part_of(path).is_none())
    });
    Ok(files)
}

/// The code that the names of all the files begin with, if they are named as Universal Dependencies names them.
pub fn language_of(files: &[PathBuf]) -> Option<&str> {
    let mut codes = files.iter().map(|path| {
        let (treebank, _) = path.file_name()?.to_str()?.split_once("-ud")?;
        let code = treebank.split('_').next()?;
        (matches!(code.len(), 2 | 3) && code.bytes().all(|byte| byte.is_ascii_lowercase())).then_some(code)
    });
    let first = codes.next()??;
    codes.all(|code| code == Some(first)).then_some(first)
}

/// From the README's line `License: …`, or else the start of the licence file.
pub fn licence_in(folder: &Path) -> Option<String> {
    const LONGEST: usize = 200;
    let read = |name: &&str| std::fs::read_to_string(folder.join(name)).ok();
    let stated = ["README.md", "README.txt", "README"].iter().filter_map(read).find_map(|text| {
        text.lines().find_map(|line| line.strip_prefix("License:").or(line.strip_prefix("Licence:"))).map(str::to_owned)
    });
    let text = stated.or_else(|| ["LICENSE.txt", "LICENSE.md", "LICENSE"].iter().find_map(read))?;
    let first_paragraph = text.trim().split("\n\n").next()?.split_whitespace().collect::<Vec<_>>().join(" ");
    Some(first_paragraph.chars().take(LONGEST).collect())
}
