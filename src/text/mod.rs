//! Running text: from characters to tokens with a lemma and tags.
//!
//! Text flows one way through three stages, and no stage knows a later one:
//!
//! 1. `tokenize/` cuts it into tokens and sentences, and numbers the distinct words.
//! 2. `readings/` asks the model about each distinct word once, and takes its analyses apart into lemmas and tags.
//! 3. `disambiguate/` chooses the reading that suits each token's neighbours.
//!
//! `processor` joins the stages and does the jobs, such as stemming; `token` has what it hands out.
//! Beside them, `units/` cuts text as Apertium does, by the model's entries alone.

mod case;
mod disambiguate;
mod find;
mod processor;
mod readings;
mod stop_finder;
mod stop_list;
mod terms;
mod token;
mod tokenize;
mod units;
mod universal;

pub use processor::{Detail, TextProcessor};
pub(crate) use readings::OutsideLexicons;
pub use stop_list::StopList;
pub use token::{Reading, ReadingRef, Token, TokenRef};
pub(crate) use tokenize::{LineEnds, Looks, Tokenizer};
pub use units::{Spacing, Unit, UnitCutter, UnitGenerator};
