//! Hunspell's dictionaries, as hunspell(5) describes them.
//!
//! A `.dic` file has `words`, each with `flags`. The `.aff` file beside it has the `affixes` that those flags allow,
//! each with a `condition`, and the `settings` that give other flags a meaning, such as "may begin a compound".

mod affixes;
mod condition;
mod flags;
mod settings;
mod words;

pub use affixes::{Affix, AffixFile, declared_encoding};
pub use condition::{Condition, EDGE};
pub use flags::{Flag, FlagSet};
pub use settings::{BadJoint, CompoundRule, Mark, Settings};
pub use words::{Word, fields, read_words};
