//! The files and pipes that the commands read and write. An output file is written whole or not at all.

use std::io::Read;
use std::path::Path;

use super::call::Call;
use crate::Error;
use crate::automaton::{self, Fst};
use crate::cli::failure::{Failure, Outcome};
use crate::cli::streams::save;
use crate::interop::hfst::{self, Backend, Stored};
use crate::interop::read_as_hfst;
use crate::support::decode::decode;
use crate::support::inputs::Inputs;

pub const STANDARD_INPUT: &str = "standard input";

/// SFST's and the log semiring's are written as the back end nearest to them. HFST converts what it reads.
const BACKENDS: &[(Backend, &str)] = &[
    (Backend::OpenFst, "openfst-tropical ofst-tropical openfst ofst openfst-log ofst-log"),
    (Backend::Foma, "foma sfst"),
    (Backend::Optimized, "optimized-lookup-unweighted olu"),
    (Backend::WeightedOptimized, "optimized-lookup-weighted olw optimized-lookup ol"),
];

pub fn name_of(path: &Path) -> &Path {
    if path == Path::new("-") { Path::new(STANDARD_INPUT) } else { path }
}

pub fn bytes_of(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = if path == Path::new("-") {
        std::io::stdin().lock().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        std::fs::read(path)
    };
    Ok(read.map_err(|cause| Error::reading(name_of(path), cause))?)
}

pub fn text_of(path: &Path) -> Outcome<String> {
    decode(bytes_of(path)?, None).map_err(|problem| {
        let line = 1 + problem.before.matches('\n').count();
        Failure::Message(format!("{}:{line}: {}", name_of(path).display(), problem.cause))
    })
}

impl Call {
    pub fn backend(&self) -> Outcome<Option<Backend>> {
        self.choice("format", BACKENDS)
    }

    /// There is at least one.
    pub fn read(&self, path: &Path) -> Outcome<Vec<Stored>> {
        let read = read_as_hfst(&bytes_of(path)?, self.max_bytes()?);
        let read = read.and_then(|all| if all.is_empty() { Err("it holds no transducer".to_owned()) } else { Ok(all) });
        read.map_err(|cause| Failure::Message(format!("cannot read {}: {cause}", name_of(path).display())))
    }

    pub fn read_input(&self) -> Outcome<Vec<Stored>> {
        self.read(&self.input()?)
    }

    /// The same, fit to be operands.
    pub fn read_deterministic(&self, path: &Path) -> Outcome<Vec<Stored>> {
        let algebra = self.algebra()?;
        self.read_with(path, |fst| algebra.deterministic(fst))
    }

    fn read_with(&self, path: &Path, prepare: impl Fn(Fst) -> automaton::Outcome) -> Outcome<Vec<Stored>> {
        let prepared = |mut stored: Stored| {
            stored.transducer.fst = prepare(stored.transducer.fst)?;
            Ok(stored)
        };
        self.read(path)?.into_iter().map(prepared).collect()
    }

    /// The operands of a command that takes two files. Either may be standard input, and a lone file is the second.
    pub fn read_both(&self) -> Outcome<(Vec<Stored>, Vec<Stored>)> {
        let algebra = self.algebra()?;
        self.read_both_with(|fst| algebra.deterministic(fst))
    }

    pub fn read_both_with(&self, prepare: impl Fn(Fst) -> automaton::Outcome) -> Outcome<(Vec<Stored>, Vec<Stored>)> {
        let mut files = self.files();
        let second = self.path("input2").or_else(|| files.pop());
        let first = self.path("input1").or_else(|| files.pop());
        let [first, second] = [first, second].map(|path| path.unwrap_or_else(|| "-".into()));
        if !files.is_empty() || (first == second && first == Path::new("-")) {
            return Err(Failure::Usage("this command takes two files, of which one may be standard input".to_owned()));
        }
        Ok((self.read_with(&first, &prepare)?, self.read_with(&second, &prepare)?))
    }

    pub fn write(&self, all: &[Stored]) -> Outcome {
        self.write_bytes(&bytes_for(all)?)
    }

    /// The output may take the place of an input, which has been read by now.
    pub fn write_bytes(&self, bytes: &[u8]) -> Outcome {
        save(&self.output(), bytes, &Inputs::new::<&Path>([]))
    }
}

pub fn bytes_for(all: &[Stored]) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    all.iter().try_for_each(|stored| hfst::write(stored, &mut bytes))?;
    Ok(bytes)
}
