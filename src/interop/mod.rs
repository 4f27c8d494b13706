//! Transducers in the files of other tools, one module to a format.
//!
//! Every reader gives `Transducer`s and every writer takes one, so any format converts to any other. `recognise` tells
//! the compiled formats apart by their first bytes. `convert` chooses a writer, and says what its format leaves out.
//!
//! | module | format |
//! |---|---|
//! | `foma` | foma's binaries |
//! | `hfst` | HFST's files, with each of their back ends |
//! | `lttoolbox` | Apertium's analysers and generators; `sections` has their attachment |
//! | `att`, `prolog` | the two text formats that all the tools read |
//! | `net` | our own saved stacks and definitions |
//! | `dot` | Graphviz, which is only written |

pub mod att;
mod convert;
pub mod dot;
mod draft;
pub mod foma;
pub mod hfst;
pub mod lttoolbox;
pub mod net;
pub mod prolog;
mod recognise;
pub mod sections;

pub use convert::{Converted, Format, SaveFormat, convert};
pub use recognise::{Several, dialect_of, packed_att, read_as_hfst, read_compiled};
