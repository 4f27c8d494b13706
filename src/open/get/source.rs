//! Where the files of treebanks come from, and whether they are the published ones.

use std::fmt;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::treebanks::{File, TAG, Treebank};
use crate::Error;

const VARIABLE: &str = "LEMMATON_TREEBANKS";
const GITHUB: &str = "https://raw.githubusercontent.com";

#[derive(Clone, Debug)]
pub enum Source {
    /// Its address, without a slash at the end.
    Server(String),
    Folder(PathBuf),
}

impl Source {
    pub fn from_environment() -> Source {
        match std::env::var_os(VARIABLE).filter(|value| !value.is_empty()) {
            Some(value) => Source::of(value.as_ref()),
            None => Source::Server(GITHUB.to_owned()),
        }
    }

    pub fn of(place: &Path) -> Source {
        match place.to_str().and_then(|text| Some((text, text.split_once("://")?))) {
            Some((_, ("file", folder))) => Source::Folder(folder.into()),
            Some((address, _)) => Source::Server(address.trim_end_matches('/').to_owned()),
            None => Source::Folder(place.to_owned()),
        }
    }
}

/// It leaves out the user and password of an address.
impl fmt::Display for Source {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Source::Folder(folder) => folder.display().fmt(formatter),
            Source::Server(address) => {
                let (scheme, rest) = address.split_once("://").unwrap_or(("", address));
                let host_end = rest.find('/').unwrap_or(rest.len());
                let host_start = rest[..host_end].rfind('@').map_or(0, |at| at + 1);
                write!(formatter, "{scheme}://{}", &rest[host_start..])
            }
        }
    }
}

/// What follows a server's address.
pub fn path_on_server(treebank: &Treebank, file: File) -> String {
    format!("UniversalDependencies/UD_{}/{TAG}/{}", treebank.name, file.name)
}

/// A folder may mirror the server, be an unpacked release, or hold the files themselves.
pub fn path_in_folder(folder: &Path, treebank: &Treebank, file: File) -> Result<PathBuf, Error> {
    let places = [path_on_server(treebank, file), format!("UD_{}/{}", treebank.name, file.name), file.name.to_owned()];
    places.iter().map(|place| folder.join(place)).find(|path| path.is_file()).ok_or_else(|| {
        let cause = if folder.is_dir() {
            format!("this folder has none of {}", places.join(", "))
        } else {
            format!("no such folder; {VARIABLE} is a folder, or an address that begins with http:// or https://")
        };
        Error::reading(folder, io::Error::new(ErrorKind::NotFound, cause))
    })
}

pub fn blob_id(bytes: &[u8]) -> String {
    let mut hash = sha1_smol::Sha1::from(format!("blob {}\0", bytes.len()));
    hash.update(bytes);
    hash.digest().to_string()
}

pub fn verify(file: File, bytes: &[u8]) -> io::Result<()> {
    let (found, length) = (blob_id(bytes), bytes.len() as u64);
    if found == file.blob {
        return Ok(());
    }
    let sizes = match file.bytes {
        Some(right) if right != length => format!("it has {length} bytes and not {right}, and "),
        _ => String::new(),
    };
    let cause = format!(
        "this is not the file of the release {TAG}, or it is cut short: {sizes}its git blob id is {found} and not {}",
        file.blob
    );
    Err(io::Error::new(ErrorKind::InvalidData, cause))
}
