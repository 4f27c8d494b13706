//! Tells how a word comes through a grammar, or what stops it.
//!
//! The `tracer` passes the word's few forms through the plan's lexicons and rules one by one, so cascades and unions
//! are never built. On top of that, `derivation` goes backwards from a form to the entries and rules that made it,
//! `blame` sets rules aside to find the one that stops a word, and `entries` says what a lexicon lacks. Those two that
//! look into lexicons use the search in `walk`, and `outline` lets them treat a concatenation as a lexicon too.
//! `story` asks these questions in turn, and gives the answers as the types of `finding`.

mod blame;
mod derivation;
mod entries;
mod finding;
mod outline;
mod story;
mod tracer;
mod walk;

pub(super) use blame::obstacles_of;
pub use finding::{Claim, Finding, Step};
