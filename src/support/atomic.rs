//! Replaces a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A file that takes the place of its destination on `commit`. Dropping it leaves the destination as it was.
pub enum AtomicFile {
    Pending {
        temporary: NamedTempFile,
        destination: PathBuf,
    },
    /// A device or a pipe, such as `/dev/stdout`, which must not be renamed over.
    Direct(File),
}

impl AtomicFile {
    pub fn create(path: &Path) -> io::Result<AtomicFile> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return File::create(path).map(AtomicFile::Direct);
        }
        // A link keeps pointing where it did.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let mut builder = tempfile::Builder::new();
        builder.prefix(".lemmaton-").suffix(".tmp");
        let create_new = |path: &Path| File::options().write(true).create_new(true).open(path);
        let temporary = builder.make_in(folder_of(&destination), create_new)?;
        if let Some(metadata) = existing {
            temporary.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(AtomicFile::Pending { temporary, destination })
    }

    pub fn commit(self) -> io::Result<()> {
        let AtomicFile::Pending { temporary, destination } = self else { return Ok(()) };
        temporary.as_file().sync_all()?;
        temporary.persist(&destination)?;
        // Not every system can open or sync a folder. The rename is atomic regardless, only not yet durable.
        let _ = File::open(folder_of(&destination)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            AtomicFile::Pending { temporary, .. } => temporary.as_file_mut().write(bytes),
            AtomicFile::Direct(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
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
