//! Symbols by which a model tells the text commands for which spellings a reading holds. They leave them out of readings.

/// A model with this symbol is asked for it and a word that it does not know, and answers with its guesses.
pub const GUESS: &str = "<guess>";
/// The last tag of such a guess.
pub const IS_GUESSED: &str = "+Guess=Yes";

/// Only as the model spells the word.
pub const KEEPS_CASE: &str = "+KeepCase";
/// Only with a capital first.
pub const FORCES_CAPITAL: &str = "+ForceUCase";
