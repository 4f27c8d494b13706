//! What is known of each distinct word, worked out once for all threads.
//!
//! The `table` has an entry for each word, with its `traits`, its `followers` and the number of its `row` of readings.
//! `batch` finds many entries at once. A thread fills the table through its `reader`.
//!
//! An *analysis* is a string that the model gives, such as `cat+N+Pl`. A *reading* is that taken apart into a lemma, a
//! part of speech and features. The `speller` finds the analyses under the word's letter cases. A reading holds its
//! lemma as an `edit` of the word, so words that inflect alike share a row, which their `row_key` finds. Only for a new
//! key does `grammar_rows` split each `analysis` at its `tags`, and apply the context rules to their `categories`.
//! `trained_rows` asks a trained model instead, with the help of its `outside` lexicons. `own_rows` puts the
//! user's `own_words` in the place of either. `classes` tells which parts of speech can come of all that.

mod analysis;
mod batch;
mod categories;
mod classes;
mod edit;
mod followers;
mod grammar_rows;
mod outside;
mod own_rows;
mod own_words;
mod reader;
mod row;
mod row_key;
mod speller;
mod table;
mod tags;
mod trained_rows;
mod traits;
mod universal;

pub use analysis::{SplitAnalysis, split, split_members};
pub use batch::Batch;
pub use categories::rule_sets;
pub use classes::may_give_class;
pub use followers::{Followers, is_word_byte};
pub use outside::OutsideLexicons;
pub use own_rows::OwnRows;
pub use own_words::{OwnWords, WordList, WordSource};
pub use reader::Reader;
pub use row::{Row, RowId, Status, StoredReading, Tags};
pub use speller::{Analysis, Cases};
pub use table::{Kind, NoteKeeper, Outline, WordId, WordTable};
pub use tags::TagSymbols;
pub use traits::{Traits, is_sentence_end};
