//! Puts the names into a folder.

use std::path::Path;
use std::{fs, io};

use crate::Error;
use crate::cli::failure::{Failure, Outcome};

/// Returns how many there are. Nothing is changed if one of the names belongs to something else.
pub fn install(folder: &Path, names: &[&str]) -> Outcome<usize> {
    let program =
        program().map_err(|cause| Failure::Message(format!("cannot find this program's own file: {cause}")))?;
    let paths: Vec<_> =
        names.iter().map(|name| folder.join(format!("{name}{}", std::env::consts::EXE_SUFFIX))).collect();
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok() && !is_ours(path, &program)) {
        return Err(Failure::Message(format!("{} is another program; choose a folder of its own", taken.display())));
    }
    fs::create_dir_all(folder).map_err(|cause| Error::writing(folder, cause))?;
    for path in &paths {
        let _ = fs::remove_file(path);
        link(&program, path).map_err(|cause| Error::writing(path, cause))?;
    }
    Ok(paths.len())
}

/// Under Python, the running program is the interpreter, and the command is a script beside it or on the path.
pub fn program() -> io::Result<std::path::PathBuf> {
    let running = std::env::current_exe()?;
    if !running.file_name().is_some_and(|name| name.to_string_lossy().starts_with("python")) {
        return Ok(running);
    }
    let name = format!("lemmaton{}", std::env::consts::EXE_SUFFIX);
    let given =
        std::env::args_os().skip(1).map(std::path::PathBuf::from).find(|path| path.ends_with(&name) && path.is_file());
    let on_path = || {
        std::env::split_paths(&std::env::var_os("PATH")?).map(|folder| folder.join(&name)).find(|path| path.is_file())
    };
    std::path::absolute(given.or_else(on_path).ok_or(io::ErrorKind::NotFound)?)
}

/// A link to this program, or to a Lemmaton that has since moved, or a copy of it.
pub fn is_ours(path: &Path, program: &Path) -> bool {
    let length = |path: &Path| path.metadata().ok().map(|file| file.len());
    match fs::read_link(path) {
        Ok(target) => target == program || target.file_stem().is_some_and(|name| name == "lemmaton"),
        Err(_) if length(path) != length(program) => false,
        Err(_) => fs::read(path).is_ok_and(|bytes| fs::read(program).is_ok_and(|own| own == bytes)),
    }
}

#[cfg(unix)]
fn link(program: &Path, path: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(program, path)
}

/// A symbolic link would need a privilege.
#[cfg(not(unix))]
fn link(program: &Path, path: &Path) -> io::Result<()> {
    fs::hard_link(program, path).or_else(|_| fs::copy(program, path).map(drop))
}
