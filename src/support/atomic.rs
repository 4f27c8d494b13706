//! Replaces a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::Error;

/// A file that takes the place of its destination on `commit`. Dropping it leaves the destination as it was.
pub struct AtomicFile {
    file: File,
    way: Way,
}

enum Way {
    /// The file has no name until it is whole, so that not even a killed process leaves it behind.
    Nameless {
        destination: PathBuf,
    },
    Named {
        temporary: TempPath,
        destination: PathBuf,
    },
    /// A device or a pipe, such as `/dev/stdout`, which must not be renamed over.
    Direct,
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<AtomicFile> {
        // A link keeps pointing where it did.
        let destination = past_links(path)?;
        let existing = fs::metadata(&destination).ok();
        if is_descriptor(&destination) || existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(AtomicFile { file: File::options().append(true).open(destination)?, way: Way::Direct });
        }
        let (file, way) = match nameless::create(folder_of(&destination)) {
            Some(file) => (file, Way::Nameless { destination }),
            None => {
                let (file, temporary) = make_beside(&destination, |path| File::create_new(path))?.into_parts();
                (file, Way::Named { temporary, destination })
            }
        };
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(AtomicFile { file, way })
    }

    pub fn commit(self) -> io::Result<()> {
        let Some(destination) = self.destination().map(Path::to_owned) else { return Ok(()) };
        self.file.sync_all()?;
        self.put_in_place()?;
        // Not every system can open or sync a folder. The rename is atomic regardless, only not yet durable.
        let _ = File::open(folder_of(&destination)).and_then(|folder| folder.sync_all());
        Ok(())
    }

    /// `None` for a device or a pipe.
    fn destination(&self) -> Option<&Path> {
        match &self.way {
            Way::Nameless { destination } | Way::Named { destination, .. } => Some(destination),
            Way::Direct => None,
        }
    }

    fn put_in_place(self) -> io::Result<()> {
        let (temporary, destination) = match self.way {
            Way::Direct => return Ok(()),
            Way::Named { temporary, destination } => (temporary, destination),
            Way::Nameless { destination } if nameless::link(&self.file, &destination).is_ok() => return Ok(()),
            Way::Nameless { destination } => (name_beside(&destination, self.file)?, destination),
        };
        Ok(temporary.persist(&destination)?)
    }
}

/// Commits many small files. To wait for the disk after each would take far longer than to write it.
///
/// A file that replaces none can lose nothing, and is put in place at once. The others wait until the disk has them.
#[derive(Default)]
pub struct Commits {
    waiting: Vec<AtomicFile>,
}

impl Commits {
    /// Each is an open file, and some systems allow only 256.
    const MOST_WAITING: usize = 128;

    pub fn add(&mut self, file: AtomicFile) -> Result<(), Error> {
        let Some(destination) = file.destination().map(Path::to_owned) else { return Ok(()) };
        if !destination.exists() {
            return file.put_in_place().map_err(|cause| Error::writing(&destination, cause));
        }
        self.waiting.push(file);
        if self.waiting.len() < Commits::MOST_WAITING { Ok(()) } else { self.finish() }
    }

    pub fn finish(&mut self) -> Result<(), Error> {
        let are_synced = nameless::sync_together(self.waiting.iter().map(|waiting| &waiting.file));
        for file in self.waiting.drain(..) {
            let destination = file.destination().map(Path::to_owned).unwrap_or_default();
            let synced = if are_synced { Ok(()) } else { file.file.sync_all() };
            synced.and_then(|()| file.put_in_place()).map_err(|cause| Error::writing(&destination, cause))?;
        }
        Ok(())
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn make_beside<T>(destination: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".lemmaton-").suffix(".tmp").make_in(folder_of(destination), make)
}

/// Whether the path names a file that is open already, as `/dev/stdout` does. It may be one that a shell appends to.
fn is_descriptor(path: &Path) -> bool {
    let folder = fs::canonicalize(folder_of(path)).unwrap_or_default();
    folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
}

/// Where a chain of links ends, whether or not a file is there yet.
fn past_links(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) if !is_descriptor(&path) => path = folder_of(&path).join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Only a rename can replace a file, and that needs a name to start from. Some sandboxes refuse links.
fn name_beside(destination: &Path, mut file: File) -> io::Result<TempPath> {
    if let Ok(linked) = make_beside(destination, |path| nameless::link(&file, path)) {
        return Ok(linked.into_temp_path());
    }
    let (mut copy, name) = make_beside(destination, |path| File::create_new(path))?.into_parts();
    copy.set_permissions(file.metadata()?.permissions())?;
    file.rewind()?;
    io::copy(&mut file, &mut copy)?;
    copy.sync_all()?;
    Ok(name)
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open, syncfs};

    /// `None` if the file system has no such files, or `/proc` is missing.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        open(folder, flags, Mode::from(0o666)).ok().map(File::from).filter(|file| handle(file).exists())
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(linkat(CWD, handle(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    /// Whether one call has put all these files on their disk.
    pub fn sync_together<'a>(mut files: impl Iterator<Item = &'a File>) -> bool {
        let device = |file: &File| file.metadata().map(|metadata| metadata.dev()).ok();
        files.next().is_some_and(|first| files.all(|other| device(other) == device(first)) && syncfs(first).is_ok())
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub fn link(_file: &File, _path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn sync_together<'a>(_files: impl Iterator<Item = &'a File>) -> bool {
        false
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    file.write_all(bytes)?;
    file.commit()
}
