//! Runs the examples in the docs. A block marked `file=NAME` is saved, and a `console` block is replayed.
#![cfg(unix)]

use std::path::Path;
use std::process::{Command, Stdio};

use crate::{PROGRAM, ROOT, Sandbox, entries, finish, shared_cache};

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// For each command, what it printed if that is not what the page shows.
fn replay(page: &Path) -> Vec<Option<String>> {
    let (sandbox, mut outcomes) = (Sandbox::new(), Vec::new());
    for folder in ["grammars", "lexicons"] {
        std::os::unix::fs::symlink(Path::new(ROOT).join(folder), sandbox.path(folder)).unwrap();
    }
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    for block in std::fs::read_to_string(page).unwrap().split("\n```").skip(1).step_by(2) {
        let (label, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = label.split_once("file=") {
            sandbox.write(name, format!("{body}\n"));
        }
        for exchange in format!("\n{body}").split("\n$ ").skip(1).filter(|_| label == "console") {
            let (line, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &format!("({line}) 2>&1")])
                .current_dir(sandbox.path(""))
                .env("PATH", &path)
                .env("XDG_CACHE_HOME", shared_cache());
            shell.stdin(Stdio::piped()).stdout(Stdio::piped());
            let printed = finish(shell, b"").out;
            outcomes.push((words(&printed) != words(expected)).then(|| format!("{page:?}: {line}\n{printed}")));
        }
    }
    outcomes
}

#[test]
fn examples_print_what_they_show() {
    let pages = entries("docs").into_iter().filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let outcomes: Vec<_> = pages.chain([Path::new(ROOT).join("README.md")]).flat_map(|page| replay(&page)).collect();
    assert!(outcomes.len() > 10);
    let failures: String = outcomes.into_iter().flatten().collect();
    assert!(failures.is_empty(), "{failures}");
}
