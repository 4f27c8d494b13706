//! A compiled transducer, from its bytes up.
//!
//! `binary/` is the layout of a `.lmt` file, and `learned/` that of what a trained model has learnt. `opened` has the
//! public `Model`, which holds such a file.

pub mod binary;
pub mod learned;
mod opened;

pub use opened::Model;
