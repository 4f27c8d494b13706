//! From source files to a plan, and from there to a transducer.
//!
//! `Grammar::read` is the way in. It opens the files (`open`), and gives each to its language in the table of
//! `languages/`. A language is one `lower` function: it parses its text with `syntax/`, and adds nodes to the plan of a
//! `Lowering`, which also holds the definitions and reports so far. `combine` puts the files' nodes together. Nothing
//! large has been computed by then; `Grammar::build` runs the plan, and carries out what scripts print and save
//! (`effects/`).
//!
//! The languages share `expression/` for regular expressions, and `entries` for lexicons. They never call one another:
//! a file that names another goes back through the table.

mod combine;
mod conversation;
mod definitions;
mod effects;
mod entries;
mod expression;
mod files;
mod grammar;
mod languages;
mod limits;
mod lowering;
pub mod lttoolbox;
mod names;
mod open;
mod options;
mod origins;
mod questions;
pub mod separately;
mod slips;
mod variables;

pub use conversation::Conversation;
pub use grammar::{Cost, CostMeter, Grammar, language_name};
pub use limits::Limits;
pub use options::{Meaning, Options, Voice};
pub use origins::{Form, Origins, OwnStates, Production, TracedEntry, TracedLexicon};
pub use questions::Questions;
