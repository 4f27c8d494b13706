//! Runs the examples in the docs. A block marked `file=NAME` is saved, and a `console` block is replayed.
#![cfg(unix)]

use std::path::Path;
use std::process::{Command, Stdio};

use crate::{PROGRAM, ROOT, Ran, Sandbox, entries, finish, shared_cache};

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// A command must succeed, unless it ends in a comment such as `# status 1`.
fn status_of(line: &str) -> i32 {
    line.rsplit_once("# status ").map_or(0, |(_, status)| status.parse().unwrap())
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
            let mut shell = Command::new("bash");
            shell
                .args(["-o", "pipefail", "-c", &format!("({line}\n) 2>&1")])
                .current_dir(sandbox.path(""))
                .env("PATH", &path)
                .env("XDG_CACHE_HOME", shared_cache());
            shell.stdin(Stdio::piped()).stdout(Stdio::piped());
            let Ran { out, status, .. } = finish(shell, b"");
            let is_as_shown = words(&out) == words(expected) && status == Some(status_of(line));
            outcomes.push((!is_as_shown).then(|| format!("{page:?}: {line}\n{out}status {status:?}\n")));
        }
    }
    for picture in entries(sandbox.path("")).iter().filter(|path| path.extension().is_some_and(|kind| kind == "svg")) {
        let shown = Path::new(ROOT).join("docs").join(picture.file_name().unwrap());
        let is_stale = std::fs::read(&shown).ok() != std::fs::read(picture).ok();
        outcomes.push(is_stale.then(|| format!("{shown:?} is not what {page:?} draws\n")));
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

#[test]
fn the_reference_of_commands_is_current() {
    let page = std::fs::read_to_string(Path::new(ROOT).join("docs/commands.md")).unwrap();
    assert!(page.contains("\n## lookup\n") && page.contains("`--max-depth <N>`"));
    assert!(page == Sandbox::new().ok("man --markdown", ""), "run `lemmaton man --markdown > docs/commands.md`");
}

#[test]
fn the_readme_lists_every_page() {
    let readme = std::fs::read_to_string(Path::new(ROOT).join("README.md")).unwrap();
    for page in entries("docs").iter().filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        assert!(readme.contains(&format!("(docs/{})", page.file_name().unwrap().display())), "{page:?}");
    }
}
