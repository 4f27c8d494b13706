//! Finds the input files of a job, and opens them as UTF-8 whatever they are packed and encoded in.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use walkdir::{DirEntry, WalkDir};

use super::packing::unpacked;
use crate::support::decode::{decode, decoding};
use crate::support::lines::line_count;
use crate::{Encoding, Error};

const STANDARD_INPUT: &str = "-";

pub struct Document {
    pub path: PathBuf,
    /// Its name within a folder that mirrors the input.
    pub relative: PathBuf,
}

/// Is told how many more bytes have been read.
pub type Advance<'a> = dyn Fn(usize) + Sync + 'a;

struct Counted<'a> {
    input: Box<dyn Read + Send>,
    advance: &'a Advance<'a>,
    cancellation: &'a AtomicBool,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.cancellation.load(Ordering::Relaxed) {
            return Err(io::Error::other("the job was cancelled"));
        }
        self.input.read(buffer).inspect(|&count| (self.advance)(count))
    }
}

impl Document {
    fn alone(path: &Path) -> Document {
        Document { path: path.to_owned(), relative: path.file_name().unwrap_or_default().into() }
    }

    pub fn is_standard_input(&self) -> bool {
        self.path == Path::new(STANDARD_INPUT)
    }

    /// For messages.
    pub fn name(&self) -> &Path {
        if self.is_standard_input() { Path::new("standard input") } else { &self.path }
    }

    /// Standard input may be a file too.
    pub fn file(&self) -> &Path {
        if self.is_standard_input() { Path::new("/dev/stdin") } else { &self.path }
    }

    /// Its text, and whether that had a byte-order mark.
    pub(super) fn open<'a>(
        &self,
        encoding: Option<Encoding>,
        advance: &'a Advance<'a>,
        cancellation: &'a AtomicBool,
    ) -> io::Result<(impl BufRead + Send + use<'a>, bool)> {
        let input: Box<dyn Read + Send> =
            if self.is_standard_input() { Box::new(io::stdin()) } else { Box::new(File::open(&self.path)?) };
        let mut input = unpacked(BufReader::new(Counted { input, advance, cancellation }))?;
        let is_marked = encoding_rs::Encoding::for_bom(input.fill_buf()?).is_some();
        Ok((BufReader::new(decoding(input, encoding)?), is_marked))
    }
}

/// The files that `inputs` name. A folder's files come in the order of their
/// names. Hidden ones, and the `output` folder, are left out.
pub fn documents(inputs: &[PathBuf], output: Option<&Path>) -> Result<Vec<Document>, Error> {
    let output = output.and_then(|output| output.canonicalize().ok());
    let is_wanted = |entry: &DirEntry| {
        let is_output = entry.file_type().is_dir() && output.is_some() && entry.path().canonicalize().ok() == output;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        entry.depth() == 0 || !(is_output || is_hidden)
    };
    let mut documents = Vec::new();
    for input in inputs {
        if !input.is_dir() {
            documents.push(Document::alone(input));
            continue;
        }
        // Each of several folders keeps its own name in the mirror.
        let base = if inputs.len() > 1 { input.parent().unwrap_or(input) } else { input };
        for entry in WalkDir::new(input).sort_by_file_name().into_iter().filter_entry(is_wanted) {
            let path = entry.map_err(|error| Error::reading(input, error.into()))?.into_path();
            if path.is_file() {
                let steps = path.strip_prefix(base).unwrap_or(&path).components();
                let relative = steps.filter(|step| matches!(step, Component::Normal(_))).collect();
                documents.push(Document { path, relative });
            }
        }
    }
    Ok(documents)
}

/// A whole text file, such as a word list. The error is a message that names the file.
pub fn read_text(path: &Path, encoding: Option<Encoding>) -> Result<String, String> {
    let bytes = std::fs::read(path).map_err(|cause| Error::reading(path, cause).to_string())?;
    decode(bytes, encoding).map_err(|problem| {
        let line = 1 + line_count(problem.before.as_bytes());
        let advice = if problem.is_text { "; name the encoding with `--encoding`" } else { "" };
        format!("{}:{line}: {}{advice}", path.display(), problem.cause)
    })
}
