//! Small tools that several parts share. They know nothing of transducers.
//!
//! - The outside world: `host` is what the compiler may ask of it, and `system` the usual answer. `atomic` replaces
//!   files, `inputs` says which it must not, `decode` turns their bytes into text, and `cache` keeps results between runs.
//! - Numbering things: `interner` and `text_interner` give equal values one number, and `fingerprint` one hash.
//! - `flag` says what flag diacritics do, `components` finds the cycles of a graph, and `selection` serves hot loops.

pub mod atomic;
#[cfg(feature = "compiler")]
pub mod cache;
pub mod components;
pub mod conversions;
#[cfg(feature = "compiler")]
pub mod decode;
#[cfg(feature = "compiler")]
pub mod fingerprint;
pub mod flag;
#[cfg(feature = "compiler")]
pub mod host;
#[cfg(feature = "cli")]
pub mod inputs;
pub mod interner;
pub mod selection;
pub mod spelling_tags;
#[cfg(feature = "compiler")]
pub mod system;
pub mod text_interner;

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
