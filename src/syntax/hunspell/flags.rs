//! The four spellings of flags, and the numbers that stand for sets of them.

use crate::support::decode::original_bytes;
use crate::support::interner::SliceInterner;

pub type Flag = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FlagSet(u32);

impl FlagSet {
    pub const EMPTY: FlagSet = FlagSet(0);
}

#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Byte,
    TwoBytes,
    Number,
    Character,
}

pub struct Flags {
    pub spelling: Spelling,
    /// If not, each character of the text was one byte of the file.
    pub is_utf8: bool,
    /// The sets of the `AF` lines.
    pub aliases: Vec<FlagSet>,
    sets: SliceInterner<Flag>,
}

impl Flags {
    pub fn new(is_utf8: bool) -> Flags {
        let mut sets = SliceInterner::default();
        sets.intern(&[]);
        Flags { spelling: Spelling::Byte, is_utf8, aliases: Vec::new(), sets }
    }

    pub fn split(&self, text: &str) -> Vec<Flag> {
        let bytes = || -> Vec<Flag> {
            if self.is_utf8 && !text.is_ascii() {
                original_bytes(text).into_iter().map(Flag::from).collect()
            } else {
                text.chars().map(Flag::from).collect()
            }
        };
        match self.spelling {
            Spelling::Byte => bytes(),
            Spelling::TwoBytes => bytes().chunks_exact(2).map(|pair| pair[0] << 16 | pair[1]).collect(),
            Spelling::Number => text.split(',').filter_map(leading_number).collect(),
            Spelling::Character => text.chars().map(Flag::from).collect(),
        }
    }

    pub fn first(&self, text: &str) -> Option<Flag> {
        self.split(text).first().copied()
    }

    /// The flags after a `/`. `None` for an alias that is not defined.
    pub fn read(&mut self, text: &str) -> Option<FlagSet> {
        if self.aliases.is_empty() || text.is_empty() {
            return Some(self.set_of(self.split(text)));
        }
        self.aliases.get((leading_number(text)? as usize).checked_sub(1)?).copied()
    }

    pub fn set_of(&mut self, mut flags: Vec<Flag>) -> FlagSet {
        flags.sort_unstable();
        flags.dedup();
        FlagSet(self.sets.intern(&flags))
    }

    pub fn of(&self, set: FlagSet) -> &[Flag] {
        self.sets.get(set.0)
    }

    pub fn has(&self, set: FlagSet, flag: Flag) -> bool {
        self.of(set).binary_search(&flag).is_ok()
    }
}

/// Hunspell ignores what follows a number, and published dictionaries rely on that.
pub fn leading_number(text: &str) -> Option<u32> {
    let text = text.trim_ascii_start();
    text[..text.bytes().take_while(u8::is_ascii_digit).count()].parse().ok()
}
