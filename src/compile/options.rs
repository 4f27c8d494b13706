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

/// How a script prints.
#[derive(Clone, Copy, Default)]
pub struct Voice {
    /// The tool whose lines are copied, for the Makefiles that read them.
    pub peer: Option<Dialect>,
    /// Whether it tells the size of each network that it has to build anyway.
    pub reports_sizes: bool,
}

#[derive(Clone)]
pub struct Options {
    pub host: Arc<dyn Host>,
    /// `None` takes it from the files.
    pub dialect: Option<Dialect>,
    /// Texts that are found before the host is asked.
    pub sources: IndexMap<PathBuf, Arc<String>>,
    /// For the files that do not tell their own. The lowering asks `Files::given_encoding` for it.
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
    /// Whether a combining mark in lexd is a symbol of its own.
    pub splits_marks: bool,
    /// A line of lexc or lexd that has one of these is left out, as by `grep -v`.
    pub left_out: Vec<String>,
    /// Files that are applied to the upper side of the result, in this order.
    pub upper_files: Vec<PathBuf>,
    pub voice: Voice,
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
            splits_marks: false,
            left_out: Vec::new(),
            upper_files: Vec::new(),
            voice: Voice::default(),
        }
    }
}

/// The options that decide which model the same files give. It is hashed into the keys of cached models.
#[derive(Hash)]
pub struct Meaning<'a> {
    dialect: Option<Dialect>,
    sources: Vec<(&'a PathBuf, &'a Arc<String>)>,
    /// Only an encoding such as UTF-16, which changes how even ASCII is read. Another counts where a file needs it.
    encoding: Option<&'static str>,
    script_effects: bool,
    allow_system: bool,
    inverts: bool,
    resolves_conflicts: bool,
    alternative: Option<&'a str>,
    variant: Option<&'a str>,
    is_textbook: bool,
    splits_marks: bool,
    left_out: &'a [String],
    upper_files: &'a [PathBuf],
}

impl Options {
    pub fn meaning(&self) -> Meaning<'_> {
        // Every field is named, so that a new option does not compile until it has been judged.
        let Options {
            dialect,
            sources,
            encoding,
            script_effects,
            allow_system,
            inverts,
            resolves_conflicts,
            alternative,
            variant,
            is_textbook,
            splits_marks,
            left_out,
            upper_files,
            voice: _,
            host: _,
            limits: _,
            uses_cache: _,
            write_anywhere: _,
            save_format: _,
            progress: _,
            cancellation: _,
            is_checking: _,
            keeps_entries: _,
            keeps_alternatives: _,
            keeps_states: _,
        } = self;
        Meaning {
            dialect: *dialect,
            sources: sources.iter().collect(),
            encoding: encoding.filter(|given| !given.0.is_ascii_compatible()).map(|given| given.0.name()),
            script_effects: *script_effects,
            allow_system: *allow_system,
            inverts: *inverts,
            resolves_conflicts: *resolves_conflicts,
            alternative: alternative.as_deref(),
            variant: variant.as_deref(),
            is_textbook: *is_textbook,
            splits_marks: *splits_marks,
            left_out,
            upper_files,
        }
    }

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
