//! What the fuzz targets share.

use std::path::PathBuf;
use std::sync::LazyLock;

use lemmaton::{Compiler, Dialect, Error, Model};
use tempfile::TempDir;

static SCRATCH: LazyLock<TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

pub fn scratch_file(name: &str, bytes: &[u8]) -> PathBuf {
    let path = SCRATCH.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

/// Any input may be refused, but what compiles must run.
pub fn compile(extension: &str, bytes: &[u8]) {
    let dialect = if bytes.len().is_multiple_of(2) { Dialect::Foma } else { Dialect::Hfst };
    let path = scratch_file(&format!("input.{extension}"), bytes);
    match Compiler::new().dialect(dialect).max_memory(256 << 10).compile([path]) {
        Ok(compiled) => exercise(&compiled.model).unwrap(),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

pub fn exercise(model: &Model) -> Result<(), Error> {
    for mut lookup in [model.analyzer().max_answers(20), model.generator().max_answers(20)] {
        for word in ["", "a", "ab", "uncats", "cat+Pl", "ñ!"] {
            lookup.lookup(word)?.iter().for_each(drop);
        }
    }
    let mut processor = model.text_processor()?;
processor.analyze("M. Roux ferme la porte du jardin, ñ!")?;
processor.find("a cat", false).map(drop)
}
