//! Tells by its last two bytes that a word has no clitic, without folding it. That is so for most words.

use crate::support::casing::Casing;
use crate::syntax::context::ContextFile;

const SLOTS: usize = 1 << 10;

pub struct CliticSieve {
    /// By the slot of an ending, a bit for each length, modulo 32, that a word with a clitic may have.
    lengths: Vec<u32>,
    /// Whether the model has any clitics.
    is_needed: bool,
    /// Whether a word in ASCII stays so in lower case, and each clitic has two bytes.
    can_tell: bool,
}

fn slot_of(word: &str) -> Option<usize> {
    let [before, last] = word.as_bytes().last_chunk()?.map(|byte| usize::from(byte.to_ascii_lowercase()));
    Some((before * 37 + last) % SLOTS)
}

fn length_bit(word: &str) -> u32 {
    1u32.wrapping_shl(word.len() as u32)
}

impl CliticSieve {
    pub fn new(rules: &ContextFile, casing: Casing) -> CliticSieve {
        let clitics = rules.clitics.iter().map(|clitic| (clitic, u32::MAX));
        let whole_words = rules.splits.keys().map(|word| (word, length_bit(word)));
        let mut sieve = CliticSieve { lengths: vec![0; SLOTS], is_needed: false, can_tell: casing == Casing::Usual };
        for (ending, lengths) in clitics.chain(whole_words) {
            sieve.is_needed = true;
            match slot_of(ending) {
                Some(slot) => sieve.lengths[slot] |= lengths,
                None => sieve.can_tell = false,
            }
        }
        sieve
    }

    /// False only if `form` neither is a clitic, nor ends with one, nor is a word that the rules split.
    #[inline]
    pub fn may_have_clitic(&self, form: &str) -> bool {
        let fits = || slot_of(form).is_some_and(|slot| self.lengths[slot] & length_bit(form) != 0);
        self.is_needed && (!self.can_tell || !form.is_ascii() || fits())
    }
}
