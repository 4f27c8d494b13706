//! From source files to a minimal transducer, with warnings.
//!
//! Each language's module walks its tree and adds to one `Plan`; nothing large is computed until that is run.

mod audit;
pub mod cache;
mod definitions;
mod entries;
mod files;
mod gram;
mod lexc;
mod lexd;
mod limits;
mod lists;
mod multichar;
mod plan;
mod regex;
mod script;
mod session;
mod textbook;
mod trace;
mod twolc;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::Encoding;
use indexmap::IndexMap;
pub use limits::Limits;
pub use plan::{Fingerprint, Progress};
pub use session::{Product, Session};
pub use trace::{Step, Tracer};

use crate::Dialect;
use crate::automaton::Algebra;
use crate::diagnostic::{Report, Span};

#[derive(Clone, Default)]
pub struct Options {
    pub dialect: Option<Dialect>,
    /// Texts that are found before the disk is looked at.
    pub sources: IndexMap<PathBuf, Arc<String>>,
    pub encoding: Option<&'static Encoding>,
    pub limits: Limits,
    pub cache: Option<PathBuf>,
    /// Whether a script's printing and saving is carried out.
    pub script_effects: bool,
    pub allow_system: bool,
    pub write_anywhere: bool,
    pub progress: Option<Progress>,
    /// Whether to note where each entry was written, for `why`.
    pub keeps_origins: bool,
    /// Whether to look for the warnings of `check`.
    pub audits: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Gram,
    Lexc,
    Lexd,
    Twolc,
    Regex,
    Att,
    Prolog,
    WordList,
    Table,
    Script,
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Language {
    pub fn of(path: &Path) -> Language {
        match extension(path).as_str() {
            "gram" => Language::Gram,
            "lexc" | "lex" => Language::Lexc,
            "lexd" => Language::Lexd,
            "twol" | "twolc" => Language::Twolc,
            "regex" | "regexp" | "spellrelax" | "xre" => Language::Regex,
            "att" => Language::Att,
            "prolog" | "pl" => Language::Prolog,
            "txt" => Language::WordList,
            "tsv" => Language::Table,
            _ => Language::Script,
        }
    }
}

pub fn default_dialect(files: &[PathBuf]) -> Dialect {
    let is_foma = files.iter().any(|path| extension(path) == "foma")
        || files.first().is_some_and(|path| crate::formats::is_compiled_as_foma(path));
    if is_foma { Dialect::Foma } else { Dialect::Hfst }
}

fn too_large(span: Span, algebra: Algebra) -> Box<Report> {
    let message =
        format!("an automaton for this grows too large for the memory limit of {} MB", algebra.max_bytes >> 20);
    Report::error(span, message).help("simplify it, or raise the limit with `--max-memory`")
}
