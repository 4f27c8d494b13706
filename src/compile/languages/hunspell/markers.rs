//! Symbols that stand on the lower side only until the filters have seen them.

use crate::syntax::hunspell::Flag;

/// Between the parts of a compound that is made by flags. Hunspell checks none that a `COMPOUNDRULE` makes.
pub const JOINT: &str = "@JOINT@";
/// Before a joint, if no suffix has changed the stem.
pub const BARE_STEM: &str = "@BARE@";
/// Where the suffixes begin.
pub const END_OF_STEM: &str = "@STEM@";

/// Before a joint, if the stem has this flag.
pub fn left_of_joint(flag: Flag) -> String {
    format!("@LEFT{flag}@")
}

/// Before a stem that has this flag.
pub fn right_of_joint(flag: Flag) -> String {
    format!("@RIGHT{flag}@")
}
