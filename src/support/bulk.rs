//! Passes over many values, which spare a later loop its waits for memory and its mispredicted branches.

/// Reads all of `values`, in a loop so short that the processor waits for many places in memory at once.
#[inline]
pub fn prefetch(values: impl Iterator<Item = u32>) {
    std::hint::black_box(values.fold(0, |all, value| all ^ value));
}

/// A buffer for the indexes of the values that a later loop wants.
#[derive(Default)]
pub struct Selection(Vec<usize>);

impl Selection {
    /// The indexes at which `wanted` is true, found without a branch.
    #[inline]
    pub fn of(&mut self, wanted: impl ExactSizeIterator<Item = bool>) -> &[usize] {
        self.0.resize(self.0.len().max(wanted.len()), 0);
        let (indexes, mut count) = (&mut self.0[..], 0);
        for (index, is_wanted) in wanted.enumerate() {
            indexes[count] = index;
            count += usize::from(is_wanted);
        }
        &indexes[..count]
    }
}
