//! Runs the examples in the docs. A block marked `file=NAME` is saved, and a `console` block is replayed.
#![cfg(unix)]

use std::path::Path;
use std::process::{Command, Stdio};

use crate::{PROGRAM, ROOT, Sandbox, entries, finish, shared_cache};

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

fn replay(page: &Path) -> usize {
    let (sandbox, mut commands) = (Sandbox::new(), 0);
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
            assert!(words(&printed) == words(expected), "{page:?}: {line}\n{printed}");
            commands += 1;
        }
    }
    commands
}

#[test]
fn examples_print_what_they_show() {
    let pages = entries("docs").into_iter().filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    assert!(pages.chain([Path::new(ROOT).join("README.md")]).map(|page| replay(&page)).sum::<usize>() > 10);
}
