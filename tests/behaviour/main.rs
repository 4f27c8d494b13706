//! The product as its users meet it.

mod cases;
mod command;
mod corpora;
mod damage;
mod dictionaries;
mod docs;
mod editor;
mod english;
mod examples;
mod foreign;
mod formats;
mod get;
mod lemmas;
mod limits;
mod loading;
mod lttoolbox;
mod markup;
mod own_needs;
mod paradigms;
mod projects;
mod search;
mod slips;
mod streams;
mod tables;
mod terms;
mod textbook;
mod tokens;
mod toolbox;
mod training;
mod workbench;
mod writing;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const PROGRAM: &str = env!("CARGO_BIN_EXE_lemmaton");

/// A folder in which to run the command.
struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    status: Option<i32>,
    bytes: Vec<u8>,
    out: String,
    err: String,
}

/// The tests share one cache, so that English is compiled once.
fn shared_cache() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache")
}

impl Sandbox {
    fn new() -> Sandbox {
        Sandbox(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Sandbox {
        self.write(name, content);
        self
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split(' ')).current_dir(self.0.path()).env("XDG_CACHE_HOME", shared_cache());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
        finish(self.command(arguments), input.as_ref())
    }

    /// What a command prints, which must succeed.
    #[track_caller]
    fn ok(&self, arguments: &str, input: impl AsRef<[u8]>) -> String {
        let ran = self.run(arguments, input);
        assert_eq!(ran.status, Some(0), "{arguments}: {}", ran.err);
        ran.out
    }

    #[track_caller]
    fn fails(&self, arguments: &str, input: impl AsRef<[u8]>, status: i32, message: &str) -> Ran {
        let ran = self.run(arguments, input);
        assert!(ran.status == Some(status) && ran.err.contains(message), "{arguments}: {:?} {}", ran.status, ran.err);
        ran
    }
}

fn finish(mut command: Command, input: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    Ran { status: output.status.code(), bytes: output.stdout, out, err }
}

fn compile(name: &str, text: &str) -> Result<lemmaton::Compiled, lemmaton::Error> {
    lemmaton::Compiler::new().source(name, text).compile([name])
}

fn outputs(answers: &lemmaton::Answers) -> Vec<&str> {
    answers.iter().map(|answer| answer.output).collect()
}

fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
}
