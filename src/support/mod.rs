//! Small tools that several parts share. They know nothing of transducers.
//!
//! - The outside world: `host` is what the compiler may ask of it, and `system` the usual answer. `atomic` replaces
//!   files, `inputs` says which it must not, `decode` turns their bytes into text, and `cache` keeps results between runs.
//! - Numbering things: `interner` gives equal values one number, `shared_map` does so for many threads, and `fingerprint` one hash.
//! - `flag` says what flag diacritics do, `components` finds the cycles of a graph, and `selection` serves hot loops.

pub mod atomic;
#[cfg(feature = "compiler")]
pub mod cache;
pub mod casing;
pub mod components;
#[cfg(feature = "corpus")]
pub mod conllu;
pub mod conversions;
#[cfg(feature = "compiler")]
pub mod decode;
#[cfg(feature = "compiler")]
pub mod fingerprint;
pub mod flag;
#[cfg(feature = "compiler")]
pub mod host;
#[cfg(feature = "corpus")]
pub mod inputs;
pub mod interner;
#[cfg(feature = "compiler")]
pub mod languages;
#[cfg(feature = "corpus")]
pub mod lines;
pub mod selection;
pub mod shared_map;
pub mod spelling_tags;
#[cfg(feature = "compiler")]
pub mod system;

#[cfg(feature = "compiler")]
pub mod foreign;

pub mod digits;

#[cfg(feature = "cli")]
pub mod bursts;
#[cfg(feature = "cli")]
pub mod handover;
#[cfg(feature = "cli")]
pub mod interrupt;

#[cfg(feature = "cli")]
pub mod overlay;
#[cfg(feature = "cli")]
pub mod watch;
