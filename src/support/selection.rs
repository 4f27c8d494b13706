//! Picks out the values that a loop wants beforehand, where no branch predictor could guess them.

#[derive(Default)]
pub struct Selection(Vec<usize>);

impl Selection {
    /// The indexes at which `wanted` is true, found without a branch.
    #[inline]
    pub fn of(&mut self, wanted: impl ExactSizeIterator<Item = bool>) -> &[usize] {
        self.0.resize(self.0.len().max(wanted.len()), 0);
        let indexes = &mut self.0[..];
        let mut count = 0;
        for (index, is_wanted) in wanted.enumerate() {
            indexes[count] = index;
            count += usize::from(is_wanted);
        }
        &indexes[..count]
    }
}
