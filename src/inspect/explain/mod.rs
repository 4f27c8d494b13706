//! The textbook pipeline from an ε-NFA to the minimal DFA, with every step shown. Nothing here is built for speed.
//!
//! `thompson` builds the ε-NFA of a grammar. `pipeline` takes it through determinisation and `minimize`, as a `machine`:
//! a table of sets. Each step leaves a `stage`, and `page` writes the stages as text or HTML.

mod machine;
mod minimize;
mod page;
mod pipeline;
mod stage;
mod thompson;

pub use minimize::Method;
pub use page::{html, text};
pub use pipeline::stages;
pub use thompson::thompson_nfa;
