//! HFST's files. Each transducer in one has a header with named properties, and then a body in the format of a back end.
//!
//! ```text
//! "HFST\0", length u16, 0, names and values that end in 0, body
//! ```
//! `container` reads and writes that. The bodies are in `openfst`, in `optimized` and, as plain text, in `foma`.

mod container;
mod openfst;
mod optimized;

pub use container::{Backend, OTHER_BACKEND, Stored, is_container, is_optimized, read, write, write_bare};
