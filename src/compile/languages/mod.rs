//! The source languages, one module to each.
//!
//! A language has one entry point, `lower`, which parses its input and adds it to the plan. `table` says which files
//! are whose. To add a language, write its module and give it a row there.

mod att;
pub mod dix;
mod fsa;
mod gram;
mod hunspell;
mod lexc;
mod lexd;
mod prolog;
mod regex;
mod script;
mod spaced_text;
mod table;
mod text;
mod textbook;
mod twolc;
mod unimorph;
mod word_list;

pub use script::Script;
pub use table::LANGUAGES;
