//! The bytes of a model, mapped or owned. This file has the crate's only `unsafe`.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use memmap2::Mmap;

use super::MAGIC;

pub enum Bytes {
    Mapped(Mmap),
    Owned(Vec<u8>),
}

impl Bytes {
    #[expect(unsafe_code)]
    pub fn of_file(path: &Path) -> io::Result<Bytes> {
        let mut file = File::open(path)?;
        // SAFETY: the file must not be changed or truncated while it is mapped. Lemmaton never does: it replaces a
        // model by renaming a new file over it. `Model::open` asks the same of others.
        if let Ok(mapping) = unsafe { Mmap::map(&file) }
            && !mapping.is_empty()
        {
            return Ok(Bytes::Mapped(mapping));
        }
        // Pipes, and some file systems, cannot be mapped. The header tells whether reading on is worth it.
        let mut bytes = Vec::new();
        file.by_ref().take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
        if bytes == MAGIC {
            file.read_to_end(&mut bytes)?;
        }
        Ok(Bytes::Owned(bytes))
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Mapped(mapping) => mapping,
            Bytes::Owned(bytes) => bytes,
        }
    }
}
