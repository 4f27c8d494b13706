//! Tags by which a model tells the text commands in which letter case a reading holds. They leave them out of readings.

/// Only as the model spells the word.
pub const KEEPS_CASE: &str = "+KeepCase";
/// Only with a capital first.
pub const FORCES_CAPITAL: &str = "+ForceUCase";
