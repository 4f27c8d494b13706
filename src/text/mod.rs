//! Running text: from characters to tokens with a lemma and tags.
//!
//! Text flows one way through three stages, and no stage knows a later one:
//!
//! 1. `tokenize/` cuts it into tokens and sentences, and numbers the distinct words.
//! 2. `readings/` asks the model about each distinct word once, and takes its analyses apart into lemmas and tags.
//! 3. `disambiguate/` chooses the reading that suits each token's neighbours.
//!
//! `processor` joins the stages and does the jobs, such as stemming; `token` has what it hands out.

mod case;
mod disambiguate;
mod find;
mod processor;
mod readings;
mod stop_words;
mod token;
mod tokenize;

pub use processor::{Detail, TextProcessor};
pub use stop_words::StopList;
pub use token::{Reading, ReadingRef, Token, TokenRef};
