//! How a grammar is to be compiled.

use std::path::PathBuf;
use std::sync::Arc;

use indexmap::IndexMap;

use super::Limits;
use crate::interop::SaveFormat;
use crate::plan::{Progress, Resources};
use crate::support::cache::Cache;
use crate::support::host::{Bare, Host};
use crate::support::system::System;
use crate::{Dialect, Encoding};
use std::sync::atomic::AtomicBool;

#[derive(Clone)]
pub struct Options {
    pub host: Arc<dyn Host>,
    /// `None` takes it from the files.
    pub dialect: Option<Dialect>,
    /// Texts that are found before the host is asked.
    pub sources: IndexMap<PathBuf, Arc<String>>,
    pub encoding: Option<Encoding>,
    pub limits: Limits,
    pub uses_cache: bool,
    /// Whether a script's printing and saving is carried out.
    pub script_effects: bool,
    /// Whether a script may run commands.
    pub allow_system: bool,
    /// Whether a script may write outside the working folder and its own.
    pub write_anywhere: bool,
    pub save_format: SaveFormat,
    /// Whether the sides of the result change places.
    pub inverts: bool,
    pub progress: Option<Progress>,
    pub cancellation: Arc<AtomicBool>,
    /// Whether the more specific of two conflicting two-level rules wins.
    pub resolves_conflicts: bool,
    /// Which of an Apertium dictionary's entries with `alt` and with `v` are wanted.
    pub alternative: Option<String>,
    pub variant: Option<String>,
    /// Whether to warn of what is harmless too.
    pub is_checking: bool,
    /// Whether to note where each entry of a lexicon was written, which takes memory.
    pub keeps_entries: bool,
    /// Whether each alternative of a `.gram` rule gets a node of its own, which takes time.
    pub keeps_alternatives: bool,
    /// Whether to note the names of a linear grammar as its states.
    pub keeps_states: bool,
    /// Whether expressions and `.gram` files are written as courses write them.
    pub is_textbook: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            host: if cfg!(target_family = "wasm") { Arc::new(Bare) } else { Arc::new(System) },
            dialect: None,
            sources: IndexMap::new(),
            encoding: None,
            limits: Limits::default(),
            uses_cache: false,
            script_effects: false,
            allow_system: false,
            write_anywhere: false,
            save_format: SaveFormat::Own,
            inverts: false,
            progress: None,
            cancellation: Arc::default(),
            resolves_conflicts: false,
            alternative: None,
            variant: None,
            is_checking: false,
            keeps_entries: false,
            keeps_alternatives: false,
            keeps_states: false,
            is_textbook: false,
        }
    }
}

impl Options {
    pub fn cache(&self) -> Option<Cache> {
        if self.uses_cache { self.host.cache() } else { None }
    }

    pub(super) fn resources(&self) -> Resources {
        Resources {
            timings: Default::default(),
            host: self.host.clone(),
            cache: self.cache(),
            progress: self.progress.clone(),
            cancellation: self.cancellation.clone(),
        }
    }
}
