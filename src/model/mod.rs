//! A compiled transducer, from its bytes up.
//!
//! `binary/` is the layout of a `.lmt` file, and `learned/` that of what a trained model has learnt. `opened` has the
//! public `Model`, which holds such a file. Its `conventions`, with their `sections`, say how it wants text to be read.

pub mod binary;
mod conventions;
pub mod learned;
mod opened;
mod sections;
mod word_prefixes;

pub use conventions::Conventions;
pub use opened::Model;
pub use sections::Spacing;
