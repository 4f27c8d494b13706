//! The parsers. Each gives a tree with spans, and knows nothing of automata.

pub mod gram;
pub mod lexc;
pub mod lexd;
pub mod regex;
mod scan;
pub mod script;
pub mod table;
pub mod twolc;

pub use scan::unescape;
