//! The language server.
//!
//! The `server` takes the editor's messages from the `transport`, and applies their `edits`.
//! It keeps the open files as a `workspace`, in which each file is a `document`
//! with the marks that `marking` finds among its `words`. Those need no compiler, and so work on unfinished text:
//! `navigation` answers from them. The `checker` compiles in the background, and so does `hover`.

mod checker;
mod document;
mod edits;
mod hover;
mod marking;
mod navigation;
mod server;
mod transport;
mod words;
mod workspace;

pub use server::serve;
