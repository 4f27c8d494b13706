//! A trained model for a language, from one of its treebanks of Universal Dependencies. Nothing else uses the network.
//!
//! ```no_run
//! use lemmaton::get::{Getter, Treebank};
//!
//! let installed = Getter::new().get(&Treebank::find("de")?)?;
//! println!("{}", installed.score);
//! let german = lemmaton::Model::load("de")?;
//! # Ok::<(), lemmaton::Error>(())
//! ```

// `treebanks` is the catalogue. `source` brings a file and checks it, by `http` or from a folder. `parts` says what is
// learnt and what is scored, and the `getter` runs all that.

mod getter;
mod http;
mod parts;
mod source;
#[cfg(test)]
mod tests;
mod treebanks;

pub use getter::{Getter, Installed, Progress};
pub use treebanks::Treebank;
