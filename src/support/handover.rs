//! Lets another program take the place of this one.

use std::ffi::OsString;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::process::Command;

/// Holds the name of the command that was handed over.
const VARIABLE: &str = "LEMMATON_HANDED_OVER";

/// Whether this process was started, by whatever way, from the program that `name` was handed over to.
pub fn is_handed_over(name: &str) -> bool {
    std::env::var_os(VARIABLE).is_some_and(|handed| handed == name)
}

/// Returns only if `program` cannot be started. It gets `input` if that is given, and else this one's standard input.
pub fn hand_over(name: &str, program: &Path, arguments: &[OsString], input: Option<&[u8]>) -> io::Error {
    let mut command = Command::new(program);
    command.args(arguments).env(VARIABLE, name);
    if let Some(bytes) = input {
        match file_of(bytes) {
            Ok(file) => _ = command.stdin(file),
            Err(cause) => return cause,
        }
    }
    become_command(command)
}

fn file_of(bytes: &[u8]) -> io::Result<std::fs::File> {
    let mut file = tempfile::tempfile()?;
    file.write_all(bytes)?;
    file.rewind()?;
    Ok(file)
}

#[cfg(unix)]
fn become_command(mut command: Command) -> io::Error {
    std::os::unix::process::CommandExt::exec(&mut command)
}

#[cfg(not(unix))]
fn become_command(mut command: Command) -> io::Error {
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(cause) => cause,
    }
}

#[cfg(unix)]
pub fn is_runnable(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
pub fn is_runnable(path: &Path) -> bool {
    path.is_file()
}
