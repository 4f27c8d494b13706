//! Picks out the items that a loop wants beforehand, where no branch predictor could guess them.

#[derive(Default)]
pub struct Selection(Vec<u32>);

impl Selection {
    /// The indexes of the wanted items, found without a branch. There are fewer than 2³² items.
    #[inline]
    pub fn of<'s, T, F>(&'s mut self, items: &[T], is_wanted: F) -> impl Iterator<Item = usize> + use<'s, T, F>
    where
        F: Fn(&T) -> bool,
    {
        self.0.resize(self.0.len().max(items.len()), 0);
        let indexes = &mut self.0[..];
        let mut count = 0;
        for (item, index) in items.iter().zip(0..) {
            indexes[count] = index;
            count += usize::from(is_wanted(item));
        }
        indexes[..count].iter().map(|&index| index as usize)
    }
}
