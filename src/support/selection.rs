//! Picks out the items that a loop wants beforehand, where no branch predictor could guess them.

const GROUP: usize = 8;

#[derive(Default)]
pub struct Selection(Vec<u32>);

impl Selection {
    /// The indexes of the wanted items, found without a branch. There are fewer than 2³² items.
    #[inline]
    pub fn of<'s, T, F>(&'s mut self, items: &[T], is_wanted: F) -> impl Iterator<Item = usize> + use<'s, T, F>
    where
        F: Fn(&T) -> bool,
    {
        self.list(items, is_wanted).iter().map(|&index| index as usize)
    }

    /// The same, for going through them more than once.
    #[inline]
    pub fn list<T>(&mut self, items: &[T], is_wanted: impl Fn(&T) -> bool) -> &[u32] {
        self.0.resize(self.0.len().max(items.len() + GROUP), 0);
        let indexes = &mut self.0[..];
        let mut count = 0;
        let mut note = |group: &[T], first: usize| {
            // One test of the room for a whole group lets the loop be unrolled.
            let room: &mut [u32; GROUP] = indexes[count..].first_chunk_mut().expect("there is room for a group more");
            let mut taken = 0;
            for (offset, item) in group.iter().enumerate() {
                room[taken % GROUP] = (first + offset) as u32;
                taken += usize::from(is_wanted(item));
            }
            count += taken;
        };
        let (groups, rest) = items.as_chunks::<GROUP>();
        groups.iter().enumerate().for_each(|(number, group)| note(group, GROUP * number));
        note(rest, GROUP * groups.len());
        &indexes[..count]
    }
}
