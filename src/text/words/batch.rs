//! Finds the entries of many words at once, so that their waits for memory overlap.

use crate::support::shared_map::{EntryId, Key, View};

/// The likely entry of each word. It is the right one if it has the word's key, as it does for nearly every token.
#[derive(Default)]
pub struct Batch {
    pub keys: Vec<Key>,
    pub entries: Vec<EntryId>,
}

impl Batch {
    /// For the parts of `text` with these starts and ends.
    #[inline(never)]
    pub fn locate(&mut self, view: View, text: &[u8], starts: &[u32], ends: &[u32]) {
        self.keys.resize(starts.len(), Key::default());
        self.entries.resize(starts.len(), EntryId::NONE);
        let results = self.keys.iter_mut().zip(&mut self.entries);
        for ((&start, &end), (key, entry)) in starts.iter().zip(ends).zip(results) {
            *key = Key::guess(&text[start as usize..], (end - start) as usize);
            let slot = view.home(*key);
            view.expect_slot(slot);
            // Until the second pass, an entry's place holds its slot.
            *entry = EntryId(slot as u32);
        }
        for entry in &mut self.entries {
            *entry = view.entry_in(entry.0 as usize);
        }
    }
}
