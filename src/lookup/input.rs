//! The word that is being looked up.

/// A word cut into symbols.
#[derive(Default)]
pub struct Input {
    /// Each code, and the offset at which its symbol ends. Three `END`s follow, for looking ahead.
    pub symbols: Vec<(u32, u32)>,
}

impl Input {
    /// The text of the symbol before `position`.
    pub fn text_before<'w>(&self, word: &'w str, position: usize) -> Option<&'w [u8]> {
        let end = self.symbols.get(position.checked_sub(1)?)?.1;
        let start = position.checked_sub(2).map_or(0, |earlier| self.symbols[earlier].1);
        word.as_bytes().get(start as usize..end as usize)
    }
}
