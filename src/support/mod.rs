//! Small tools that several parts share. They know nothing of transducers.

pub mod atomic;

pub mod components;
#[cfg(feature = "compiler")]
pub mod decode;
pub mod flag;
pub mod interner;
#[cfg(feature = "compiler")]
pub mod parallel;
pub mod selection;
pub mod text_interner;
